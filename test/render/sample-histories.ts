import type { Pellet } from "../../src/game/board-types.js";
import { ASTERIA, distance, sameCell } from "../../src/game/cell.js";
import { seededRandom } from "../../src/game/random.js";
import { MOST_MOMENTS, type ReplayHistory, type ReplayMoment } from "../../src/render/replay/history.js";
import type { Highlight, Scene, SceneShip } from "../../src/render/scene-types.js";

/** The scene's ships launch, and hop from pellet to pellet toward Asteria in a seeded order, for at most `turns`. */
export function race(scene: Scene, turns: number, hopSteps: number): ReplayHistory {
  const random = seededRandom("race");
  const waiting = [...scene.ships];
  let ships: SceneShip[] = [];
  let pellets: readonly Pellet[] = scene.pellets;
  let { potLovelace } = scene;
  const opening: ReplayMoment = { atMs: 0, potLovelace, ships, pellets, actions: [] };

  function act(): Highlight {
    const launched = ships.length === 0 || random() < 0.5 ? waiting.shift() : undefined;
    if (launched) {
      ships = [...ships, { ...launched, fuel: hopSteps }];
      return { type: "create", shipName: launched.name, cell: launched.cell };
    }
    const ship = ships[Math.floor(random() * ships.length)];
    const { name: shipName, cell, pilotName } = ship;
    const change = (to: Partial<SceneShip>) => ships.map((one) => (one === ship ? { ...ship, ...to } : one));
    if (sameCell(cell, ASTERIA)) {
      const minedLovelace = potLovelace / 10n;
      potLovelace -= minedLovelace;
      ships = ships.filter((one) => one !== ship);
      return { type: "mine", shipName, pilotName, cell, minedLovelace };
    }
    if (ship.fuel === 0) {
      ships = change({ fuel: hopSteps });
      pellets = pellets.map((one) => (sameCell(one.cell, cell) ? { ...one, fuel: Math.max(one.fuel - 60, 0) } : one));
      return { type: "gather", shipName, cell };
    }
    const [to] = [ASTERIA, ...pellets.map((one) => one.cell)]
      .filter((one) => distance(one, ASTERIA) < distance(cell, ASTERIA))
      .map((one) => ({ one, cost: distance(one, ASTERIA) + 3 * Math.max(distance(one, cell) - hopSteps, 0) }))
      .sort((a, b) => a.cost - b.cost)
      .map(({ one }) => one);
    ships = change({ cell: to, fuel: sameCell(to, ASTERIA) ? 1 : 0 });
    return { type: "move", shipName, from: cell, cell: to };
  }

  const all: ReplayMoment[] = [];
  while (all.length < turns && ships.length + waiting.length > 0) {
    const actions = [act()];
    all.push({ atMs: all.length * 47_000, potLovelace, ships, pellets, actions });
  }
  const count = Math.min(all.length, MOST_MOMENTS);
  const moments = Array.from({ length: count }, (_, index) => {
    const stretch = all.slice(Math.ceil((index * all.length) / count), Math.ceil(((index + 1) * all.length) / count));
    return { ...stretch[stretch.length - 1], actions: stretch.flatMap(({ actions }) => actions) };
  });
  return { ...scene, opening, moments };
}
