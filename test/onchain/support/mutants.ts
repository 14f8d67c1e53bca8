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

/** Half of an `&&` then asks for nothing, and half of an `||` becomes a shortcut that always applies. */
function withoutEachHalf(source: string): Mutant[] {
  const code = codeOf(source);
  return [...code.matchAll(/&&|\|\|/g)].flatMap(({ index: at, 0: operator }) => {
    const stops = [",", ";", "|", ...(operator === "&&" ? ["&"] : [])];
    return [
      { from: edge(code, at - 1, -1, stops) + 1, to: at },
      { from: at + 2, to: edge(code, at + 2, 1, stops) },
    ].map(({ from, to }) => ({
      line: lineOf(source, at),
      without: `the half ${oneLine(source.slice(from, to))}`,
      source: passedOver(source, from, to),
    }));
  });
}

/** An `if` with no `else` has no value, so all that it can hold is checks. */
function withoutEachIf(source: string): Mutant[] {
  const code = codeOf(source);
  return offsetsOf(code, /\bif \(/g).flatMap((at) => {
    const from = at + "if (".length;
    const to = edge(code, from, 1);
    if (/^\s*else\b/.test(code.slice(edge(code, code.indexOf("{", to) + 1, 1) + 1))) return [];
    const condition = source.slice(from, to);
    return {
      line: lineOf(source, at),
      without: `the block if (${oneLine(condition)})`,
      source: `${source.slice(0, from)}false && (${condition})${source.slice(to)}`,
    };
  });
}

function withoutEachRefusingBranch(source: string): Mutant[] {
  return [...codeOf(source).matchAll(/(\w+ => )false\b/g)].map(({ index, 0: branch, 1: pattern }) => ({
    line: lineOf(source, index),
    without: `the branch ${branch}`,
    source: `${source.slice(0, index)}${pattern}true${source.slice(index + branch.length)}`,
  }));
}

/** The declared fields of a variant, unless its enum has no other: such an enum is only how Helios spells a record. */
function fieldsAmongSeveral(declarations: string, type: string, variant: string): string | undefined {
  const code = codeOf(declarations);
  const start = code.search(new RegExp(`\\benum ${type} \\{`));
  if (start < 0) throw new Error(`No enum is named ${type}.`);
  const from = code.indexOf("{", start) + 1;
  const variants = [...code.slice(from, edge(code, from, 1)).matchAll(/(\w+)(?:\s*\{([^}]*)\})?/g)];
  return variants.length > 1 ? variants.find(({ 1: name }) => name === variant)?.[2] : undefined;
}

/**
 * Helios has no unchecked cast. So the value is read as an enum whose only variant has the wanted fields, which a
 * `switch` takes whatever its tag. Making it an inline datum is the one way to turn it back into `Data`.
 */
function withoutEachDowncast(source: string, declarations: string): Mutant[] {
  const code = codeOf(source);
  return [...code.matchAll(/\w+: (\w+)::(\w+) = /g)].flatMap(({ index, 0: head, 1: type = "", 2: variant = "" }) => {
    const fields = fieldsAmongSeveral(declarations, type, variant);
    if (fields === undefined) return [];
    const from = index + head.length;
    const to = edge(code, from, 1, [";"]);
    const names = [...fields.matchAll(/(\w+): /g)].map(({ 1: name }) => `any_${name}`).join(", ");
    const data = `TxOutputDatum::new_inline(${source.slice(from, to)}).inline`;
    const cast = `Untagged::from_data(${data}).switch { Fields { ${names} } => ${type}::${variant}{${names}} }`;
    const top = code.search(/\bfunc /);
    return {
      line: lineOf(source, index),
      without: `the downcast ${oneLine(source.slice(index, to))}`,
      source: `${source.slice(0, top)}enum Untagged { Fields {${fields}} } ${source.slice(top, from)}${cast}${source.slice(to)}`,
    };
  });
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

/** One for each check, in the source's order. Downcasts are tried only if the enums' `declarations` are given. */
export function mutantsOf(source: string, declarations?: string): Mutant[] {
  return [withoutEachAssert, withoutEachCall, withoutEachHalf, withoutEachIf, withoutEachRefusingBranch]
    .flatMap((find) => find(source))
    .concat(declarations === undefined ? [] : withoutEachDowncast(source, declarations))
    .sort((a, b) => a.line - b.line);
}
