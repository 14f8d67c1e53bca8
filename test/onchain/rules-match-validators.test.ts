import fc from "fast-check";
import { expect, it } from "vitest";
import { buildDeployment } from "../../src/chain/deploy/build-whole-deployment.js";
import { ownEdition } from "../../src/chain/deploy/parameterise-own-validators.js";
import { boardOf, readObjects } from "../../src/chain/game-objects.js";
import { constr } from "../../src/chain/ledger/plutus-data.js";
import { termsOf } from "../../src/chain/manifest.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";
import { isRefusal } from "../../src/game/refusal.js";
import { judge } from "../support/race.js";
import { Draft } from "./support/draft-tx.js";
import { ACCEPTED, onScalus, REFUSED, signed } from "./support/evaluators.js";
import { cellOf, SEED, Snapshot } from "./support/ledger-snapshot.js";
import { create, gather, mine, move, quit } from "./support/race-txs.js";
import { games, resolve } from "./support/random-games.js";
import { planted } from "./support/round-scenario.js";
import { committedBlueprint, MODERATOR, msOf, NETWORK, PILOT, roundOf, shipDatum } from "./support/round-scripts.js";

const blueprint = committedBlueprint();

/** By the bot's own deployment, so that its parameters are held against those that `roundOf` applies. */
function deploy({ rules, startSlot, endSlot, potLovelace, pellets }) {
  let snapshot = Snapshot.genesis(roundOf(blueprint, { rules, startSlot, endSlot, seed: SEED }));
  const utxos = snapshot.ownedBy(MODERATOR);
  const setup = {
    name: "random",
    network: NETWORK,
    rules,
    startMs: msOf(startSlot),
    endMs: msOf(endSlot),
    potLovelace,
    pellets,
    moderator: MODERATOR.key.hash,
    seed: utxos[0],
  };
  const funds = { changeAddress: MODERATOR.address, utxos };
  const { manifest, txs } = buildDeployment(PARAMETERS, ownEdition(blueprint, setup), setup, funds, snapshot.slot);
  for (const { cbor } of txs) {
    expect(onScalus(signed(snapshot, cbor, MODERATOR))).toBe(ACCEPTED);
    snapshot = snapshot.after(cbor);
  }
  return { manifest, snapshot };
}

/** The ship is gone, so its pilot pays a likeness of it to the script, and quits that. */
function quitOfLookAlike(before, number) {
  const { ship } = before.round;
  const { snapshot, fake } = planted(before, ship, shipDatum(number, { x: 0, y: 0 }, 0));
  return new Draft(snapshot, PILOT).using(snapshot.holding(ship, `PILOT${number}`)).spending(fake, ship, constr(3));
}

/** What a client that knows no rule would send. */
function naively(snapshot, board, action) {
  if (action.type === "create") return create(snapshot, [action.cell]);
  const number = Number(action.ship.slice("SHIP".length));
  if (!board.ships.some(({ name }) => name === action.ship)) return quitOfLookAlike(snapshot, number);
  const { cell } = snapshot.ship(number);
  if (action.type === "move") return move(snapshot, number, action.cell.x - cell.x, action.cell.y - cell.y);
  if (action.type === "mine") return mine(snapshot, number);
  if (action.type === "quit") return quit(snapshot, number);
  const steps = (utxo) => Math.abs(cellOf(utxo).x - cell.x) + Math.abs(cellOf(utxo).y - cell.y);
  const [nearest] = snapshot
    .pellets()
    .toSorted((a, b) => steps(a) - steps(b) || snapshot.fuelIn(b) - snapshot.fuelIn(a));
  return gather(snapshot, number, action.amount, nearest);
}

it("judges an action legal exactly when the ledger accepts its plainest transaction", () => {
  const seen = new Set();
  const property = fc.property(games, (game) => {
    let { manifest, snapshot } = deploy(game);
    for (const turn of game.turns) {
      const board = boardOf(readObjects(manifest, snapshot.utxos));
      const { action, slot } = resolve(turn, snapshot, board);
      snapshot = snapshot.at(slot);
      const verdict = judge(termsOf(manifest), board, action, msOf(slot));
      const attempt = naively(snapshot, board, action).sign();

      const outcome = `${action.type} ${isRefusal(verdict) ? verdict.refused : "legal"}`;
      expect(onScalus(attempt), `${outcome} in slot ${slot}`).toBe(isRefusal(verdict) ? REFUSED : ACCEPTED);
      seen.add(outcome);
      if (!isRefusal(verdict)) snapshot = snapshot.after(attempt.cbor);
    }
  });
  // Shrinking replays whole games, and would take minutes.
  fc.assert(property, { seed: 2024, numRuns: 16, endOnFailure: true });

  const outcomes = {
    create: ["legal", "too-close", "round-over"],
    move: ["legal", "already-there", "too-little-fuel", "lands-after-end", "not-started", "not-ready", "round-over"],
    gather: ["legal", "no-pellet", "tank-full", "bad-amount", "not-started", "not-ready", "round-over"],
    mine: ["legal", "not-at-asteria", "not-ready", "round-over"],
    quit: ["legal", "no-such-ship"],
  };
  const wanted = Object.entries(outcomes).flatMap(([type, codes]) => codes.map((code) => `${type} ${code}`));
  expect(wanted.filter((outcome) => !seen.has(outcome))).toEqual([]);
});
