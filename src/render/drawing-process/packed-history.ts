// A history on its way to the drawing process, one moment at a time, so that neither side is held up for long. Most
// ships and pellets are the same objects from one moment to the next, and each of those travels once.
import { setImmediate as yieldTurn } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import type { ReplayHistory, ReplayMoment } from "../replay/history.js";
import type { ScenePellet, SceneShip } from "../scene-types.js";

export interface PackedHistory {
  readonly summary: Omit<ReplayHistory, "opening" | "moments">;
  /** The opening first. */
  readonly moments: readonly Uint8Array[];
}

interface PackedList<Thing> {
  /** The things that were in no earlier list. */
  readonly fresh: readonly Thing[];
  /** For each thing, its index among all the fresh things so far. */
  readonly places: Uint32Array;
}

interface PackedMoment extends Omit<ReplayMoment, "ships" | "pellets"> {
  readonly ships: PackedList<SceneShip>;
  readonly pellets: PackedList<ScenePellet>;
}

export async function packHistory({ opening, moments, ...summary }: ReplayHistory): Promise<PackedHistory> {
  const [ships, pellets] = [new Map<SceneShip, number>(), new Map<ScenePellet, number>()];
  const packed: Uint8Array[] = [];
  for (const moment of [opening, ...moments]) {
    const lists = { ships: packList(moment.ships, ships), pellets: packList(moment.pellets, pellets) };
    packed.push(serialize({ ...moment, ...lists } satisfies PackedMoment));
    await yieldTurn();
  }
  return { summary, moments: packed };
}

export async function unpackHistory(packed: PackedHistory, yieldToOthers: () => Promise<void>): Promise<ReplayHistory> {
  const ships: SceneShip[] = [];
  const pellets: ScenePellet[] = [];
  const all: ReplayMoment[] = [];
  for (const bytes of packed.moments) {
    const moment: PackedMoment = deserialize(bytes);
    all.push({ ...moment, ships: unpackList(moment.ships, ships), pellets: unpackList(moment.pellets, pellets) });
    await yieldToOthers();
  }
  const [opening, ...moments] = all;
  if (!opening) throw new Error("The history has no opening.");
  return { ...packed.summary, opening, moments };
}

function packList<Thing>(things: readonly Thing[], seen: Map<Thing, number>): PackedList<Thing> {
  const fresh = things.filter((thing) => !seen.has(thing) && seen.set(thing, seen.size));
  return { fresh, places: new Uint32Array(things.map((thing) => seen.get(thing) ?? 0)) };
}

function unpackList<Thing>({ fresh, places }: PackedList<Thing>, seen: Thing[]): Thing[] {
  for (const thing of fresh) seen.push(thing);
  return [...places].map((place) => seen[place]).filter((thing) => thing !== undefined);
}
