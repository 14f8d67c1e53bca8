import { ASTERIA, type Cell, distance, sameCell } from "../game/cell.js";
import type { Pen } from "./canvas.js";
import { type Frame, focusOf } from "./frame.js";
import { type Box, between, clamp, type Disc, gap, grow } from "./geometry.js";
import type { Marks, PelletMark, ShipMark } from "./marks.js";
import { type Obstacle, Placer } from "./placement.js";
import type { Scene, SceneShip } from "./scene.js";
import { type Line, lineSize, lineWidth, nameRun, type Run, type Style, shorten } from "./text.js";
import { COLOURS, SMALL_TEXT_PX } from "./theme.js";
import { pilotOf, WORDS } from "./words.js";

/** Words about one object, before they have a place. */
interface Caption {
  readonly kind: "featured" | "win" | "asteria" | "ship" | "pellet" | "prize" | "note";
  readonly anchor: Disc;
  readonly lines: readonly Line[];
  /** How full the ship's tank is, from 0 to 1. */
  readonly gauge?: number;
}

export interface Label extends Caption {
  readonly box: Box;
}

export const LABEL_PADDING_PX = { x: 12, y: 5 };
export const LINE_HEIGHT = 1.16;
export const GAUGE_PX = 14;

/** How hard a label tries for a place: see `Request`. */
const EFFORT = {
  must: { tolerance: Number.MAX_VALUE, leash: 260 },
  should: { tolerance: 7, leash: 110 },
  may: { tolerance: 0.5, leash: 26 },
};
/** These many of the nearest pellets and the leading ships are labelled even at the cost of hiding others. */
const FIRST_PELLETS = 4;
const FIRST_SHIPS = 3;
/** Labels stop at this share of the map, so that it stays a map. */
const MOST_COVER = 0.24;
/** Measuring text is the slow part, and on a crowded board few of the rest would find room. */
const MOST_TRIES = 48;

/** Decides which objects get a label, and where. The ones that matter most to the reader choose first. */
export function labelScene(pen: Pen, scene: Scene, frame: Frame, marks: Marks): Label[] {
  const area = grow(frame.plot, -8);
  const placer = new Placer(area, obstaclesOf(marks));
  const labels: Label[] = [];
  let roomPx = (area.right - area.left) * (area.bottom - area.top) * MOST_COVER;

  const add = (caption: Caption, effort: keyof typeof EFFORT): void => {
    if (effort !== "must" && (roomPx <= 0 || placer.hides(caption.anchor))) return;
    const width = Math.max(...caption.lines.map((line) => lineWidth(pen, line))) + 2 * LABEL_PADDING_PX.x;
    const textPx = caption.lines.reduce((sum, line) => sum + lineSize(line) * LINE_HEIGHT, 0);
    const height = textPx + 2 * LABEL_PADDING_PX.y + (caption.gauge === undefined ? 0 : GAUGE_PX);
    const box = placer.place({ anchor: caption.anchor, width, height, ...EFFORT[effort] });
    if (!box) return;
    labels.push({ ...caption, box });
    roomPx -= width * height;
  };
  // A label stands clear of everything on its cell, and not only of its own object.
  const outermost = (mark: Disc & { readonly cell: Cell }): Disc => {
    const here = [marks.asteria, ...marks.pellets].filter(({ cell }) => sameCell(cell, mark.cell));
    return { at: mark.at, radius: Math.max(mark.radius, ...here.map(({ radius }) => radius)) };
  };

  const own = scene.ships.find((ship) => ship.name === scene.ownShipName);
  const focus = own?.cell ?? focusOf(scene) ?? ASTERIA;
  const pellets = marks.pellets
    .filter((mark) => mark.fuel > 0)
    .sort((a, b) => distance(a.cell, focus) - distance(b.cell, focus))
    .slice(0, MOST_TRIES);
  const others = marks.ships.filter((mark) => !mark.featured).slice(0, MOST_TRIES);
  const addShip = (mark: ShipMark, effort: keyof typeof EFFORT): void =>
    add(shipCaption(pen, mark, outermost(mark)), effort);

  const departure = departureCaption(pen, scene, marks);
  if (departure) add(departure, "must");
  for (const mark of marks.ships.filter(({ featured }) => featured)) {
    const named = mark.ships.filter(({ name }) => name === scene.ownShipName || name === scene.highlight?.shipName);
    for (const ship of named) {
      const unnamed = ship === mark.ship ? mark.ships.length - named.length : 0;
      add(featuredCaption(pen, scene, ship, unnamed, outermost(mark)), "must");
    }
  }
  add(asteriaCaption(pen, scene, outermost(marks.asteria)), "must");
  for (const mark of pellets.slice(0, FIRST_PELLETS)) add(pelletCaption(mark), "should");
  for (const mark of others.slice(0, FIRST_SHIPS)) addShip(mark, "should");
  if (marks.trail && !marks.trail.cut && scene.highlight?.type === "move") {
    const lines = [[small(WORDS.steps(scene.highlight.from, scene.highlight.cell), COLOURS.action)]];
    add({ kind: "note", anchor: { at: marks.trail.from, radius: 13 }, lines }, "may");
  }
  // Ships and pellets take turns, so that neither crowds out the other.
  for (let turn = 0; turn < MOST_TRIES && roomPx > 0; turn++) {
    const [ship, pellet] = [others[FIRST_SHIPS + turn], pellets[FIRST_PELLETS + turn]];
    if (ship && !placer.hides(ship)) addShip(ship, others.length <= 12 ? "should" : "may");
    if (pellet) add(pelletCaption(pellet), "may");
  }
  return labels;
}

