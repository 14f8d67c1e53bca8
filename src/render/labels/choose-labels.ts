import { between, type Disc, gap, grow } from "../../art/geometry.js";
import { ASTERIA, type Cell, distance, sameCell } from "../../game/cell.js";
import type { Marks, PelletMark } from "../layers/object-positions-and-sizes.js";
import { type Occupant, pointsAlong } from "../layers/route.js";
import { lowestBy } from "../lowest-by.js";
import { pilotOf } from "../picture-and-alt-text.js";
import { chosenCell, ownShip } from "../route-legs.js";
import type { Scene } from "../scene-types.js";
import type { TextContext } from "../text/draw-text.js";
import { isWinCloseUp, type Viewport } from "../viewport.js";
import { labelSize } from "./draw-labels.js";
import {
  asteriaCaption,
  type Caption,
  departureCaption,
  featuredCaption,
  type PlacedLabel,
  pelletCaption,
  shipCaption,
  stopCaption,
  trailCaption,
} from "./label-text.js";
import type { Obstacle } from "./obstacles.js";
import { LabelPlacer } from "./placement.js";

/** How hard a label tries for a place: see `PlacementRequest`. */
const EFFORT = {
  must: { tolerance: Number.MAX_VALUE, mostGapPx: 260 },
  should: { tolerance: 7, mostGapPx: 260 },
  may: { tolerance: 0.9, mostGapPx: 48 },
};
/** These many of the nearest pellets and the leading ships are labelled even at the cost of hiding others. */
const FIRST_PELLETS = 6;
const FIRST_SHIPS = 4;
/** Further out, neighbours run together, and fewer lines to them are easier to follow. */
const LEAST_READABLE_CELL_PX = 12;
/** Up to this many objects, labels hide none of them. Beyond, there is no empty space, and each matters less. */
const SPARSE_OBJECTS = 50;
/** Labels may cover at most this share of the map. */
const MOST_COVER = { sparse: 0.3, dense: 0.19 };
/** The most ships, and the most pellets, that are tried for a label. On a crowded board, few more would fit. */
const MOST_TRIES = 36;
/** The later stops of a longer route have their numbers only. */
const MOST_STOPS = 8;

/** The chat names that `labelScene` and the header may write. */
export function pilotsToName(scene: Scene, { ships }: Marks): (string | undefined)[] {
  const others = ships.filter(({ featured }) => !featured).slice(0, scene.route ? 0 : MOST_TRIES);
  return [
    ownShip(scene)?.pilotName,
    scene.highlight && pilotOf(scene, scene.highlight),
    ...others.map(({ ship }) => ship.pilotName),
  ];
}

