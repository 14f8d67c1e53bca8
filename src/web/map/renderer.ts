// One frame of the map.

import { fill, fillCircle, stroke, traceCircle, traceLine, tracePolygon } from "../../art/canvas-shapes.js";
import { COLOURS } from "../../art/colours.js";
import { angleTo, type Box, boxAround, gap, type Point, polar } from "../../art/geometry.js";
import { drawGrid } from "../../art/grid.js";
import { SpriteCache } from "../../art/sprite-cache.js";
import type { MapShip } from "../map-protocol.js";
import { ASTERIA, isFlying } from "./board.js";
import type { Camera } from "./camera.js";
import type { BrowserPen } from "./canvas-font.js";
import { drawMapAxes, drawMapStartLine, MAP_GRID } from "./grid.js";
import { type MapLabel, MapLabelPlacer } from "./labels.js";
import { type MapScene, type Mark, marksOf, radiiOf } from "./object-positions-and-sizes.js";
import { createSprite, designOf, type Figure } from "./sprites.js";
import { MAP_LABELS } from "./words.js";

/** Below these radii a pellet is a speck and a ship an arrowhead. */
const LEAST_DISC_PX = 2.25;
const LEAST_ROCKET_PX = 9;
/** Room for the largest ships in every heading. */
const MOST_SPRITE_BYTES = 32_000_000;
const MOST_TRAILS = 40;
const LONGEST_TRAIL_PX = 4000;
/** One label for every so many square pixels at most, and none for pellets that lie thicker than that. */
const LABEL_AREA_PX = 4000;
const MOST_SHIP_LABELS = 40;
/** From this size on, and with this many times the room, a label also gives a pellet's cell or a ship's fuel. */
const ROOMY = { cellPx: 22, times: 3 };

/** A label can be tapped like its object. */
type Labelled = readonly { readonly mark: Mark; readonly box: Box }[];

export interface DrawnFrame {
  readonly marks: readonly Mark[];
  readonly labelled: Labelled;
}

/** The way that it last flew, or else toward Asteria. */
function headingOf(ship: MapShip): number {
  const [from, to] = ship.from ? [ship.from, ship] : [ship, ASTERIA];
  return Math.atan2(from.y - to.y, to.x - from.x);
}

const isPin = ({ pinnedToward }: Mark): boolean => pinnedToward !== undefined;

/** One ship stands for all on its cell: the chosen one, or the leader. */
function frontOf(ships: readonly MapShip[], { chosen }: MapScene): MapShip | undefined {
  return ships.find(({ name }) => name === chosen?.ship) ?? ships[0];
}

function reachOf({ spot, radiusPx, pinnedToward }: Mark, isChosen: boolean): number {
  const reachPx = radiusPx * (!spot.isAsteria && spot.pellets.length > 0 ? 1.25 : 1);
  if (pinnedToward !== undefined) return radiusPx + (isChosen ? 7 : 10);
  return isChosen ? Math.max(11, reachPx + 7) : reachPx;
}

function labelOf({ spot, pinnedToward }: Mark, isChosen: boolean, isRoomy: boolean, scene: MapScene): MapLabel {
  const ship = frontOf(spot.ships, scene);
  const isShipChosen = isChosen && scene.chosen?.ship !== undefined;
  if (spot.isAsteria && !isShipChosen) return { style: "asteria", ...MAP_LABELS.asteria(scene.state) };
  if (!ship) return { style: spot.hasPrize ? "prize" : "fuel", ...MAP_LABELS.pellet(spot, isChosen || isRoomy) };
  const detail = pinnedToward !== undefined ? "far" : isChosen || isRoomy ? "fuel" : undefined;
  return { style: isChosen ? "chosen" : "ship", ...MAP_LABELS.ship(ship, spot.ships.length - 1, detail) };
}

export class MapRenderer {
  readonly #spriteCache: SpriteCache;

