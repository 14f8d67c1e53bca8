import type { Placement } from "./board-types.js";
import { ASTERIA, type Cell, distance, formatCell, MAX_COORDINATE } from "./cell.js";
import { MAX_PELLET_FUEL, scatterPellets } from "./pellet-placement.js";
import { type Random, seededRandom } from "./random.js";
import { cellOnRing } from "./reachable-cells.js";
import { type Rules, range } from "./rules.js";
import { layFuelPaths, servedShare } from "./winnable-pellet-paths.js";

export const SHAPES = ["rings", "diamonds", "scatter"] as const;

export type Shape = (typeof SHAPES)[number];

export interface BoardRecipe {
  readonly shape: Shape;
  readonly seed: string;
  readonly pellets: number;
}

/** If a shape serves less of the starting ring than this, it is laid again around paths of fuel. */
const LEAST_SERVED_SHARE = 0.75;
/** Outlines lie this share of a tank's range apart, which leaves fuel for going sideways. */
const RANGE_SHARE = 0.75;

/** How far out the pellets go: to the starting ring, past it if no ship needs them, and further if they need room. */
function boardSteps(rules: Rules, pellets: number): number {
  const needsFuel = rules.leastDistance > range(rules, rules.startingFuel);
  const steps = Math.max(rules.leastDistance * (needsFuel ? 1 : 2), Math.ceil(2.5 * Math.sqrt(pellets)), 4);
  return Math.min(steps, MAX_COORDINATE);
}

/** The cell at a fraction of a turn round an outline. */
const OUTLINES = {
  rings(steps: number, turn: number): Cell {
    // A circle is further away on its diagonals than on its axes, so it is drawn a little smaller.
    const [radius, angle] = [steps * 0.93, 2 * Math.PI * turn];
    // Adding zero turns a negative zero into a plain one.
    return { x: Math.round(radius * Math.cos(angle)) + 0, y: Math.round(radius * Math.sin(angle)) + 0 };
  },
  diamonds: (steps: number, turn: number): Cell => cellOnRing(steps, Math.round(turn * 4 * steps) % (4 * steps)),
};

/** Evenly spaced cells on nested outlines, each turned by chance. */
function outlineCells(
  rules: Rules,
  shape: keyof typeof OUTLINES,
  count: number,
  reach: number,
  random: Random,
): Cell[] {
  const forFuel = Math.ceil(reach / (RANGE_SHARE * range(rules, rules.tankFuel))) - 1;
  const outlines = Math.min(Math.max(2, forFuel, Math.round(Math.sqrt(count) / 3)), Math.ceil(Math.sqrt(count / 2)));
  const inReach = Math.min(reach, rules.leastDistance - RANGE_SHARE * range(rules, rules.startingFuel));
  const outermost = Math.max((reach * outlines) / (outlines + 1), inReach);
  // Each outline's share grows with its length.
  const inside = (outline: number): number =>
    Math.round((count * outline * (outline + 1)) / (outlines * (outlines + 1)));
  return Array.from({ length: outlines }, (_, outline) => {
    const steps = Math.max(1, Math.round((outermost * (outline + 1)) / outlines));
    const length = inside(outline + 1) - inside(outline);
    const phase = random();
    return Array.from({ length }, (_, at) => OUTLINES[shape](steps, (at + phase) / length));
  }).flat();
}

/** At least a tank, so that any stop can fill up, and more toward Asteria, where the routes meet. */
function stock(rules: Rules, cell: Cell, reach: number, random: Random): Placement {
  const nearness = Math.max(0, 1 - distance(cell, ASTERIA) / reach);
  const tanks = (1 + 2 * random()) * (1 + nearness);
  return { cell, fuel: Math.min(Math.round(tanks * rules.tankFuel), MAX_PELLET_FUEL), prizes: [] };
}

function layBoard(rules: Rules, { shape, pellets }: BoardRecipe, paths: readonly Cell[], random: Random): Placement[] {
  const reach = boardSteps(rules, pellets);
  const outlines = shape === "scatter" ? [] : outlineCells(rules, shape, pellets - paths.length, reach, random);
  const cells = new Map([...paths, ...outlines].map((cell) => [formatCell(cell), cell]));
  cells.delete(formatCell(ASTERIA));

  // Scattering also replaces the cells of an outline that coincide.
  let board = [...cells.values()].map((cell): Placement => ({ cell, fuel: 0, prizes: [] }));
  const area = { nearestSteps: Math.ceil(reach / 8), furthestSteps: reach, leastFuel: 0, mostFuel: 0 };
  for (let apart = (1.2 * reach) / Math.sqrt(pellets); board.length < pellets; apart /= 2) {
    board = scatterPellets(board, { ...area, count: pellets - board.length, apartSteps: Math.ceil(apart) }, random);
  }
  return board.map(({ cell }) => stock(rules, cell, reach, random));
}

/**
 * A board of exactly so many pellets, each on its own cell and none on Asteria. The same arguments give the same board.
 * With `leastPellets(rules)` or more, Asteria can be reached. Whether in time is for `findWin` to say.
 */
export function generateBoard(rules: Rules, recipe: BoardRecipe): Placement[] {
  const random = seededRandom(`${recipe.seed} ${recipe.shape}`);
  const plain = layBoard(rules, recipe, [], random);
  const share = servedShare(rules, plain);
  if (share >= LEAST_SERVED_SHARE) return plain;
  const withFuelPaths = layBoard(rules, recipe, layFuelPaths(rules, recipe.pellets, random), random);
  return servedShare(rules, withFuelPaths) > share ? withFuelPaths : plain;
}
