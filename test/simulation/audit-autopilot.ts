// What the ledger's own records must show of the ships that were on autopilot.
import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { lovelaceOf, sum } from "../../src/chain/ledger/value.js";
import { formatCell } from "../../src/game/cell.js";
import { ledgerTxs } from "../support/autopilot.js";
import type { World } from "../support/simulated-network.js";

const FIRST_LOVELACE = 10_000_000_000n;

const totalOf = (utxos) => lovelaceOf(sum(...utxos.map(({ value }) => value)));
const feeOf = ({ inputs, outputs }) => totalOf(inputs) - totalOf(outputs);
const isSignedBy = (cbor: string, { publicKey }) => cbor.includes(publicKey.toString("hex"));

function legOf({ before, events: [{ type, ship, cell, amount }] }) {
  const [from] = before.ships;
  const action = { type, ship, ...(type === "move" && { cell }), ...(type === "gather" && { amount }) };
  return { from: { cell: from.cell, fuel: from.fuel }, action };
}

/** Gives how many legs a delegate flew. */
export function expectFlightsTrue(world: World, round, aviators): number {
  const all = ledgerTxs(world, round);
  let flownCount = 0;
  for (const { address, key, ordered } of aviators) {
    const isTheirs = (utxo) => utxo.address === address;
    const ships = all
      .filter(({ inputs }) => inputs.some(isTheirs))
      .flatMap(({ events }) => events.flatMap(({ type, ship }) => (type === "create" ? ship : [])));
    const txs = all.filter(({ before, after }) =>
      [before, after]
        .flatMap((board) => [...board.ships.map(({ name }) => name), ...board.cockpits.map(({ ship }) => ship)])
        .some((ship) => ships.includes(ship)),
    );
    const events = txs.flatMap((tx) => tx.events);
    // On this board no ship has cause to do the same thing twice.
    const deeds = events.map(({ type, ship, cell }) => `${type} ${ship} ${formatCell(cell)}`);
    expect(deeds).toEqual([...new Set(deeds)]);

    const unflown = [...ordered];
    for (const tx of txs.filter(({ cbor }) => !isSignedBy(cbor, key))) {
      const index = unflown.findIndex((leg) => isDeepStrictEqual(leg, legOf(tx)));
      expect(index, `${JSON.stringify(legOf(tx))} was ordered, and not flown before`).toBeGreaterThanOrEqual(0);
      unflown.splice(index, 1);
      const [[before], [after], [event]] = [tx.before.cockpits, tx.after.cockpits, tx.events];
      expect(feeOf(tx)).toBeLessThanOrEqual(before.feeCapLovelace);
      if (event.type === "mine") expect(tx.outputs.at(-1).address).toBe(address);
      else expect(after).toEqual({ ...before, lovelace: before.lovelace - feeOf(tx) });
      flownCount++;
    }

    const holds = sum(...world.utxosAt(address).map(({ value }) => value));
    const paidLovelace = txs.reduce(
      (total, tx) => total + feeOf(tx),
      BigInt(ships.length) * round.terms.rules.entryFeeLovelace,
    );
    const minedLovelace = events.reduce((total, event) => total + (event.minedLovelace ?? 0n), 0n);
    expect(lovelaceOf(holds)).toBe(FIRST_LOVELACE - paidLovelace + minedLovelace);
    for (const ship of ships) expect(holds.get(round.layout.pilotUnit(ship))).toBe(1n);
  }
  return flownCount;
}