  constructor(
    private readonly pen: BrowserPen,
    private readonly camera: Camera,
    density: number,
  ) {
    this.#spriteCache = new SpriteCache(pen, density, createSprite, MOST_SPRITE_BYTES);
  }

  /** `covered` is where buttons lie over the map. */
  paint(scene: MapScene, covered: readonly Box[]): DrawnFrame {
    const { pen, camera } = this;
    const { density } = this.#spriteCache;
    pen.setTransform(density, 0, 0, density, 0, 0);
    pen.clearRect(0, 0, camera.widthPx + 1, camera.heightPx + 1);
    drawGrid(pen, camera.viewport, MAP_GRID);
    drawMapStartLine(pen, camera, scene.state.leastDistance);

    const marks = marksOf(camera, scene);
    const chosenSpot = scene.board.spotOf(scene.chosen);
    const chosen = marks.filter(({ spot }) => spot === chosenSpot).pop();
    const inView = marks.filter((mark) => !isPin(mark));
    for (const mark of inView) if (!mark.spot.isAsteria) this.#ground(mark);
    if (inView[0]?.spot.isAsteria) this.#ground(inView[0]);
    const { shipPx } = radiiOf(camera, scene);
    this.#trails(scene, shipPx * 0.3);
    // The leaders last, so that they lie on top.
    for (const mark of inView.filter(({ spot }) => spot.ships.length > 0).reverse()) this.#ships(mark, shipPx, scene);
    drawMapAxes(pen, camera);
    for (const pin of marks.filter(isPin)) this.#pin(pin, scene);
    if (chosen) {
      traceCircle(pen, chosen.at, reachOf(chosen, true) - 2);
      stroke(pen, COLOURS.ink, 5, 0.6);
      stroke(pen, COLOURS.text, 2);
    }
    return { marks, labelled: this.#labels(marks, chosen, scene, covered) };
  }

  #put(figure: Figure, at: Point, radiusPx: number, heading = 0): void {
    this.#spriteCache.put(designOf(figure, radiusPx, heading), at);
  }