function obstaclesOf({ asteria, ships, pellets, trail, event }: Marks): Obstacle[] {
  const weigh = ({ at, radius }: Disc, weight: number): Obstacle => ({ at, radius: radius + 2, weight });
  const steps = trail ? Math.ceil(gap(trail.from, trail.to) / 16) : 0;
  const along = trail ? Array.from({ length: steps }, (_, step) => between(trail.from, trail.to, step / steps)) : [];
  return [
    weigh(asteria, Infinity),
    ...(event ? [weigh(event, Infinity)] : []),
    ...ships.map((mark) => weigh(mark, mark.featured ? Infinity : ships.length > 40 ? 2 : 8)),
    ...pellets.map((mark) =>
      weigh(mark, mark.fuel === 0 ? 0.2 : (mark.prize ? 2 : 1) * (pellets.length > 150 ? 1 : 8)),
    ),
    ...along.map((at) => weigh({ at, radius: 10 }, 8)),
  ];
}

function featuredCaption(pen: Pen, scene: Scene, ship: SceneShip, unnamed: number, anchor: Disc): Caption {
  const title = [
    nameRun(pen, [ship.pilotName, ship.name], strong(38, COLOURS.ink), 300),
    ...(ship.name === scene.ownShipName ? [small(WORDS.you, COLOURS.ink)] : []),
    ...(unnamed > 0 ? [small(WORDS.moreShips(unnamed), COLOURS.ink)] : []),
  ];
  const fuel = { ...strong(SMALL_TEXT_PX + 1, COLOURS.ink), text: WORDS.shipFuel(ship.fuel) };
  const state = [fuel, small(WORDS.cell(ship.cell), COLOURS.rule)];
  return { kind: "featured", anchor, lines: [title, state], gauge: fullness(scene, ship) };
}

function shipCaption(pen: Pen, { ship, ships, pinned }: ShipMark, anchor: Disc): Caption {
  const title = [
    nameRun(pen, [ship.pilotName, ship.name], strong(SMALL_TEXT_PX + 1, COLOURS.text), 200),
    small(WORDS.shipFuel(ship.fuel), COLOURS.soft),
    ...(ships.length > 1 ? [small(WORDS.moreShips(ships.length - 1), COLOURS.text)] : []),
  ];
  return { kind: "ship", anchor, lines: pinned ? [title, [small(WORDS.cell(ship.cell), COLOURS.muted)]] : [title] };
}

function pelletCaption(mark: PelletMark): Caption {
  const fuel = {
    ...strong(SMALL_TEXT_PX + 3, mark.prize ? COLOURS.prize : COLOURS.fuel),
    text: WORDS.pelletFuel(mark.largestFuel, mark.fuel - mark.largestFuel),
  };
  const lines = [[fuel, small(WORDS.cell(mark.cell), COLOURS.soft)]];
  return { kind: mark.prize ? "prize" : "pellet", anchor: mark, lines };
}

function asteriaCaption(pen: Pen, scene: Scene, anchor: Disc): Caption {
  const words = scene.highlight?.type === "mine" ? WORDS.potLeft : WORDS.ada;
  const pot = shorten(pen, { ...strong(38, COLOURS.gold), text: words(scene.potLovelace) }, 520);
  return { kind: "asteria", anchor, lines: [[small(WORDS.asteria, COLOURS.paleGold)], [pot]] };
}

/** Names a ship that has just left the board. */
function departureCaption(pen: Pen, scene: Scene, { event, asteria }: Marks): Caption | undefined {
  const { highlight } = scene;
  if (!event || (highlight?.type !== "mine" && highlight?.type !== "quit")) return undefined;
  const names = [pilotOf(scene, highlight), highlight.shipName];
  if (highlight.type === "quit") {
    return { kind: "note", anchor: event, lines: [[nameRun(pen, names, strong(34, COLOURS.action), 300)]] };
  }
  const { minedLovelace } = highlight;
  const lines = [[nameRun(pen, names, strong(minedLovelace === undefined ? 68 : 46, COLOURS.ink), 520)]];
  if (minedLovelace !== undefined) {
    lines.push([shorten(pen, { ...strong(68, COLOURS.ink), text: WORDS.winnings(minedLovelace) }, 800)]);
  }
  return { kind: "win", anchor: { at: asteria.at, radius: asteria.radius * 1.15 }, lines };
}

function fullness(scene: Scene, ship: SceneShip): number {
  return clamp(ship.fuel / Math.max(scene.tankFuel, 1), 0, 1);
}

function strong(sizePx: number, colour: string): Style {
  return { face: "strong", sizePx, colour };
}

function small(text: string, colour: string): Run {
  return { face: "text", sizePx: SMALL_TEXT_PX, colour, text };
}
