import { type Pen, stroke, traceCircle, traceLine } from "../../art/canvas-shapes.js";
import { drawAsteria } from "../../art/draw-objects.js";
import { type Box, boxWithin, centreOf, clamp, type Disc, grow, overlap } from "../../art/geometry.js";
import type { SpriteContext } from "../../art/sprite-cache.js";
import { ASTERIA, distance, sameCell } from "../../game/cell.js";
import type { PictureContext } from "../canvas/drawing-resources.js";
import { drawLabel, labelSize } from "../labels/draw-labels.js";
import { asteriaCaption, type Caption, departureCaption, nameCaption } from "../labels/label-text.js";
import {
  CROWD_OBJECTS,
  dimBoard,
  drawAsteriaGlow,
  drawBackground,
  drawWinner,
} from "../layers/background-and-win-layers.js";
import { drawAxes } from "../layers/grid.js";
import { drawHeader, type Title } from "../layers/header-and-legend.js";
import { drawHighlight } from "../layers/highlights.js";
import {
  leastShipRadius,
  type Marks,
  markPellets,
  markScene,
  mostFuelOf,
} from "../layers/object-positions-and-sizes.js";
import { drawPellet, drawShip } from "../layers/sprites.js";
import { pilotOf } from "../picture-and-alt-text.js";
import { COLOURS } from "../picture-dimensions.js";
import type { Highlight, Scene, SceneShip } from "../scene-types.js";
import type { TextContext } from "../text/draw-text.js";
import { headingBetween, locate, type Viewport, viewportOf } from "../viewport.js";
import { REPLAY_WORDS } from "./captions-and-alt-text.js";
import { lastMoment, type ReplayHistory, type ReplayTotals, sceneAt, totalsOf } from "./history.js";
import { MOST_CELEBRATIONS, type PlannedFrame, type ShipPosition } from "./plan-frames.js";
import { drawTimeline } from "./timeline.js";

/** These many ships carry a name and leave a track: the winners, and then those that end nearest to Asteria. */
const NAMED_SHIPS = { sparse: 8, crowded: 3 };
const CROWD_SHIPS = 40;
const WIN_RADIUS_PX = 104;

/** What all frames of a replay share, so that nothing shifts or changes size between them. */
export interface ReplayLayout {
  readonly history: ReplayHistory;
  readonly tally: ReplayTotals;
  readonly viewport: Viewport;
  /** The marks of the board before any ship joined. */
  readonly marks: Marks;
  readonly mostFuel: number;
  readonly isCrowded: boolean;
  /** The ships that carry a name, each with its pilot's name, the most important first. */
  readonly namedShips: ReadonlyMap<string, string | undefined>;
}

export function replayLayoutOf(history: ReplayHistory): ReplayLayout {
  const tally = totalsOf(history);
  const { opening, moments } = history;
  const last = lastMoment(history);
  const fullest = moments.reduce((most, one) => (one.pellets.length > most.pellets.length ? one : most), opening);
  const empty = sceneAt(history, { ...fullest, ships: [] });
  // A ship that stays where it is is the same object from one moment to the next.
  const seen = new Set<SceneShip>();
  for (const { ships } of moments) for (const ship of ships) seen.add(ship);
  const everyShip = [...seen];
  const viewport = viewportOf({ ...empty, ships: everyShip });
  const isCrowded = tally.ships > CROWD_SHIPS;
  const ranked = [
    ...tally.wins.map(({ shipName, pilotName }) => ({ name: shipName, pilotName })),
    ...last.ships.toSorted((a, b) => distance(a.cell, ASTERIA) - distance(b.cell, ASTERIA)),
    ...everyShip,
  ];
  const pilots = new Map(ranked.map(({ name, pilotName }) => [name, pilotName]));
  const namedShips = new Map([...pilots].slice(0, NAMED_SHIPS[isCrowded ? "crowded" : "sparse"]));
  const marks = markScene(empty, viewport);
  return { history, tally, viewport, marks, mostFuel: mostFuelOf(empty), isCrowded, namedShips };
}

