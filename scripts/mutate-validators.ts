// Takes each check out of each validator in turn, in memory, and looks for an illegal transaction of test/onchain that
// the ledger then accepts. Fails if there is none. Arguments name the validators to try; the default is all.
import { readdirSync, readFileSync } from "node:fs";
import { Program } from "@helios-lang/compiler";
import { makeUplcProgramV3 } from "@helios-lang/uplc";
import { cst } from "@meshsdk/core";
import { GROUPS } from "../test/onchain/cases/index.js";
import { SetupFailure } from "../test/onchain/support/draft-tx.js";
import { ACCEPTED, onScalus, REFUSED } from "../test/onchain/support/evaluators.js";
import { type Mutant, mutantsOf } from "../test/onchain/support/mutants.js";
import { type Case, type Scenario, scenarioOf } from "../test/onchain/support/round-scenario.js";
import { committedBlueprint } from "../test/onchain/support/round-scripts.js";
import { BLUEPRINT_URL, validatorSources } from "./helios.js";

function stop(reason: string): never {
  console.error(reason);
  process.exit(1);
}

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[a-z]{3,}/g) ?? [];

const ILLEGAL = GROUPS.flatMap(({ holds, refuses = {} }) =>
  Object.entries(refuses).map(([name, build]) => ({ name, build, words: new Set(wordsOf(`${holds} ${name}`)) })),
);

/** Every case, but first those that share rare words with the check, since the first kill ends the search. */
function likeliestFirst({ without }: Mutant): typeof ILLEGAL {
  const clues = wordsOf(without).map((word) => ({
    word,
    cases: ILLEGAL.filter(({ words }) => words.has(word)).length,
  }));
  const score = (words: ReadonlySet<string>): number =>
    clues.reduce((total, { word, cases }) => total + (words.has(word) ? Math.log(ILLEGAL.length / cases) : 0), 0);
  return ILLEGAL.toSorted((a, b) => score(b.words) - score(a.words));
}

function isAccepted(build: Case, scenario: Scenario): boolean {
  try {
    return onScalus(build(scenario).sign()) === ACCEPTED;
  } catch (error) {
    // Half of an && may guard the other, so a mutant can also break legal play. That is not the kill that is wanted.
    if (error instanceof SetupFailure) return false;
    throw error;
  }
}

const blueprint = committedBlueprint();
const sources = validatorSources();
const titles = process.argv.length > 2 ? process.argv.slice(2) : [...sources.keys()];
const chosen = titles.map((title) => ({
  title,
  source: sources.get(title) ?? stop(`No validator is named ${title}.`),
}));

const LIB = new URL("lib/", BLUEPRINT_URL);
const modules = new Map(
  readdirSync(LIB)
    .filter((file) => file.endsWith(".hl"))
    .sort()
    .map((file) => [file.slice(0, -3), readFileSync(new URL(file, LIB), "utf8")]),
);

/** As the build compiles, but with modules that need not be the ones on disk. */
function compileWith(lib: ReadonlyMap<string, string>, source: string): string {
  const { root } = new Program(source, { moduleSources: [...lib.values()] }).compile(true);
  return new cst.CborWriter().writeByteString(Uint8Array.from(makeUplcProgramV3(root).toFlat())).encodeAsHex();
}

/** A validator without each of its own checks, and then without each that it has from a module. */
function* weakened(title: string, source: string): Generator<{ place: string; mutant: Mutant; code: string }> {
  for (const mutant of mutantsOf(source, [...modules.values()].join("\n"))) {
    yield { place: `${title}.hl:${mutant.line}`, mutant, code: compileWith(modules, mutant.source) };
  }
  for (const [name, module] of modules) {
    if (!source.includes(`} from ${name}\n`)) continue;
    for (const mutant of mutantsOf(module)) {
      const code = compileWith(new Map([...modules, [name, mutant.source]]), source);
      // The same code means that this validator does not call that function.
      if (code !== blueprint.get(title)) yield { place: `lib/${name}.hl:${mutant.line} in ${title}`, mutant, code };
    }
  }
}

// A mutant must differ from the committed script by that one check, or catching it proves nothing.
for (const { title, source } of chosen) {
  if (compileWith(modules, source) !== blueprint.get(title))
    stop("onchain/plutus.json is out of date. Run `npm run onchain:build`.");
}
const intact = scenarioOf(blueprint);
for (const { name, build } of ILLEGAL) {
  const verdict = onScalus(build(intact).sign());
  if (verdict !== REFUSED) stop(`With every check in place, no script refuses ${name}: ${verdict}`);
}

let [killed, survived] = [0, 0];
for (const { title, source } of chosen) {
  for (const { place, mutant, code } of weakened(title, source)) {
    const scenario = scenarioOf(new Map([...blueprint, [title, code]]));
    const killer = likeliestFirst(mutant).find(({ build }) => isAccepted(build, scenario));
    const what = `${place} without ${mutant.without}`;
    console.log(killer ? `killed    ${what}: accepts ${killer.name}` : `SURVIVED  ${what}`);
    if (killer) killed++;
    else survived++;
  }
}

console.log(`\n${killed} of ${killed + survived} mutants were killed.`);
if (survived > 0) stop("Each survivor is a check that needs a case in test/onchain/cases, or that is redundant.");
