import { setImmediate as yieldTurn } from "node:timers/promises";
import { readObjects } from "../../chain/game-objects.js";
import { networkNamed, slotStartMs } from "../../chain/ledger/networks-and-slots.js";
import type { Pellet } from "../../game/board-types.js";
import { MOST_MOMENTS, type ReplayHistory, type ReplayMoment } from "../../render/replay/history.js";
import type { Highlight, SceneShip } from "../../render/scene-types.js";
import type { SeenTx, ViewTables } from "../../store/chain-view.js";
import type { Round } from "../core/round-views.js";
import { highlightOf, summaryOf } from "./common-scene-parts.js";

/** Other work gets a turn as soon as reading has taken this long. */
const TURN_MS = 1;

/**
 * Plays a round's stored transactions again, up to the last in which a ship acted. Nothing if none has. However long the
 * round, it keeps only `MOST_MOMENTS` boards.
 */
export async function readHistory(
  view: ViewTables,
  round: Round,
  names: ReadonlyMap<string, string>,
): Promise<ReplayHistory | undefined> {
  const total = view.playedCount(round.id);
  const ships = new Map<string, SceneShip>();
  const pellets = new Map<string, Pellet>();
  let potLovelace = 0n;
  let actions: Highlight[] = [];
  const momentAt = ({ slot }: SeenTx): ReplayMoment => ({
    atMs: slotStartMs(networkNamed(round.manifest.network), slot),
    potLovelace,
    ships: [...ships.values()],
    pellets: [...pellets.values()],
    actions,
  });

  let opening: ReplayMoment | undefined;
  const moments: ReplayMoment[] = [];
  let played = 0;
  let turnEndsMs = performance.now() + TURN_MS;
  const giveWay = async (): Promise<void> => {
    if (performance.now() < turnEndsMs) return;
    await yieldTurn();
    turnEndsMs = performance.now() + TURN_MS;
  };
  for (let tx = view.txAfter(round.id, undefined); tx && played < total; tx = view.txAfter(round.id, tx)) {
    if (tx.events.length > 0) opening ??= { ...momentAt(tx), actions: [] };
    for (const ref of view.spentBy(round.id, tx.hash)) pellets.delete(ref);
    // The events tell where the ships are, and decoding an output is slow.
    for (const utxo of view.madeBy(round.id, tx.hash)) {
      if (utxo.address !== round.layout.pelletAddress && utxo.address !== round.layout.potAddress) continue;
      const [object] = readObjects(round.manifest, [utxo], round.layout);
      if (object?.kind === "pellet") pellets.set(utxo.ref, object.pellet);
      if (object?.kind === "pot") potLovelace = object.pot.lovelace;
      await giveWay();
    }
    for (const event of tx.events) {
      const { ship: name, cell, fuel } = event;
      if (event.type === "mine" || event.type === "quit") ships.delete(name);
      else ships.set(name, { name, cell, fuel, pilotName: names.get(name) });
      actions.push(highlightOf(event, names.get(name)));
    }
    if (tx.events.length > 0 && ++played * Math.min(total, MOST_MOMENTS) >= (moments.length + 1) * total) {
      moments.push(momentAt(tx));
      actions = [];
    }
    await giveWay();
  }
  return opening && moments.length > 0 ? { ...summaryOf(round), opening, moments } : undefined;
}