  /** Asteria, or the cell's pellets. */
  #ground({ spot, at, radiusPx }: Mark): void {
    if (spot.isAsteria) this.#put("asteria", at, radiusPx);
    else if (spot.pellets.length === 0) return;
    else if (spot.ships.length > 0) {
      if (spot.fuel > 0 && radiusPx >= LEAST_ROCKET_PX) this.#put("fuelRing", at, radiusPx * 1.2);
      if (spot.hasPrize) this.#put("prize", { x: at.x - radiusPx, y: at.y - radiusPx }, Math.max(2.5, radiusPx * 0.3));
    } else if (spot.hasPrize) this.#put("prize", at, Math.max(2.5, radiusPx));
    else if (radiusPx >= LEAST_DISC_PX) this.#put(spot.fuel > 0 ? "fuel" : "empty", at, radiusPx);
    else if (spot.fuel > 0) {
      const sizePx = Math.max(1, Math.round(radiusPx * 1.7));
      this.pen.fillStyle = COLOURS.distantFuel;
      this.pen.fillRect(Math.round(at.x - sizePx / 2), Math.round(at.y - sizePx / 2), sizePx, sizePx);
    }
  }

  #trails({ board, nowMs, chosen, gliding }: MapScene, halfPx: number): void {
    const { pen, camera } = this;
    const own = board.ship(chosen?.ship);
    const flying = board.fleet.ships.filter((ship) => isFlying(ship, nowMs));
    const near = flying.filter((ship) => ship !== own && camera.shows(camera.pointOf(ship), camera.widthPx));
    for (const ship of [...near.slice(0, MOST_TRAILS), ...(own && flying.includes(own) ? [own] : [])]) {
      const [from, to] = [camera.pointOf(ship.from ?? ship), camera.pointOf(gliding.get(ship.name) ?? ship)];
      const [lengthPx, back] = [gap(from, to), angleTo(to, from)];
      if (lengthPx < 1) continue;
      const tail = polar(to, back, Math.min(lengthPx, LONGEST_TRAIL_PX));
      const opacity = ship === own || near.length < 5 ? 1 : 0.45;
      tracePolygon(pen, [tail, polar(to, back - Math.PI / 2, halfPx), polar(to, back + Math.PI / 2, halfPx)]);
      fill(pen, COLOURS.action, opacity);
      fillCircle(pen, from, Math.max(2, halfPx), COLOURS.ink);
      stroke(pen, COLOURS.action, 1.5, opacity);
    }
  }

  #ships({ spot, at }: Mark, shipPx: number, scene: MapScene): void {
    const { gliding, nowMs } = scene;
    const landed = spot.ships.filter(({ name }) => !gliding.has(name));
    const front = frontOf(landed, scene);
    if (front) this.#ship(front, at, shipPx, nowMs);
    for (const ship of landed.length < spot.ships.length ? spot.ships : []) {
      const cell = gliding.get(ship.name);
      if (cell) this.#ship(ship, this.camera.pointOf(cell), shipPx, nowMs);
    }
  }

  #ship(ship: MapShip, at: Point, radiusPx: number, nowMs: number): void {
    const [resting, flying] =
      radiusPx < LEAST_ROCKET_PX ? (["smallShip", "smallFlying"] as const) : (["ship", "flying"] as const);
    this.#put(isFlying(ship, nowMs) ? flying : resting, at, radiusPx, headingOf(ship));
  }

  #pin({ spot, at, radiusPx, pinnedToward = 0 }: Mark, scene: MapScene): void {
    const { pen } = this;
    fillCircle(pen, at, radiusPx + 4, COLOURS.panel, 0.85);
    const ship = spot.isAsteria ? undefined : frontOf(spot.ships, scene);
    if (ship) this.#ship(ship, at, radiusPx, scene.nowMs);
    else this.#ground({ spot, at, radiusPx: spot.isAsteria ? radiusPx : radiusPx / 2 });
    const corner = (turn: number, outPx: number): Point => polar(at, pinnedToward + turn, radiusPx + outPx);
    traceLine(pen, corner(-0.33, 8), corner(0, 13), corner(0.33, 8));
    stroke(pen, spot.isAsteria ? COLOURS.gold : COLOURS.text, 2.5);
  }

  #labels(marks: readonly Mark[], chosen: Mark | undefined, scene: MapScene, covered: readonly Box[]): Labelled {
    const { camera } = this;
    const room = (camera.widthPx * camera.heightPx) / LABEL_AREA_PX;
    const shown = marks.filter(({ at }) => camera.shows(at));
    const isRoomy = camera.pose.cellPx >= ROOMY.cellPx && shown.length * ROOMY.times <= room;
    const musts = shown.filter((mark) => mark !== chosen && (mark.spot.isAsteria || isPin(mark)));
    const rest = shown.filter((mark) => mark !== chosen && !musts.includes(mark));
    const ships = rest.filter(({ spot }) => spot.ships.length > 0 && !scene.gliding.has(spot.ships[0]?.name ?? ""));
    const pellets = rest.filter(({ spot }) => spot.ships.length === 0 && (spot.fuel > 0 || spot.hasPrize));
    const first = [...(chosen ? [chosen] : []), ...musts];
    // On a crowded map, labels would hide the ships.
    const others = [...(ships.length > 2 * room ? [] : ships), ...(shown.length > room ? [] : pellets)];

    const taken = [...first, ...others].map((mark) => boxAround(mark.at, reachOf(mark, mark === chosen)));
    const labels = new MapLabelPlacer(this.pen, camera, [...covered, ...taken]);
    const unnamed = new Set(ships.slice(MOST_SHIP_LABELS));
    return [...first, ...others.filter((mark) => !unnamed.has(mark))].flatMap((mark, index) => {
      const label = labelOf(mark, mark === chosen, isRoomy, scene);
      const box = labels.put(label, mark.at, reachOf(mark, mark === chosen), index < first.length);
      return box ? { mark, box } : [];
    });
  }
}
