import { clamp, type Disc, gap, grow, type Point, stopAtEdge } from "../../art/geometry.js";
import { ASTERIA, type Cell, distance, formatCell, sameCell } from "../../game/cell.js";
import { chosenCell, routeOf } from "../route-legs.js";
import type { Scene, SceneShip } from "../scene-types.js";
import { headingBetween, isWinCloseUp, locate, project, type Viewport, withinDoubles } from "../viewport.js";
import { markRoute, type Occupant, type RouteMarks } from "./route.js";

interface Mark extends Occupant {
  /** It lies outside the frame, and is drawn at the edge. */
  readonly pinned: boolean;
}

/** All the pellets of one cell. */
export interface PelletMark extends Mark {
  readonly largestFuel: number;
  readonly fuel: number;
  readonly prize: boolean;
  /** Something else is on the cell, so the pellet is a ring around it. */
  readonly ring: boolean;
}

/** All the ships of one cell, or of one spot on the edge. */
export interface ShipMark extends Mark {
  /** The one that is drawn and named. */
  readonly ship: SceneShip;
  readonly ships: readonly SceneShip[];
  /** It has just acted, or it is the reader's. */
  readonly featured: boolean;
  readonly heading: number;
}

/** The scene's objects, each with its place and size on the picture. */
export interface Marks {
  readonly asteria: Mark;
  readonly pellets: readonly PelletMark[];
  readonly ships: readonly ShipMark[];
  /** The last move. `cut` when it began outside the frame. */
  readonly trail: { readonly from: Point; readonly to: Point; readonly cut: boolean } | undefined;
  /** Where the highlight happened. */
  readonly event: Disc | undefined;
  readonly route: RouteMarks;
  /** Around the cell that the reader chose, unless that is Asteria's or the chosen ship's. */
  readonly crosshair: Disc | undefined;
}

export const HUGE_FLEET_SHIPS = 400;
const PINNED_RADIUS_PX = 15;

export function markScene(scene: Scene, viewport: Viewport): Marks {
  const asteria = markAsteria(scene, viewport);
  const ships = markShips(scene, viewport, asteria);
  const { highlight } = scene;
  const route = markRoute(scene, viewport, [asteria, ...ships.filter(({ featured }) => featured)]);
  const chosen = chosenCell(scene);
  const isPlain = chosen !== undefined && !sameCell(chosen, ASTERIA) && scene.ownShipName === undefined;
  return {
    crosshair: isPlain ? { at: project(viewport, chosen), radius: clamp(viewport.cellPx * 0.7, 22, 46) } : undefined,
    route,
    asteria,
    ships,
    // Asteria comes last, so that its size counts where a ship has landed on it.
    pellets: markPellets(scene, viewport, [...ships, ...route.stops, asteria]),
    trail: highlight?.type === "move" ? markTrail(viewport, highlight.from, highlight.cell) : undefined,
    event: highlight && { at: locate(viewport, highlight.cell).at, radius: featuredRadius(viewport) },
  };
}

function markAsteria(scene: Scene, viewport: Viewport): Mark {
  const spot = locate(viewport, ASTERIA);
  if (isWinCloseUp(scene) && !spot.pinned)
    return { ...spot, cell: ASTERIA, radius: clamp(viewport.cellPx * 2.8, 22, 128) };
  const most = clamp(viewport.cellPx * 1.4, 24, 66);
  // It shrinks rather than swallow a neighbour, as far as it can and still stand out.
  const clearance = [...scene.pellets, ...scene.ships]
    .filter(({ cell }) => !sameCell(cell, ASTERIA))
    .reduce((least, { cell }) => Math.min(least, (Math.hypot(cell.x, cell.y) - 0.4) * viewport.cellPx), most);
  return { ...spot, cell: ASTERIA, radius: spot.pinned ? 24 : Math.max(clearance, most * 0.7) };
}

function markShips(scene: Scene, viewport: Viewport, asteria: Mark): ShipMark[] {
  const rank = ({ name }: SceneShip): number =>
    name === scene.ownShipName ? 0 : name === scene.highlight?.shipName ? 1 : 2;
  const located = scene.ships.map((ship) => {
    const { at, pinned } = locate(viewport, ship.cell);
    return { ship, at, pinned, rank: rank(ship), steps: distance(ship.cell, ASTERIA) };
  });
  // A close-up leaves most of a fleet outside. Pinning them all would crowd the edges.
  const pins =
    scene.framing === "all" ||
    (scene.framing === "action" && !scene.route && located.filter(({ pinned }) => pinned).length <= 6);
  const shown = located.filter(({ pinned, rank }) => !pinned || pins || rank < 2);
  shown.sort((a, b) => a.rank - b.rank || a.steps - b.steps);

  const usualRadius = clamp(viewport.cellPx * 0.72, leastShipRadius(located.length), 28);
  const marks: ShipMark[] = [];
  const byCell = new Map<CellKey, SceneShip[]>();
  const onEdge: { readonly at: Point; readonly ships: SceneShip[] }[] = [];
  for (const { ship, at, pinned, rank } of shown) {
    const { cell } = ship;
    const featured = rank < 2;
    const isStray = pinned && !featured;
    const sharingCell = isStray
      ? onEdge.find((pin) => gap(pin.at, at) < 4 * PINNED_RADIUS_PX)?.ships
      : byCell.get(keyOf(cell));
    if (sharingCell) {
      sharingCell.push(ship);
      continue;
    }
    const ships = [ship];
    if (isStray) onEdge.push({ at, ships });
    else byCell.set(keyOf(cell), ships);
    const size = pinned ? PINNED_RADIUS_PX + (featured ? 8 : 0) : featured ? featuredRadius(viewport) : usualRadius;
    // Asteria must show around a ship that has landed on it.
    const radius = sameCell(cell, ASTERIA) ? Math.min(size, asteria.radius * 0.8) : size;
    marks.push({ ship, ships, at, pinned, cell, featured, radius, heading: headingOf(scene, ship) });
  }
  return marks;
}

