import { drawAsteria } from "../../art/figures.js";
import {
  angleTo,
  type Box,
  boxAround,
  centreOf,
  clamp,
  type Disc,
  grow,
  nearestIn,
  overlap,
} from "../../art/geometry.js";
import { stroke, traceCircle, traceLine } from "../../art/shapes.js";
import { ASTERIA, distance, sameCell } from "../../game/cell.js";
import type { Pen } from "../canvas.js";
import type { Painter } from "../easel.js";
import { drawHighlight } from "../effects.js";
import { type Frame, frameScene, locate } from "../frame.js";
import { drawAxes } from "../grid.js";
import { asteriaCaption, type Caption, departureCaption, nameCaption } from "../labels/captions.js";
import { drawTag, tagSize } from "../labels/tags.js";
import { CROWD_OBJECTS, drawAura, drawGround, drawVeil, drawWinner } from "../layers.js";
import { leastShipRadius, type Marks, markPellets, markScene, mostFuelOf } from "../marks.js";
import { drawHeader, type Title } from "../panels.js";
import type { Highlight, Scene, SceneShip } from "../scene.js";
import { type Brush, drawPellet, drawShip } from "../sprites.js";
import type { Scribe } from "../text/text.js";
import { COLOURS } from "../theme.js";
import { pilotOf } from "../words.js";
import { type History, lastMoment, sceneAt, type Tally, tallyOf } from "./history.js";
import { type Flight, MOST_CELEBRATIONS, type Shot } from "./storyboard.js";
import { drawTimeline } from "./timeline.js";
import { REPLAY_WORDS } from "./words.js";

/** These many ships carry a name and leave a track: the winners, and then those that end nearest to Asteria. */
const STARS = { sparse: 8, crowded: 3 };
const CROWD_SHIPS = 40;
const WIN_RADIUS_PX = 104;
const UP = -Math.PI / 2;

/** What all frames of a replay share, so that nothing shifts or changes size between them. */
export interface Stage {
  readonly history: History;
  readonly tally: Tally;
  readonly frame: Frame;
  /** Of the board before any ship. */
  readonly marks: Marks;
  readonly mostFuel: number;
  readonly isCrowded: boolean;
  /** Their pilots' names, by ship, the most important first. */
  readonly stars: ReadonlyMap<string, string | undefined>;
}

export function stageOf(history: History): Stage {
  const tally = tallyOf(history);
  const { opening, moments } = history;
  const last = lastMoment(history);
  const fullest = moments.reduce((most, one) => (one.pellets.length > most.pellets.length ? one : most), opening);
  const empty = sceneAt(history, { ...fullest, ships: [] });
  // A ship that stays where it is is the same object from one moment to the next.
  const seen = new Set<SceneShip>();
  for (const { ships } of moments) for (const ship of ships) seen.add(ship);
  const everyShip = [...seen];
  const frame = frameScene({ ...empty, ships: everyShip });
  const isCrowded = tally.ships > CROWD_SHIPS;
  const ranked = [
    ...tally.wins.map(({ shipName, pilotName }) => ({ name: shipName, pilotName })),
    ...last.ships.toSorted((a, b) => distance(a.cell, ASTERIA) - distance(b.cell, ASTERIA)),
    ...everyShip,
  ];
  const pilots = new Map(ranked.map(({ name, pilotName }) => [name, pilotName]));
  const stars = new Map([...pilots].slice(0, STARS[isCrowded ? "crowded" : "sparse"]));
  return { history, tally, frame, marks: markScene(empty, frame), mostFuel: mostFuelOf(empty), isCrowded, stars };
}

/** The chat names that any frame may write. */
export function pilotsOnStage({ history, tally, stars }: Stage): (string | undefined)[] {
  const headlined = history.moments.map((moment) => {
    const deed = soleDeed(moment.deeds);
    return deed && pilotOf(sceneAt(history, moment), deed);
  });
  return [...stars.values(), ...tally.wins.slice(0, MOST_CELEBRATIONS).map(({ pilotName }) => pilotName), ...headlined];
}

