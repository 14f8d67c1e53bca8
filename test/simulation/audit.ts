// What must be true once the troubles are over. The ledger's own records are the authority.
import { expect } from "vitest";
import { formatCell } from "../../src/game/cell.js";
import { ledgerTxs } from "../support/autopilot.js";
import type { Service } from "../support/service.js";
import type { World } from "../support/simulated-network.js";

const byRef = (objects) => objects.toSorted((a, b) => a.utxo.ref.localeCompare(b.utxo.ref));
const essentials = ({ utxo: { ref, address, value, datum } }) => ({ ref, address, value, datum });

export function expectViewEqualsLedger(world: World, service: Service) {
  const round = service.round();
  expect(byRef(service.game.rounds.objects(round)).map(essentials)).toEqual(
    byRef(world.objectsOf(round)).map(essentials),
  );
  const places = (txs) => txs.map(({ hash, height, blockHash }) => `${hash} ${height} ${blockHash}`).sort();
  expect(places(service.store.view.txsFrom(round.id, 0))).toEqual(places(ledgerTxs(world, round)));
}

const intentsOf = ({ store }: Service) =>
  ["draft", "built", "pending", "confirmed", "settled", "failed", "expired"].flatMap((state) =>
    store.intents.inState(state),
  );

export function expectIntentsEnded(world: World, service: Service, acknowledged: readonly number[]) {
  const intents = intentsOf(service);
  const onChain = ledgerTxs(world, service.round());
  expect(intents.filter(({ state }) => !["settled", "failed", "expired"].includes(state))).toEqual([]);
  const settled = intents.filter(({ state }) => state === "settled").map(({ txHash }) => txHash);
  const isInBlock = (hash) => world.ledger.records.tx(hash)?.height !== undefined;
  expect(settled.filter((hash) => !isInBlock(hash))).toEqual([]);
  for (const { hash } of onChain.filter(({ events }) => events.length > 0)) {
    expect(settled.filter((other) => other === hash)).toHaveLength(1);
  }
  for (const id of acknowledged) {
    const { state, txHash, failure } = intents.find((intent) => intent.id === id);
    expect(state === "settled").toBe(isInBlock(txHash));
    expect(["unsigned", "rejected"]).not.toContain(failure);
  }
}

const CELL = String.raw`(?:Asteria )?(\(-?\d+, -?\d+\))`;
/** How a post tells of each deed, and how a correction names it. The second group, if any, is the cell. */
const WORDINGS = {
  create: [`(SHIP\\d+)\\)? joined at ${CELL}`, `"Create a ship at ${CELL}" by .*?(SHIP\\d+)`],
  move: [`(SHIP\\d+)\\)? moved from .* to ${CELL}`, `"Move (SHIP\\d+) to ${CELL}" by`],
  gather: ["(SHIP\\d+)\\)? gathered", '"Gather \\d+ fuel with (SHIP\\d+)" by'],
  mine: ["(SHIP\\d+)\\)? mined Asteria", '"Mine Asteria with (SHIP\\d+)" by'],
  quit: ["(SHIP\\d+)\\)? left the round", '"Quit with (SHIP\\d+)" by'],
};
const deed = (type: string, parts: string[]) => [type, ...parts.toSorted()].join(" ");

/** Reads the channel from the top, as a person would, and compares what they then believe with the ledger. */
export function expectLastWordTrue(
  world: World,
  service: Service,
  texts: readonly string[],
  acknowledged: readonly number[],
) {
  const lines = texts.flatMap((text) => text.split("\n"));
  const believed = new Set<string>();
  for (const line of lines) {
    for (const [type, [told, undone]] of Object.entries(WORDINGS)) {
      const [isTold, isUndone] = [new RegExp(told).exec(line), new RegExp(undone).exec(line)];
      if (isTold) believed.add(deed(type, isTold.slice(1)));
      if (isUndone) believed.delete(deed(type, isUndone.slice(1)));
    }
  }
  const done = ledgerTxs(world, service.round())
    .flatMap(({ events }) => events)
    .map(({ type, ship, cell }) =>
      deed(type, type === "create" || type === "move" ? [ship, formatCell(cell)] : [ship]),
    );
  // As lists, so that a deed which was done twice shows.
  expect([...believed].sort()).toEqual(done.sort());

  const saidLost = lines.flatMap((line) => /^⚠️ (?!mo:)(.*") did not go through/.exec(line)?.[1] ?? []);
  const unlanded = intentsOf(service).filter(({ state }) => state !== "settled");
  const named = ({ accountId, action }) =>
    `${service.game.wallets.account(accountId).name}: "${service.game.kinds.of(action).title(action).text}"`;
  const lost = unlanded.filter(({ id }) => acknowledged.includes(id)).map(named);
  // A flight sends its lost leg again without a word, unless it was called off.
  const mayBeSaid = unlanded.filter(({ isFlown }) => isFlown).map(named);
  expect(new Set(saidLost.filter((one) => lost.includes(one) || !mayBeSaid.includes(one)))).toEqual(new Set(lost));
  return { deeds: done.length, lost: lost.length };
}
