// One round, played through by real transactions, whose snapshots the cases start from.
import type { Blueprint } from "../../../src/chain/blueprint.js";
import type { Script } from "../../../src/chain/ledger/script.js";
import type { Utxo } from "../../../src/chain/ledger/utxo.js";
import { sum, type Value } from "../../../src/chain/ledger/value.js";
import type { Rules } from "../../../src/game/rules.js";
import { board } from "./cockpit-txs.js";
import { Draft } from "./draft-tx.js";
import type { Attempt } from "./evaluators.js";
import { found, SEED, Snapshot } from "./ledger-snapshot.js";
import { closePellets, closePot, closeVault, create, DEPOSIT, foundRound, move, open, place } from "./race-txs.js";
import { ANYTHING, addressOf, MODERATOR, PILOT, RIVAL, type Round, roundOf, tokens, WALLETS } from "./round-scripts.js";
import { register } from "./tournament-txs.js";

/** No two numbers are alike and none is 1, so that a parameter in the wrong place shows. A step takes 30 s. */
export const RULES: Rules = {
  leastDistance: 10,
  tankFuel: 44,
  startingFuel: 24,
  fuelPerStep: 2,
  speed: { steps: 3, ms: 90_000 },
  minePercent: 40,
  entryFeeLovelace: 3_000_000n,
};
export const START = 1000;
export const END = 5000;

/** Where ships 0 and 1 start, on two like pellets of 50 fuel and 2 gems. */
export const HOME = { x: 6, y: 4 };
/** A pellet of 3 fuel in the row of `HOME`, and one in its column. */
export const WEST = { x: 5, y: 4 };
export const SOUTH = { x: 6, y: 3 };

/** Where the rival asks to start a tournament. */
export const AWAY = { x: -2, y: 9 };

export const gems = (amount: number): Value => tokens(ANYTHING, "GEM", amount);

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

const TERMS = { rules: RULES, startSlot: START, endSlot: END, seed: SEED };

/** The same round as a tournament, with no pellets. */
function tournamentOf(blueprint: Blueprint, funded: () => Snapshot) {
  const round: Round = roundOf(blueprint, { ...TERMS, isTournament: true });
  const founded = once(() => foundRound(funded().watching(round)).send());
  const opened = once(() => open(founded()).send());
  /** Entry 0 is the pilot's and entry 1 the rival's. One transaction pays both, which fixes their order. */
  const registered = once(() =>
    register(opened(), PILOT, HOME)
      .paying(register(opened(), RIVAL, AWAY).output(0))
      .send(),
  );
  return { ...round, founded, opened, registered };
}

/** Each snapshot is played when a case first asks for it. */
export function scenarioOf(blueprint: Blueprint) {
  const round: Round = roundOf(blueprint, TERMS);
  const funded = once(() =>
    new Draft(Snapshot.genesis(round), PILOT)
      .minting(ANYTHING, "DUST", WALLETS.length)
      .minting(ANYTHING, "GEM", 10 * WALLETS.length)
      .paying(
        ...WALLETS.map(({ address }) => ({ address, value: sum(DEPOSIT, tokens(ANYTHING, "DUST", 1), gems(10)) })),
      )
      .send(),
  );
  const founded = once(() => foundRound(funded()).send());
  const rich = { cell: HOME, fuel: 50, prize: gems(2) };
  const placed = once(() => place(founded(), [rich, rich, { cell: WEST, fuel: 3 }, { cell: SOUTH, fuel: 3 }]).send());
  const opened = once(() => open(placed()).send());
  const joined = once(() => create(opened(), [HOME, HOME]).send());
  const started = once(() => joined().at(START));
  /** Ship 0 has left for Asteria, and lands 300 s after the start with 4 fuel. */
  const flying = once(() => move(started(), 0, -6, -4).send());
  /** Both ships have landed there. */
  const arrived = once(() =>
    move(flying(), 1, -6, -4)
      .send()
      .at(START + 300),
  );
  /** Ship 0 has flown on from there and back, and has no fuel left. */
  const dry = once(() => {
    const away = move(arrived(), 0, 1, 0).send();
    return move(away.at(START + 330), 0, -1, 0)
      .send()
      .at(START + 360);
  });
  /** Ship 0's pilot token is in a cockpit: at the start, and at Asteria. */
  const aboard = once(() => board(started()).send());
  const aboardAtAsteria = once(() => board(arrived()).send());
  const ended = once(() => started().at(END));
  /** The moderator has taken back the pot, the pellets and the reference scripts. */
  const closed = once(() => {
    const potless = closePot(ended()).send();
    return closeVault(closePellets(potless, potless.pellets()).send()).send();
  });
  const fuel = (amount: number): Value => tokens(round.ship, "FUEL", amount);
  const tournament = once(() => tournamentOf(blueprint, funded));
  /** Founds another round on the same chain, with the same moderator and times, and puts it in view. */
  const another = (snapshot: Snapshot, isTournament = false): Snapshot => {
    const seed = found(snapshot.ownedBy(MODERATOR).at(-1), "seed").ref;
    return foundRound(snapshot.watching(roundOf(blueprint, { ...TERMS, seed, isTournament }))).send();
  };
  const stages = { funded, founded, placed, opened, joined, started, flying, arrived, dry, ended, closed };
  return { ...round, ...stages, aboard, aboardAtAsteria, fuel, tournament, another };
}

export type Scenario = ReturnType<typeof scenarioOf>;

/** Pays to a script, as anyone can, and gives the output that then lies there. */
export function planted(
  snapshot: Snapshot,
  script: Script,
  datum: string,
  value = DEPOSIT,
): { snapshot: Snapshot; fake: Utxo } {
  const next = new Draft(snapshot, PILOT).paying({ address: addressOf(script), value, datum }).send();
  return { snapshot: next, fake: next.lastPaidTo(script) };
}

export type Case = (scenario: Scenario) => { sign(): Attempt };

/** The cases that hold one rule or promise, by the sentence that describes each. */
export interface Group {
  readonly holds: string;
  readonly allows?: Readonly<Record<string, Case>>;
  readonly refuses?: Readonly<Record<string, Case>>;
}
