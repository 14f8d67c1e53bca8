// A scene on its way to the drawing process. A thousand small objects take milliseconds to hash or copy, and rows of
// numbers next to no time.
import { createHash } from "node:crypto";
import type { Scene, ScenePellet, SceneShip } from "../scene-types.js";

export interface PackedScene {
  readonly summary: Omit<Scene, "ships" | "pellets">;
  /** JSON: for each ship, a pair of its name and its pilot's name or null. */
  readonly names: string;
  /** x, y and fuel of each. */
  readonly ships: Float64Array;
  /** x, y, fuel and the number of prizes of each. */
  readonly pellets: Float64Array;
}

export function packScene({ ships, pellets, ...summary }: Scene): PackedScene {
  const packed = { ships: new Float64Array(3 * ships.length), pellets: new Float64Array(4 * pellets.length) };
  for (const [index, { cell, fuel }] of ships.entries()) packed.ships.set([cell.x, cell.y, fuel], 3 * index);
  for (const [index, { cell, fuel, prizes }] of pellets.entries()) {
    packed.pellets.set([cell.x, cell.y, fuel, prizes.length], 4 * index);
  }
  return { summary, names: JSON.stringify(ships.map(({ name, pilotName }) => [name, pilotName])), ...packed };
}

export function unpackScene(packed: PackedScene): Scene {
  const names: [string, string | null][] = JSON.parse(packed.names);
  const cellAt = (row: Float64Array, at: number) => ({ x: row[at] ?? 0, y: row[at + 1] ?? 0 });
  const ships: SceneShip[] = names.map(([name, pilotName], index) => ({
    name,
    pilotName: pilotName ?? undefined,
    cell: cellAt(packed.ships, 3 * index),
    fuel: packed.ships[3 * index + 2] ?? 0,
  }));
  const pellets: ScenePellet[] = Array.from({ length: packed.pellets.length / 4 }, (_, index) => ({
    cell: cellAt(packed.pellets, 4 * index),
    fuel: packed.pellets[4 * index + 2] ?? 0,
    prizes: { length: packed.pellets[4 * index + 3] ?? 0 },
  }));
  return { ...packed.summary, ships, pellets };
}

/** Scenes with the same key give the same picture. */
export function sceneKey({ summary, names, ships, pellets }: PackedScene): string {
  // JSON has neither big integers nor infinities.
  const text = JSON.stringify(summary, (_, value) =>
    ["bigint", "number"].includes(typeof value) ? String(value) : value,
  );
  return createHash("sha256").update(text).update(names).update(ships).update(pellets).digest("hex");
}
