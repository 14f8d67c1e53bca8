import { setImmediate as yieldTurn } from "node:timers/promises";
import { NETWORKS, slotStartMs } from "../chain/network.js";
import { readObjects } from "../chain/objects.js";
import type { Pellet } from "../game/board.js";
import { type History, MOST_MOMENTS, type Moment } from "../render/history.js";
import type { Highlight, SceneShip } from "../render/scene.js";
import type { SeenTx, ViewTables } from "../store/view.js";
import type { Round } from "./rounds.js";
import { highlightOf, settingOf } from "./scenes.js";

/** Other work gets a turn after this many transactions and outputs. */
const READS_PER_TURN = 100;

/**
 * Plays a round's stored transactions again, up to the last in which a ship acted. Nothing if none has. However long the
 * round, it keeps only `MOST_MOMENTS` boards.
 */
export async function readHistory(
  view: ViewTables,
  round: Round,
  names: ReadonlyMap<string, string>,
): Promise<History | undefined> {
  const total = view.playedCount(round.id);
  const ships = new Map<string, SceneShip>();
  const pellets = new Map<string, Pellet>();
  let potLovelace = 0n;
  let deeds: Highlight[] = [];
  const momentAt = ({ slot }: SeenTx): Moment => ({
    atMs: slotStartMs(NETWORKS[round.manifest.network], slot),
    potLovelace,
    ships: [...ships.values()],
    pellets: [...pellets.values()],
    deeds,
  });

  let opening: Moment | undefined;
  const moments: Moment[] = [];
  let [played, reads] = [0, 0];
  for (let tx = view.txAfter(round.id, undefined); tx && played < total; tx = view.txAfter(round.id, tx)) {
    if (tx.events.length > 0) opening ??= { ...momentAt(tx), deeds: [] };
    for (const ref of view.spentBy(round.id, tx.hash)) pellets.delete(ref);
    // The events tell where the ships are, and decoding an output is slow.
    const made = view.madeBy(round.id, tx.hash).filter(({ address }) => address !== round.layout.shipAddress);
    for (const object of made.length > 0 ? readObjects(round.manifest, made) : []) {
      if (object.kind === "pellet") pellets.set(object.utxo.ref, object.pellet);
      if (object.kind === "pot") potLovelace = object.pot.lovelace;
    }
    for (const event of tx.events) {
      const { ship: name, cell, fuel } = event;
      if (event.type === "mine" || event.type === "quit") ships.delete(name);
      else ships.set(name, { name, cell, fuel, pilotName: names.get(name) });
      deeds.push(highlightOf(event, names.get(name)));
    }
    if (tx.events.length > 0 && ++played * Math.min(total, MOST_MOMENTS) >= (moments.length + 1) * total) {
      moments.push(momentAt(tx));
      deeds = [];
    }
    reads += 1 + made.length;
    if (reads >= READS_PER_TURN) reads = await yieldTurn(0);
  }
  return opening && moments.length > 0 ? { ...settingOf(round), opening, moments } : undefined;
}
