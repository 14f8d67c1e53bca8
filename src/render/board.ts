import { sameCell } from "../game/cell.js";
import { type Backend, defaultBackend, type Pen } from "./canvas.js";
import { drawHighlight, drawSight } from "./effects.js";
import { celebrates, type Frame, frameScene } from "./frame.js";
import { polar } from "./geometry.js";
import { drawAxes, drawGrid, drawStartLine } from "./grid.js";
import { type Label, labelScene, pilotsToName } from "./labels.js";
import { letterNames } from "./lettering.js";
import { type Marks, markScene, outward, type ShipMark } from "./marks.js";
import { drawHeader, drawLegend } from "./panels.js";
import { drawLegs, drawStops } from "./route.js";
import type { Picture, Scene } from "./scene.js";
import { fill, glow, traceBox } from "./shapes.js";
import { drawSky } from "./sky.js";
import { drawAsteria, drawPellet, drawPinArrow, drawShip } from "./sprites.js";
import { drawLeaders, drawTag } from "./tags.js";
import { COLOURS, HEIGHT_PX, WIDTH_PX } from "./theme.js";
import { altText } from "./words.js";

/** Draws the board as a PNG with its alt text. On one backend, the same scene always gives the same bytes. */
export async function renderBoard(scene: Scene, backend?: Backend): Promise<Picture> {
  const { pen, toPng } = (backend ?? (await defaultBackend())).createSurface(WIDTH_PX, HEIGHT_PX);
  const frame = frameScene(scene);
  const marks = markScene(scene, frame);
  const scribe = { pen, lettering: await letterNames({ text: [scene.roundName], strong: pilotsToName(scene, marks) }) };
  const labels = labelScene(scribe, scene, frame, marks);

  pen.lineCap = "round";
  pen.lineJoin = "round";

  drawSky(pen, scene.roundName, marks.pellets.length + marks.ships.length > 150);
  pen.save();
  traceBox(pen, frame.plot);
  pen.clip();
  drawGrid(pen, frame);
  if (!scene.route) drawStartLine(pen, frame, scene.leastDistance);
  drawObjects(pen, scene, frame, marks, labels);
  pen.restore();
  for (const label of labels) drawTag(pen, label);
  drawAxes(pen, frame);
  drawHeader(scribe, scene);
  drawLegend(pen, scene);
  return { png: await toPng(), alt: altText(scene) };
}

function drawObjects(pen: Pen, scene: Scene, frame: Frame, marks: Marks, labels: readonly Label[]): void {
  const { highlight } = scene;
  const { asteria } = marks;
  if (asteria.pinned) {
    drawPinArrow(pen, asteria, outward(frame, asteria), COLOURS.gold);
  } else {
    const radii = [1.25, 1.6, 2.1, 2.8].map((share) => asteria.radius * share);
    glow(pen, asteria.at, radii, COLOURS.glow, 0.075);
  }
  // The rest of the board steps back behind a win or a route.
  const celebration = celebrates(scene);
  if (highlight && !celebration) drawHighlight(pen, highlight, marks);
  for (const pellet of marks.pellets.filter(({ prize }) => !prize)) drawPellet(pen, pellet);
  for (const pellet of marks.pellets.filter(({ prize }) => prize)) drawPellet(pen, pellet);
  const veiled = celebration || scene.route !== undefined;
  if (veiled) {
    drawShips(
      pen,
      scene,
      frame,
      marks.ships.filter(({ featured }) => !featured),
    );
    traceBox(pen, frame.plot);
    fill(pen, celebration ? COLOURS.dusk : COLOURS.ink, celebration ? 0.74 : 0.5);
  }
  if (highlight && celebration) drawHighlight(pen, highlight, marks);
  // A leg that vanished behind Asteria would seem to end there.
  const isFlownPast = scene.route?.every(({ cell }) => !sameCell(cell, asteria.cell)) ?? false;
  if (scene.route) {
    if (isFlownPast) drawAsteria(pen, asteria);
    drawLegs(pen, marks.route);
    const refuels = scene.route.filter(({ gatherFuel }) => gatherFuel > 0);
    for (const pellet of marks.pellets) {
      if (refuels.some(({ cell }) => sameCell(cell, pellet.cell))) drawPellet(pen, pellet);
    }
  }
  drawLeaders(pen, labels);
  if (!isFlownPast) drawAsteria(pen, asteria);
  if (marks.sight) drawSight(pen, marks.sight);
  drawShips(
    pen,
    scene,
    frame,
    marks.ships.filter(({ featured }) => featured || !veiled),
  );
  drawStops(pen, marks.route);
  // The winner has left the board, but takes a bow.
  if (celebration)
    drawShip(pen, { at: asteria.at, radius: asteria.radius * 0.68, heading: -1.1, featured: true, burning: true });
}

function drawShips(pen: Pen, { highlight }: Scene, frame: Frame, ships: readonly ShipMark[]): void {
  // The list has the ships that matter most first, and they belong on top.
  for (const mark of ships.toReversed()) {
    if (mark.pinned) drawPinArrow(pen, mark, outward(frame, mark), mark.featured ? COLOURS.action : COLOURS.soft);
    // A second hull peeks out from behind a ship that has company.
    if (mark.ships.length > 1) {
      const at = polar(mark.at, mark.heading + 2, mark.radius * 0.6);
      drawShip(pen, { ...mark, at, radius: mark.radius * 0.8, featured: false });
    }
    drawShip(pen, { ...mark, burning: highlight?.type === "move" && highlight.shipName === mark.ship.name });
  }
}