/** The chat names that any frame may write. */
export function pilotNamesOf({ history, tally, namedShips }: ReplayLayout): (string | undefined)[] {
  const headlined = history.moments.map((moment) => {
    const action = soleAction(moment.actions);
    return action && pilotOf(sceneAt(history, moment), action);
  });
  return [
    ...namedShips.values(),
    ...tally.wins.slice(0, MOST_CELEBRATIONS).map(({ pilotName }) => pilotName),
    ...headlined,
  ];
}

function soleAction(actions: readonly Highlight[]): Highlight | undefined {
  return actions.length === 1 ? actions[0] : undefined;
}

/** A planned frame, with the replay's layout and its ships' positions worked out. */
type Frame = ReplayLayout & Omit<PlannedFrame, "positions"> & { readonly positions: readonly ShipPosition[] };

/** Covers the whole surface, so one surface serves every frame. `yieldToOthers` is awaited between its layers. */
export async function drawFrame(
  context: PictureContext,
  layout: ReplayLayout,
  planned: PlannedFrame,
  yieldToOthers?: () => Promise<void>,
): Promise<void> {
  const { pen } = context;
  const { history, viewport, marks, isCrowded } = layout;
  const frame: Frame = { ...layout, ...planned, positions: planned.positions() };
  const actions = frame.kind === "play" ? (history.moments[frame.begun - 1]?.actions ?? []) : [];
  const action = soleAction(actions);
  // The gold header is kept for the few celebrations, or a run of wins would flash.
  const highlight = frame.win ?? (action?.type === "mine" ? undefined : action);
  const scene: Scene = { ...sceneAt(history, frame.moment), ships: frame.positions.map(({ ship }) => ship), highlight };

  drawBackground(pen, scene, viewport, isCrowded || marks.pellets.length > CROWD_OBJECTS);
  const { asteria } = marks;
  drawAsteriaGlow(pen, asteria, 3);
  for (const pellet of markPellets(scene, viewport, [asteria], layout.mostFuel)) drawPellet(context, pellet);
  // Among hundreds of pellets, the ships must be what the eye follows.
  if (isCrowded) dimBoard(pen, viewport, COLOURS.ink, 0.3);
  await yieldToOthers?.();
  drawTracks(pen, frame);
  if (frame.hasLanded && !isCrowded) drawActions(pen, layout, actions);
  // A winner's burst is larger than Asteria is at this scale.
  const prize = frame.win ? { ...asteria, radius: WIN_RADIUS_PX } : asteria;
  if (frame.win) {
    drawFleet(context, frame, action);
    dimBoard(pen, viewport, COLOURS.dusk, 0.55);
    drawHighlight(pen, frame.win, { ...marks, asteria: prize, event: prize });
  }
  drawAsteria(pen, prize);
  if (frame.win) drawWinner(context, prize);
  else drawFleet(context, frame, action);
  await yieldToOthers?.();
  drawLabels(context, frame, scene, prize);
  drawAxes(pen, viewport);
  drawHeader(context, scene, highlight ? undefined : titleOf(frame));
  drawTimeline(pen, history, planned);
}

function titleOf({ history, tally, kind, begun, positions }: Frame): Title {
  if (kind === "title") return [REPLAY_WORDS.title, REPLAY_WORDS.summary(tally)];
  const soFar = totalsOf({ ...history, moments: history.moments.slice(0, begun) });
  return kind === "end" ? REPLAY_WORDS.outcome(soFar) : REPLAY_WORDS.progress(soFar, positions.length);
}

function shipRadius({ viewport, isCrowded, namedShips, tally }: ReplayLayout, name: string): number {
  return isCrowded && !namedShips.has(name)
    ? clamp(viewport.cellPx * 0.72, leastShipRadius(tally.ships), 15)
    : clamp(viewport.cellPx * 0.9, 24, 34);
}

