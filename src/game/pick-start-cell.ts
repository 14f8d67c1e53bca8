// Where a ship joins when its pilot names no cell.
import type { Board } from "./board-types.js";
import { type Cell, sameCell } from "./cell.js";
import { bestStart } from "./fastest-win.js";
import type { Random } from "./random.js";
import { cellOnRing, isStranded } from "./reachable-cells.js";
import { type Conditions, findRoute, newShipAt } from "./route-planner.js";

const CELLS_DRAWN = 100;
const CELLS_PLANNED = 4;

/** Cells of the starting ring: first those within reach of Asteria or of fuel, and among them the free ones. */
function candidates({ terms: { rules } }: Conditions, board: Board, random: Random): Cell[] {
  const steps = Math.max(1, rules.leastDistance);
  const taken = [...board.ships, ...(board.registrations ?? [])];
  const scored = Array.from({ length: CELLS_DRAWN }, () => {
    const cell = cellOnRing(steps, Math.floor(random() * 4 * steps));
    const canGoOn = !isStranded(rules, board, cell, rules.startingFuel);
    const isFree = !taken.some((other) => other.cell && sameCell(other.cell, cell));
    return { cell, score: (canGoOn ? 2 : 0) + (isFree ? 1 : 0) };
  });
  return scored.sort((a, b) => b.score - a.score).map(({ cell }) => cell);
}

/**
 * A legal starting cell from which Asteria can be mined before the end, if the search finds any. It is drawn by lot, so
 * that ships spread out, unless that would leave less time to spare than the flight takes. Then it is the quickest.
 */
export function pickStart(conditions: Conditions, board: Board, random: Random): Cell {
  const { terms, pace, pellets } = conditions;
  const drawn = candidates(conditions, board, random).slice(0, CELLS_PLANNED);
  let best = { cell: drawn[0] ?? cellOnRing(1, 0), arrivalMs: Infinity };
  for (const cell of drawn) {
    const ship = newShipAt(conditions, cell);
    const planned = findRoute(conditions, ship);
    if (planned.found === "gave-up") break;
    if (planned.found !== "route") continue;
    const { arrivalMs } = planned.route;
    if (terms.endMs - arrivalMs - pace.actionMs >= arrivalMs - ship.readyAtMs) return cell;
    if (arrivalMs < best.arrivalMs) best = { cell, arrivalMs };
  }
  const quickest = bestStart(terms.rules, pellets, pace);
  const planned = quickest && findRoute(conditions, newShipAt(conditions, quickest));
  return quickest && planned?.found === "route" && planned.route.arrivalMs < best.arrivalMs ? quickest : best.cell;
}
