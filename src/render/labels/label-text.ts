import type { Pen } from "../../art/canvas-shapes.js";
import { type Box, clamp, type Disc } from "../../art/geometry.js";
import { ASTERIA, type Cell, sameCell } from "../../game/cell.js";
import type { Marks, PelletMark, ShipMark } from "../layers/object-positions-and-sizes.js";
import type { StopMark } from "../layers/route.js";
import { pilotOf, WORDS } from "../picture-and-alt-text.js";
import { COLOURS, SMALL_TEXT_PX } from "../picture-dimensions.js";
import { chosenCell, routeOf } from "../route-legs.js";
import type { Scene, SceneShip } from "../scene-types.js";
import { type Line, nameRun, shorten, small, strong, type TextContext } from "../text/draw-text.js";
import { isWinCloseUp, type Viewport } from "../viewport.js";

/** Words about one object, before they have a place. */
export interface Caption {
  readonly kind: "featured" | "win" | "asteria" | "ship" | "pellet" | "prize" | "note" | "stop";
  readonly anchor: Disc;
  readonly lines: readonly Line[];
  /** The same words on more and shorter lines, for where those fit better. */
  readonly stacked?: readonly Line[];
  /** How full the ship's tank is, from 0 to 1. */
  readonly gauge?: number;
}

export type PlacedLabel = Caption & { readonly box: Box };

/** Further out than this, the middle of the map has no room for Asteria's name. */
const LEAST_ROOMY_CELL_PX = 30;

export function featuredCaption(
  context: TextContext,
  scene: Scene,
  ship: SceneShip,
  unnamed: number,
  anchor: Disc,
): Caption {
  const title = [
    nameRun(context, [ship.pilotName, ship.name], strong(38, COLOURS.ink), 300),
    ...(ship.name === scene.ownShipName && !chosenCell(scene) ? [small(WORDS.you, COLOURS.ink)] : []),
  ];
  const fuel = { ...strong(SMALL_TEXT_PX + 1, COLOURS.ink), text: WORDS.shipFuel(ship.fuel) };
  const state = [fuel, small(WORDS.cell(ship.cell), COLOURS.rule)];
  const gathers = ship.name === scene.ownShipName ? routeOf(scene).startFuel : 0;
  const first = gathers > 0 ? [[small(WORDS.gatherFirst(gathers), COLOURS.ink)]] : [];
  return {
    kind: "featured",
    anchor,
    lines: [title, ...moreShipsLine(unnamed, COLOURS.rule), state, ...first],
    gauge: clamp(ship.fuel / Math.max(scene.tankFuel, 1), 0, 1),
  };
}

export function shipCaption(context: TextContext, { ship, ships, pinned }: ShipMark, anchor: Disc): Caption {
  const name = nameRun(context, [ship.pilotName, ship.name], strong(SMALL_TEXT_PX + 1, COLOURS.text), 200);
  const fuel = small(WORDS.shipFuel(ship.fuel), COLOURS.soft);
  const notes = [
    ...(pinned ? [[small(WORDS.cell(ship.cell), COLOURS.soft)]] : []),
    ...moreShipsLine(ships.length - 1, COLOURS.soft),
  ];
  return { kind: "ship", anchor, lines: [[name, fuel], ...notes], stacked: [[name], [fuel], ...notes] };
}

/** A ship's name alone. */
export function nameCaption(context: TextContext, { pilotName, name }: SceneShip, anchor: Disc): Caption {
  return { kind: "ship", anchor, lines: [[nameRun(context, [pilotName, name], strong(34, COLOURS.text), 220)]] };
}

export function pelletCaption(mark: PelletMark): Caption {
  const fuel = {
    ...strong(SMALL_TEXT_PX + 3, mark.prize ? COLOURS.prize : COLOURS.fuel),
    text: WORDS.pelletFuel(mark.largestFuel, mark.fuel - mark.largestFuel),
  };
  const cell = small(WORDS.cell(mark.cell), COLOURS.soft);
  return { kind: mark.prize ? "prize" : "pellet", anchor: mark, lines: [[fuel, cell]], stacked: [[fuel], [cell]] };
}