function soleDeed(deeds: readonly Highlight[]): Highlight | undefined {
  return deeds.length === 1 ? deeds[0] : undefined;
}

/** A shot with its ships in their places. */
type Take = Omit<Shot, "flights"> & { readonly flights: readonly Flight[] };

/** Covers the whole surface, so one surface serves every frame. `giveWay` is awaited between its layers. */
export async function drawShot(
  painter: Painter,
  stage: Stage,
  planned: Shot,
  giveWay?: () => Promise<void>,
): Promise<void> {
  const { pen } = painter;
  const { history, frame, marks, isCrowded } = stage;
  const shot: Take = { ...planned, flights: planned.flights() };
  const deeds = shot.kind === "play" ? (history.moments[shot.begun - 1]?.deeds ?? []) : [];
  const deed = soleDeed(deeds);
  // The gold header is kept for the few celebrations, or a run of wins would flash.
  const highlight = shot.win ?? (deed?.type === "mine" ? undefined : deed);
  const scene: Scene = { ...sceneAt(history, shot.moment), ships: shot.flights.map(({ ship }) => ship), highlight };

  drawGround(pen, scene, frame, isCrowded || marks.pellets.length > CROWD_OBJECTS);
  const { asteria } = marks;
  drawAura(pen, asteria, 3);
  for (const pellet of markPellets(scene, frame, [asteria], stage.mostFuel)) drawPellet(painter, pellet);
  // Among hundreds of pellets, the ships must be what the eye follows.
  if (isCrowded) drawVeil(pen, frame, COLOURS.ink, 0.3);
  await giveWay?.();
  drawTracks(pen, stage, shot);
  if (shot.hasLanded && !isCrowded) drawDeeds(pen, stage, deeds);
  // A winner's burst is larger than Asteria is at this scale.
  const prize = shot.win ? { ...asteria, radius: WIN_RADIUS_PX } : asteria;
  if (shot.win) {
    drawFleet(painter, stage, shot, deed);
    drawVeil(pen, frame, COLOURS.dusk, 0.55);
    drawHighlight(pen, shot.win, { ...marks, asteria: prize, event: prize });
  }
  drawAsteria(pen, prize);
  if (shot.win) drawWinner(painter, prize);
  else drawFleet(painter, stage, shot, deed);
  await giveWay?.();
  drawTags(painter, stage, shot, scene, prize);
  drawAxes(pen, frame);
  drawHeader(painter, scene, highlight ? undefined : titleOf(stage, shot));
  drawTimeline(pen, history, planned);
}

function titleOf({ history, tally }: Stage, { kind, begun, flights }: Take): Title {
  if (kind === "title") return [REPLAY_WORDS.title, REPLAY_WORDS.summary(tally)];
  const soFar = tallyOf({ ...history, moments: history.moments.slice(0, begun) });
  return kind === "end" ? REPLAY_WORDS.outcome(soFar) : REPLAY_WORDS.progress(soFar, flights.length);
}

function shipRadius({ frame, isCrowded, stars, tally }: Stage, name: string): number {
  return isCrowded && !stars.has(name)
    ? clamp(frame.cellPx * 0.72, leastShipRadius(tally.ships), 15)
    : clamp(frame.cellPx * 0.9, 24, 34);
}