/** The more ships there are, the smaller they may get, or they would run together and hide the pellets. */
export function leastShipRadius(ships: number): number {
  return ships > HUGE_FLEET_SHIPS ? 8 : ships > 40 ? 11 : 22;
}

type CellKey = number | string;

/** A small integer for any cell of a usual board, since a map finds those several times as quickly as text. */
function keyOf(cell: Cell): CellKey {
  const half = 2 ** 14;
  return Math.abs(cell.x) < half && Math.abs(cell.y) < half ? cell.x * 2 * half + cell.y : formatCell(cell);
}

function headingOf(scene: Scene, ship: SceneShip): number {
  const { highlight } = scene;
  const next = ship.name === scene.ownShipName ? routeOf(scene).legs[0]?.to : undefined;
  const moved = highlight?.type === "move" && highlight.shipName === ship.name;
  const [from, to] = moved ? [highlight.from, highlight.cell] : [ship.cell, next ?? ASTERIA];
  return headingBetween(withinDoubles(from), withinDoubles(to));
}

type Stock = Pick<PelletMark, "cell" | "fuel" | "largestFuel" | "prize">;

function stocksOf(scene: Scene): Stock[] {
  const cells = new Map<CellKey, Stock>();
  for (const { cell, fuel, prizes } of scene.pellets) {
    const key = keyOf(cell);
    const before = cells.get(key);
    cells.set(key, {
      cell,
      fuel: fuel + (before?.fuel ?? 0),
      largestFuel: Math.max(fuel, before?.largestFuel ?? 0),
      prize: prizes.length > 0 || (before?.prize ?? false),
    });
  }
  return [...cells.values()];
}

/** The fuel of a pellet that is drawn at full size. */
export function mostFuelOf(scene: Scene, stocks = stocksOf(scene)): number {
  return stocks.reduce((most, { fuel }) => Math.max(most, fuel), Math.max(scene.tankFuel, 1));
}

/** `fullFuel` keeps pellets at one scale through several pictures. */
export function markPellets(
  scene: Scene,
  viewport: Viewport,
  occupants: readonly Occupant[],
  fullFuel?: number,
): PelletMark[] {
  const occupied = new Map(occupants.map(({ cell, radius }) => [keyOf(cell), radius]));
  const stocks = stocksOf(scene);
  const mostFuel = fullFuel ?? mostFuelOf(scene, stocks);
  const fullRadius = stocks.length > 100 ? clamp(viewport.cellPx * 0.46, 4, 17) : clamp(viewport.cellPx * 0.5, 15, 25);

  const marks: PelletMark[] = [];
  for (const { cell, fuel, largestFuel, prize } of stocks) {
    const { at, pinned } = locate(viewport, cell);
    if (pinned) continue;
    const covered = occupied.get(keyOf(cell));
    // Area, not radius, follows the fuel: that is how the eye compares discs.
    const sized = fullRadius * Math.max(Math.sqrt(fuel / mostFuel), 0.42);
    const free = prize ? Math.max(sized * 1.45, fullRadius * 1.1, 9) : sized;
    const radius = covered ? covered * 1.28 : free;
    marks.push({ cell, fuel, largestFuel, prize, at, pinned, ring: covered !== undefined, radius });
  }
  return marks;
}

function markTrail(viewport: Viewport, from: Cell, to: Cell): Marks["trail"] {
  const [start, end] = [locate(viewport, from), locate(viewport, to)];
  if (sameCell(from, to) || (start.pinned && end.pinned)) return undefined;
  if (!start.pinned) return { from: start.at, to: end.at, cut: false };
  const edge = stopAtEdge(grow(viewport.plot, -2), end.at, project(viewport, withinDoubles(from)));
  return { from: edge, to: end.at, cut: true };
}

function featuredRadius(viewport: Viewport): number {
  return clamp(viewport.cellPx * 0.95, 28, 46);
}