/** A stop's cell and the fuel gathered there, with the numbers of its legs unless its badge shows them. */
export function stopCaption({ cell, legs, badge }: StopMark, anchor: Disc): Caption {
  const numbers = { ...strong(SMALL_TEXT_PX + 1, COLOURS.action), text: WORDS.legs(legs.map(({ number }) => number)) };
  const gathers = legs.map(({ gatherFuel }) => gatherFuel).filter((fuel) => fuel > 0);
  const runs = [
    ...(badge === undefined || legs.length > 1 ? [numbers] : []),
    { ...strong(SMALL_TEXT_PX + 1, COLOURS.text), text: WORDS.cell(cell) },
    ...(gathers.length > 0 ? [{ ...strong(SMALL_TEXT_PX + 1, COLOURS.fuel), text: WORDS.gathers(gathers) }] : []),
  ];
  return { kind: "stop", anchor, lines: [runs], stacked: runs.map((run) => [run]) };
}

/** `awayFrom` is the cell to count steps from when Asteria is pinned to the edge, where it looks nearer than it is. */
export function asteriaCaption(pen: Pen, scene: Scene, viewport: Viewport, anchor: Disc, awayFrom?: Cell): Caption {
  const words = scene.highlight?.type === "mine" ? WORDS.potLeft : WORDS.pot;
  const roomy = viewport.cellPx >= LEAST_ROOMY_CELL_PX;
  const pot = shorten(pen, { ...strong(roomy ? 40 : 33, COLOURS.gold), text: words(scene.potLovelace) }, 520);
  const title = awayFrom ? WORDS.asteriaAway(awayFrom) : WORDS.asteria;
  const arrivals = routeOf(scene).legs.flatMap(({ to, number }) => (sameCell(to, ASTERIA) ? number : []));
  if (arrivals.length > 0) {
    const numbers = { ...strong(SMALL_TEXT_PX + 1, COLOURS.action), text: WORDS.legs(arrivals) };
    return { kind: "asteria", anchor, lines: [[numbers, small(title, COLOURS.paleGold)], [pot]] };
  }
  return { kind: "asteria", anchor, lines: roomy || awayFrom ? [[small(title, COLOURS.paleGold)], [pot]] : [[pot]] };
}

/** The length of the last move, at the place where it began. */
export function trailCaption({ highlight }: Scene, { trail, asteria }: Marks): Caption | undefined {
  if (!trail || trail.cut || highlight?.type !== "move") return undefined;
  const lines = [[small(WORDS.steps(highlight.from, highlight.cell), COLOURS.action)]];
  const anchor = sameCell(highlight.from, asteria.cell) ? asteria : { at: trail.from, radius: 13 };
  return { kind: "note", anchor, lines };
}

/** Names a ship that has just left the board. */
export function departureCaption(context: TextContext, scene: Scene, { event, asteria }: Marks): Caption | undefined {
  const { highlight } = scene;
  if (!event || (highlight?.type !== "mine" && highlight?.type !== "quit")) return undefined;
  const names = [pilotOf(scene, highlight), highlight.shipName];
  if (highlight.type === "quit") {
    return { kind: "note", anchor: event, lines: [[nameRun(context, names, strong(34, COLOURS.action), 300)]] };
  }
  const sizePx = isWinCloseUp(scene) ? 84 : 44;
  const text = highlight.minedLovelace === undefined ? WORDS.struckGold : WORDS.winnings(highlight.minedLovelace);
  const lines = [
    [nameRun(context, names, strong(Math.round(sizePx * 0.68), COLOURS.ink), 520)],
    [shorten(context.pen, { ...strong(sizePx, COLOURS.ink), text }, 820)],
  ];
  return { kind: "win", anchor: { at: asteria.at, radius: asteria.radius * 1.5 }, lines };
}

/** A line for the ships that share a mark with the named one. */
function moreShipsLine(others: number, colour: string): Line[] {
  return others > 0 ? [[small(WORDS.moreShips(others), colour)]] : [];
}