/** Every move that the stars have made, and a tail behind each ship in flight. */
function drawTracks(pen: Pen, { history, frame, stars }: Stage, { begun, flights, hasLanded }: Take): void {
  const trace = (from: Flight["from"], to: Flight["to"]): void =>
    traceLine(pen, locate(frame, from).at, locate(frame, to).at);
  for (const { deeds } of history.moments.slice(0, hasLanded ? begun : begun - 1)) {
    for (const deed of deeds) {
      if (deed.type !== "move" || !stars.has(deed.shipName)) continue;
      trace(deed.from, deed.cell);
      stroke(pen, COLOURS.track, 5);
    }
  }
  for (const { ship, from, at } of flights) {
    if (sameCell(from, at) || (hasLanded && stars.has(ship.name))) continue;
    trace(from, at);
    stroke(pen, COLOURS.action, stars.has(ship.name) ? 7 : 3, stars.has(ship.name) ? 1 : 0.6);
  }
}

/** Launches, refuelling and quitting, where they happened. */
function drawDeeds(pen: Pen, stage: Stage, deeds: readonly Highlight[]): void {
  for (const deed of deeds.filter(({ type }) => type !== "move" && type !== "mine")) {
    const event = { ...locate(stage.frame, deed.cell), cell: deed.cell, radius: shipRadius(stage, deed.shipName) };
    if (deeds.length === 1) {
      drawHighlight(pen, deed, { ...stage.marks, event });
    } else {
      traceCircle(pen, event.at, event.radius * 1.4);
      stroke(pen, deed.type === "gather" ? COLOURS.fuel : COLOURS.action, 4);
    }
  }
}

function drawFleet(brush: Brush, stage: Stage, { flights, hasLanded }: Take, deed: Highlight | undefined): void {
  const { frame, stars, isCrowded } = stage;
  const isStar = ({ ship }: Flight): boolean => stars.has(ship.name);
  const starsLast = [...flights.filter((flight) => !isStar(flight)), ...flights.filter(isStar)];
  for (const { ship, from, to, at } of starsLast) {
    const isFlying = !sameCell(from, to);
    const goal = isFlying ? to : ASTERIA;
    drawShip(brush, {
      at: locate(frame, at).at,
      radius: shipRadius(stage, ship.name),
      // The grid's y runs up and the picture's down.
      heading: sameCell(from, goal) ? UP : -angleTo(from, goal),
      featured: isCrowded ? stars.has(ship.name) : isFlying || deed?.shipName === ship.name,
      burning: isFlying && !hasLanded,
    });
  }
}

/** Each tag keeps its place above or below what it names, since tags that dodge each other would jump about. */
function drawTags(scribe: Scribe, stage: Stage, shot: Take, scene: Scene, asteria: Marks["asteria"]): void {
  const { pen } = scribe;
  const { frame, stars, marks } = stage;
  const taken: Box[] = [];
  const add = (caption: Caption | undefined, side: 1 | -1): void => {
    if (!caption) return;
    const { width, height } = tagSize(pen, caption);
    const { at, radius } = caption.anchor;
    const { left, top, right, bottom } = grow(frame.plot, -6);
    const room = {
      left: left + width / 2,
      right: right - width / 2,
      top: top + height / 2,
      bottom: bottom - height / 2,
    };
    const boxOn = (way: number): Box =>
      boxAround(nearestIn(room, { x: at.x, y: at.y + way * (radius + 8 + height / 2) }), width / 2, height / 2);
    const box = [boxOn(side), boxOn(-side)].find(
      (one) => Math.abs(centreOf(one).y - at.y) > radius && !taken.some((other) => overlap(one, other)),
    );
    if (!box) return;
    taken.push(box);
    drawTag(pen, { ...caption, box });
  };
  if (shot.win) {
    const burst: Disc = { at: asteria.at, radius: asteria.radius * 1.5 };
    add(departureCaption(scribe, { ...scene, framing: "action" }, { ...marks, asteria, event: asteria }), -1);
    add(asteriaCaption(pen, scene, frame, burst), 1);
    return;
  }
  for (const name of stars.keys()) {
    const flight = shot.flights.find(({ ship }) => ship.name === name);
    if (flight)
      add(nameCaption(scribe, flight.ship, { at: locate(frame, flight.at).at, radius: shipRadius(stage, name) }), -1);
  }
}