/** Decides which objects get a label, and where. The ones that matter most to the reader choose first. */
export function labelScene(context: TextContext, scene: Scene, viewport: Viewport, marks: Marks): PlacedLabel[] {
  const { pen } = context;
  const area = grow(viewport.plot, -8);
  const placer = new LabelPlacer(area, obstaclesOf(scene, marks));
  const labels: PlacedLabel[] = [];
  let roomPx = (area.right - area.left) * (area.bottom - area.top) * MOST_COVER[isSparse(marks) ? "sparse" : "dense"];

  const add = (caption: Caption | undefined, effort: keyof typeof EFFORT): void => {
    if (!caption || (effort !== "must" && (roomPx <= 0 || placer.hides(caption.anchor)))) return;
    const forms = caption.stacked ? [caption, { ...caption, lines: caption.stacked }] : [caption];
    const shapes = forms.map((form) => ({ form, ...labelSize(pen, form) }));
    const request = { anchor: caption.anchor, shapes, ...EFFORT[effort] };
    let placed = placer.place(request);
    if (effort === "must") placed ??= placer.place({ ...request, mostGapPx: Infinity, mayCrossLabels: true });
    if (!placed) return;
    labels.push({ ...placed.shape.form, box: placed.box });
    roomPx -= placed.shape.width * placed.shape.height;
  };
  const belowShips = [marks.asteria, ...marks.pellets.filter(({ ring }) => ring)];
  // A label stands clear of everything on its cell, and not only of its own object.
  const outermost = (mark: Occupant): Disc => {
    const here = belowShips.filter(({ cell }) => sameCell(cell, mark.cell));
    return { at: mark.at, radius: Math.max(mark.radius, ...here.map(({ radius }) => radius)) };
  };

  const focus = chosenCell(scene) ?? ownShip(scene)?.cell ?? scene.highlight?.cell ?? ASTERIA;
  const pellets = byInterest(marks.pellets, focus);
  const ships = marks.ships.filter((mark) => !mark.featured).slice(0, MOST_TRIES);
  const firstPellets = pellets.splice(0, viewport.cellPx < LEAST_READABLE_CELL_PX ? FIRST_PELLETS / 2 : FIRST_PELLETS);
  const firstShips = ships.splice(0, FIRST_SHIPS);
  if (!isWinCloseUp(scene) && !scene.route)
    for (const mark of [...firstPellets, ...firstShips]) placer.protect(mark, 30);

  const departure = departureCaption(context, scene, marks);
  add(departure, "must");
  for (const mark of marks.ships.filter(({ featured }) => featured)) {
    const named = mark.ships.filter(({ name }) => name === scene.ownShipName || name === scene.highlight?.shipName);
    for (const ship of named) {
      const unnamed = ship === mark.ship ? mark.ships.length - named.length : 0;
      add(featuredCaption(context, scene, ship, unnamed, outermost(mark)), "must");
    }
  }
  const asteria = departure?.kind === "win" ? departure.anchor : outermost(marks.asteria);
  add(asteriaCaption(pen, scene, viewport, asteria, marks.asteria.pinned ? focus : undefined), "must");
  // A picture of a win has no other labels.
  if (isWinCloseUp(scene)) return labels;
  if (scene.route) {
    const stops = marks.route.stops.filter(({ cell }) => !sameCell(cell, ASTERIA));
    // The goal comes first, and then the stops in the order that the pilot needs them.
    const goal = stops.filter(({ cell }) => sameCell(cell, scene.route?.at(-1)?.cell ?? ASTERIA));
    for (const stop of [...new Set([...goal, ...stops])].slice(0, MOST_STOPS)) {
      add(stopCaption(stop, outermost(stop)), "should");
    }
    return labels;
  }

  for (const mark of firstPellets) add(pelletCaption(mark), "should");
  for (const mark of firstShips) add(shipCaption(context, mark, outermost(mark)), "should");
  add(trailCaption(scene, marks), "may");
  const effort = isSparse(marks) ? "should" : "may";
  // Ships and pellets take turns, so that neither crowds out the other.
  for (let turn = 0; turn < MOST_TRIES && roomPx > 0; turn++) {
    const [ship, pellet] = [ships[turn], pellets[turn]];
    if (ship) add(shipCaption(context, ship, outermost(ship)), effort);
    if (pellet) add(pelletCaption(pellet), effort);
  }
  return labels;
}

/** The pellets worth flying to. A full one or a prize ranks like a nearly empty one at half the distance. */
function byInterest(pellets: readonly PelletMark[], focus: Cell): PelletMark[] {
  const mostFuel = pellets.reduce((most, { fuel }) => Math.max(most, fuel), 1);
  const effort = ({ cell, fuel, prize }: PelletMark): number =>
    distance(cell, focus) / (1 + (prize ? 1 : fuel / mostFuel));
  const stocked = pellets.filter(({ fuel }) => fuel > 0);
  return lowestBy(stocked, MOST_TRIES, effort);
}

function isSparse({ ships, pellets }: Marks): boolean {
  return ships.length + pellets.length <= SPARSE_OBJECTS;
}

function obstaclesOf(scene: Scene, marks: Marks): Obstacle[] {
  const { asteria, ships, pellets, trail, event } = marks;
  const weigh = ({ at, radius }: Disc, weight: number): Obstacle => ({ at, radius: radius + 4, weight });
  const objects = [...ships, ...pellets];
  const sparse = isSparse(marks);
  const usual = sparse ? 8 : Math.max(SPARSE_OBJECTS / objects.length, 0.25);
  const unit = isWinCloseUp(scene) ? 0 : scene.route ? usual / 16 : usual;
  const steps = trail ? Math.ceil(gap(trail.from, trail.to) / 16) : 0;
  const along = trail ? Array.from({ length: steps }, (_, step) => between(trail.from, trail.to, step / steps)) : [];
  return [
    weigh(asteria, Infinity),
    ...(event ? [weigh(event, Infinity)] : []),
    ...ships.map((mark) => weigh(mark, mark.featured ? Infinity : 3 * unit)),
    ...pellets.map((mark) => weigh(mark, mark.prize ? 2 * unit : mark.fuel > 0 ? unit : unit / 10)),
    ...(marks.crosshair ? [weigh(marks.crosshair, 40)] : []),
    ...marks.route.stops.map((stop) => weigh(stop, 40)),
    ...pointsAlong(marks.route).map((at) => weigh({ at, radius: 8 }, 8)),
    ...along.map((at) => weigh({ at, radius: 10 }, 8)),
    // A label that almost touches another object reads as that object's.
    ...(sparse ? objects.map(({ at, radius }) => weigh({ at, radius: radius + 20 }, unit / 4)) : []),
  ];
}