/** Every move that the named ships have made, and a tail behind each ship that is moving. */
function drawTracks(pen: Pen, { history, viewport, namedShips, begun, positions, hasLanded }: Frame): void {
  const trace = (from: ShipPosition["from"], to: ShipPosition["to"]): void =>
    traceLine(pen, locate(viewport, from).at, locate(viewport, to).at);
  for (const { actions } of history.moments.slice(0, hasLanded ? begun : begun - 1)) {
    for (const action of actions) {
      if (action.type !== "move" || !namedShips.has(action.shipName)) continue;
      trace(action.from, action.cell);
      stroke(pen, COLOURS.track, 5);
    }
  }
  for (const { ship, from, at } of positions) {
    if (sameCell(from, at) || (hasLanded && namedShips.has(ship.name))) continue;
    trace(from, at);
    stroke(pen, COLOURS.action, namedShips.has(ship.name) ? 7 : 3, namedShips.has(ship.name) ? 1 : 0.6);
  }
}

/** Launches, refuelling and quitting, where they happened. */
function drawActions(pen: Pen, layout: ReplayLayout, actions: readonly Highlight[]): void {
  for (const action of actions.filter(({ type }) => type !== "move" && type !== "mine")) {
    const event = { at: locate(layout.viewport, action.cell).at, radius: shipRadius(layout, action.shipName) };
    if (actions.length === 1) {
      drawHighlight(pen, action, { ...layout.marks, event });
    } else {
      traceCircle(pen, event.at, event.radius * 1.4);
      stroke(pen, action.type === "gather" ? COLOURS.fuel : COLOURS.action, 4);
    }
  }
}

function drawFleet(context: SpriteContext, frame: Frame, action: Highlight | undefined): void {
  const { viewport, namedShips, isCrowded, positions, hasLanded } = frame;
  const isNamed = ({ ship }: ShipPosition): boolean => namedShips.has(ship.name);
  const namedLast = [...positions.filter((position) => !isNamed(position)), ...positions.filter(isNamed)];
  for (const { ship, from, to, at } of namedLast) {
    const isFlying = !sameCell(from, to);
    drawShip(context, {
      at: locate(viewport, at).at,
      radius: shipRadius(frame, ship.name),
      heading: headingBetween(from, isFlying ? to : ASTERIA),
      featured: isCrowded ? namedShips.has(ship.name) : isFlying || action?.shipName === ship.name,
      burning: isFlying && !hasLanded,
    });
  }
}

/** Each label stays above or below what it names, since labels that avoid each other would jump between frames. */
function drawLabels(context: TextContext, frame: Frame, scene: Scene, asteria: Marks["asteria"]): void {
  const { pen } = context;
  const { viewport, namedShips, marks } = frame;
  const taken: Box[] = [];
  const add = (caption: Caption | undefined, side: 1 | -1): void => {
    if (!caption) return;
    const size = labelSize(pen, caption);
    const { at, radius } = caption.anchor;
    const boxOn = (way: number): Box =>
      boxWithin(grow(viewport.plot, -6), { x: at.x, y: at.y + way * (radius + 8 + size.height / 2) }, size);
    const box = [boxOn(side), boxOn(-side)].find(
      (one) => Math.abs(centreOf(one).y - at.y) > radius && !taken.some((other) => overlap(one, other)),
    );
    if (!box) return;
    taken.push(box);
    drawLabel(pen, { ...caption, box });
  };
  if (frame.win) {
    const burst: Disc = { at: asteria.at, radius: asteria.radius * 1.5 };
    add(departureCaption(context, { ...scene, framing: "action" }, { ...marks, asteria, event: asteria }), -1);
    add(asteriaCaption(pen, scene, viewport, burst), 1);
    return;
  }
  for (const name of namedShips.keys()) {
    const position = frame.positions.find(({ ship }) => ship.name === name);
    if (!position) continue;
    const anchor = { at: locate(viewport, position.at).at, radius: shipRadius(frame, name) };
    add(nameCaption(context, position.ship, anchor), -1);
  }
}
