import { drawAsteria } from "../art/figures.js";
import { polar } from "../art/geometry.js";
import { sameCell } from "../game/cell.js";
import { defaultKit, type Kit, type Painter } from "./easel.js";
import { drawHighlight, drawSight } from "./effects.js";
import { celebrates, type Frame, frameScene } from "./frame.js";
import { drawAxes } from "./grid.js";
import { type Label, labelScene, pilotsToName } from "./labels/labels.js";
import { drawLeaders, drawTag } from "./labels/tags.js";
import { CROWD_OBJECTS, drawAura, drawGround, drawVeil, drawWinner } from "./layers.js";
import { HUGE_FLEET_SHIPS, type Marks, markScene, outward, type ShipMark } from "./marks.js";
import { drawHeader, drawLegend } from "./panels.js";
import { drawLegs, drawStops } from "./route.js";
import type { Picture, Scene } from "./scene.js";
import { type Brush, drawPellet, drawPinArrow, drawShip } from "./sprites.js";
import { type Lettering, letterNames } from "./text/lettering.js";
import { COLOURS } from "./theme.js";
import { altText } from "./words.js";

const MOST_PNG_BYTES = 300_000;

/** A scene with its objects in their places and its fonts read, so that it can be drawn without waiting. */
export interface Sketch {
  readonly scene: Scene;
  readonly frame: Frame;
  readonly marks: Marks;
  readonly lettering: Lettering;
}

/**
 * Draws the board as a PNG with its alt text, on the caller's thread. On one backend, the same scene always gives the
 * same bytes.
 */
export async function renderBoard(scene: Scene, kit?: Kit): Promise<Picture> {
  const { board, png } = kit ?? (await defaultKit());
  const sketch = await sketchBoard(scene);
  paintBoard(board.begin(sketch.lettering), sketch);
  // A huge fleet is near the limit every time, and its players are better served by speed.
  const mostBytes = scene.ships.length > HUGE_FLEET_SHIPS ? Infinity : MOST_PNG_BYTES;
  return { png: png.encode(board.surface.pixels(), mostBytes), alt: altText(scene) };
}

export async function sketchBoard(scene: Scene): Promise<Sketch> {
  const frame = frameScene(scene);
  const marks = markScene(scene, frame);
  const lettering = await letterNames({ text: [scene.roundName], strong: pilotsToName(scene, marks) });
  return { scene, frame, marks, lettering };
}

export function paintBoard(painter: Painter, sketch: Sketch): void {
  const { pen } = painter;
  const { scene, frame, marks } = sketch;
  const labels = labelScene(painter, scene, frame, marks);
  drawGround(pen, scene, frame, marks.pellets.length + marks.ships.length > CROWD_OBJECTS);
  drawObjects(painter, sketch, labels);
  for (const label of labels) drawTag(pen, label);
  drawAxes(pen, frame);
  drawHeader(painter, scene);
  drawLegend(painter, scene);
}

function drawObjects(painter: Painter, sketch: Sketch, labels: readonly Label[]): void {
  const { pen } = painter;
  const { scene, frame, marks } = sketch;
  const { highlight } = scene;
  const { asteria } = marks;
  if (asteria.pinned) drawPinArrow(pen, asteria, outward(frame, asteria), COLOURS.gold);
  else drawAura(pen, asteria);
  // The rest of the board steps back behind a win or a route.
  const celebration = celebrates(scene);
  if (highlight && !celebration) drawHighlight(pen, highlight, marks);
  for (const pellet of marks.pellets.filter(({ prize }) => !prize)) drawPellet(painter, pellet);
  for (const pellet of marks.pellets.filter(({ prize }) => prize)) drawPellet(painter, pellet);
  const veiled = celebration || scene.route !== undefined;
  if (veiled) {
    drawShips(painter, sketch, ({ featured }) => !featured);
    drawVeil(pen, frame, celebration ? COLOURS.dusk : COLOURS.ink, celebration ? 0.74 : 0.5);
  }
  if (highlight && celebration) drawHighlight(pen, highlight, marks);
  // A leg that vanished behind Asteria would seem to end there.
  const isFlownPast = scene.route?.every(({ cell }) => !sameCell(cell, asteria.cell)) ?? false;
  if (scene.route) {
    if (isFlownPast) drawAsteria(pen, asteria);
    drawLegs(pen, marks.route);
    const refuels = scene.route.filter(({ gatherFuel }) => gatherFuel > 0);
    for (const pellet of marks.pellets) {
      if (refuels.some(({ cell }) => sameCell(cell, pellet.cell))) drawPellet(painter, pellet);
    }
  }
  drawLeaders(pen, labels);
  if (!isFlownPast) drawAsteria(pen, asteria);
  if (marks.sight) drawSight(pen, marks.sight);
  drawShips(painter, sketch, ({ featured }) => featured || !veiled);
  drawStops(pen, marks.route);
  if (celebration) drawWinner(painter, asteria);
}

function drawShips(brush: Brush, { scene, frame, marks }: Sketch, isDue: (mark: ShipMark) => boolean): void {
  const mover = scene.highlight?.type === "move" ? scene.highlight.shipName : undefined;
  // The list has the ships that matter most first, and they belong on top.
  for (const mark of marks.ships.filter(isDue).reverse()) {
    const { at, radius, heading, featured } = mark;
    if (mark.pinned) drawPinArrow(brush.pen, mark, outward(frame, mark), featured ? COLOURS.action : COLOURS.soft);
    // A second hull peeks out from behind a ship that has company.
    if (mark.ships.length > 1) {
      const behind = polar(at, heading + 2, radius * 0.6);
      drawShip(brush, { at: behind, radius: radius * 0.8, heading, featured: false, burning: false });
    }
    drawShip(brush, { at, radius, heading, featured, burning: mark.ship.name === mover });
  }
}
