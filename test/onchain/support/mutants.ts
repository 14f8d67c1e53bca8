// Finds the checks in a validator's source, and writes it again without each in turn.

export interface Mutant {
  readonly line: number;
  /** What was taken out. */
  readonly without: string;
  readonly source: string;
}

/** The source with its comments and strings blanked, so that brackets can be counted at the same offsets. */
function codeOf(source: string): string {
  return source.replace(/\/\/.*|"[^"]*"/g, (text) => " ".repeat(text.length));
}

/** Walks from an offset, over whole brackets, to the first that is unmatched or to the first of `stops`. */
function edge(code: string, from: number, step: 1 | -1, stops: readonly string[] = []): number {
  const [opening, closing] = step === 1 ? ["([{", ")]}"] : [")]}", "([{"];
  let depth = 0;
  for (let at = from; at >= 0 && at < code.length; at += step) {
    const char = code.charAt(at);
    if (depth === 0 && (closing.includes(char) || stops.includes(char))) return at;
    depth += Number(opening.includes(char)) - Number(closing.includes(char));
  }
  throw new Error(`The brackets around offset ${from} do not match.`);
}

const offsetsOf = (code: string, pattern: RegExp): number[] => [...code.matchAll(pattern)].map(({ index }) => index);
const lineOf = (source: string, at: number): number => source.slice(0, at).split("\n").length;
const oneLine = (text: string): string => text.trim().replace(/\s+/g, " ");

/** Helios refuses a variable that is not used, so a condition is passed over rather than deleted. */
function passedOver(source: string, from: number, to: number): string {
  return `${source.slice(0, from)} (true || (${source.slice(from, to)})) ${source.slice(to)}`;
}

function withoutAssert(source: string, at: number): Mutant {
  const code = codeOf(source);
  const from = at + "assert(".length;
  const comma = edge(code, from, 1, [","]);
  const message = source.slice(comma + 1, edge(code, from, 1));
  return { line: lineOf(source, at), without: oneLine(message), source: passedOver(source, from, comma) };
}

const ASSERT = /\bassert\(/g;

function withoutEachAssert(source: string): Mutant[] {
  return offsetsOf(codeOf(source), ASSERT).map((at) => withoutAssert(source, at));
}

/** Dropping half of an `||` only makes a check stricter, so there is no mutant for that. */
function withoutEachHalf(source: string): Mutant[] {
  const code = codeOf(source);
  const stops = [",", ";", "&", "|"];
  return offsetsOf(code, /&&/g).flatMap((at) =>
    [
      { from: edge(code, at - 1, -1, stops) + 1, to: at },
      { from: at + 2, to: edge(code, at + 2, 1, stops) },
    ].map(({ from, to }) => ({
      line: lineOf(source, at),
      without: `the half ${oneLine(source.slice(from, to))}`,
      source: passedOver(source, from, to),
    })),
  );
}

/** Each call of a function that asserts goes to a copy that does not, since its result may still be needed. */
function withoutEachCall(source: string): Mutant[] {
  const code = codeOf(source);
  return [...code.matchAll(/\bfunc (\w+)\(|\b(\w+) = \([^()]*\) ->/g)].flatMap(({ index, 1: func, 2: closure }) => {
    const name = func ?? closure ?? "";
    const end = edge(code, code.indexOf("{", index) + 1, 1) + 1;
    const definition = source.slice(index, end);
    const asserts = offsetsOf(codeOf(definition), ASSERT);
    if (asserts.length === 0) return [];

    const lax = asserts.reduceRight((text, at) => withoutAssert(text, at).source, definition);
    const copy = `${closure ? ";" : ""} ${lax.replace(name, `lax_${name}`)}`;
    const calls = offsetsOf(code, new RegExp(`\\b${name}\\(`, "g")).filter((at) => at > end);
    // With one call, the copy would leave the original unused.
    const defined =
      calls.length > 1 ? source.slice(0, end) + copy : source.slice(0, index) + lax.replace(name, `lax_${name}`);
    return calls.map((at) => ({
      line: lineOf(source, at),
      without: `the call ${oneLine(source.slice(at, edge(code, at + name.length + 1, 1) + 1))}`,
      source: `${defined}${source.slice(end, at)}lax_${source.slice(at)}`,
    }));
  });
}

/** One for each `assert`, each call of a function that asserts, and each half of an `&&`, in the source's order. */
export function mutantsOf(source: string): Mutant[] {
  return [withoutEachAssert, withoutEachCall, withoutEachHalf]
    .flatMap((find) => find(source))
    .sort((a, b) => a.line - b.line);
}
