import { drawAsteria } from "../../art/draw-objects.js";
import { polar } from "../../art/geometry.js";
import type { SpriteContext } from "../../art/sprite-cache.js";
import { sameCell } from "../../game/cell.js";
import { defaultResources, type PictureContext, type RenderResources } from "../canvas/drawing-resources.js";
import { labelScene, pilotsToName } from "../labels/choose-labels.js";
import { drawLabel, drawLeaderLines } from "../labels/draw-labels.js";
import type { PlacedLabel } from "../labels/label-text.js";
import {
  CROWD_OBJECTS,
  dimBoard,
  drawAsteriaGlow,
  drawBackground,
  drawWinner,
} from "../layers/background-and-win-layers.js";
import { drawAxes } from "../layers/grid.js";
import { drawHeader, drawLegend } from "../layers/header-and-legend.js";
import { drawCrosshair, drawHighlight } from "../layers/highlights.js";
import { HUGE_FLEET_SHIPS, type Marks, markScene, type ShipMark } from "../layers/object-positions-and-sizes.js";
import { drawLegs, drawStops } from "../layers/route.js";
import { drawPellet, drawPinArrow, drawShip } from "../layers/sprites.js";
import { altText } from "../picture-and-alt-text.js";
import { COLOURS } from "../picture-dimensions.js";
import type { Picture, Scene } from "../scene-types.js";
import { type NameLookup, prepareNames } from "../text/drawable-names.js";
import { isWinCloseUp, type Viewport, viewportOf } from "../viewport.js";

const MOST_PNG_BYTES = 300_000;

/** A scene with its objects placed and its fonts loaded, so that it can be drawn synchronously. */
export interface PreparedScene {
  readonly scene: Scene;
  readonly viewport: Viewport;
  readonly marks: Marks;
  readonly nameLookup: NameLookup;
}

/**
 * Draws the board as a PNG with its alt text, on the caller's thread. On one backend, the same scene always gives the
 * same bytes.
 */
export async function renderBoard(scene: Scene, resources?: RenderResources): Promise<Picture> {
  const { board, png } = resources ?? (await defaultResources());
  const prepared = await prepareScene(scene);
  drawBoard(board.begin(prepared.nameLookup), prepared);
  // With a huge fleet the PNG is always near the size limit. Compressing it twice would slow every reply.
  const mostBytes = scene.ships.length > HUGE_FLEET_SHIPS ? Infinity : MOST_PNG_BYTES;
  return { png: png.encode(board.surface.pixels(), mostBytes), alt: altText(scene) };
}

export async function prepareScene(scene: Scene): Promise<PreparedScene> {
  const viewport = viewportOf(scene);
  const marks = markScene(scene, viewport);
  const nameLookup = await prepareNames({ text: [scene.roundName], strong: pilotsToName(scene, marks) });
  return { scene, viewport, marks, nameLookup };
}

export function drawBoard(context: PictureContext, prepared: PreparedScene): void {
  const { pen } = context;
  const { scene, viewport, marks } = prepared;
  const labels = labelScene(context, scene, viewport, marks);
  drawBackground(pen, scene, viewport, marks.pellets.length + marks.ships.length > CROWD_OBJECTS);
  drawObjects(context, prepared, labels);
  for (const label of labels) drawLabel(pen, label);
  drawAxes(pen, viewport);
  drawHeader(context, scene);
  drawLegend(context, scene);
}

function drawObjects(context: PictureContext, prepared: PreparedScene, labels: readonly PlacedLabel[]): void {
  const { pen } = context;
  const { scene, viewport, marks } = prepared;
  const { highlight } = scene;
  const { asteria } = marks;
  if (asteria.pinned) drawPinArrow(pen, asteria, viewport.plot, COLOURS.gold);
  else drawAsteriaGlow(pen, asteria);
  // Behind a win or a route, the rest of the board is dimmed.
  const celebration = isWinCloseUp(scene);
  if (highlight && !celebration) drawHighlight(pen, highlight, marks);
  for (const pellet of marks.pellets.filter(({ prize }) => !prize)) drawPellet(context, pellet);
  for (const pellet of marks.pellets.filter(({ prize }) => prize)) drawPellet(context, pellet);
  const isDimmed = celebration || scene.route !== undefined;
  if (isDimmed) {
    drawShips(context, prepared, ({ featured }) => !featured);
    dimBoard(pen, viewport, celebration ? COLOURS.dusk : COLOURS.ink, celebration ? 0.74 : 0.5);
  }
  if (highlight && celebration) drawHighlight(pen, highlight, marks);
  // A leg that vanished behind Asteria would seem to end there.
  const isFlownPast = scene.route?.every(({ cell }) => !sameCell(cell, asteria.cell)) ?? false;
  if (scene.route) {
    if (isFlownPast) drawAsteria(pen, asteria);
    drawLegs(pen, marks.route);
    const refuels = scene.route.filter(({ gatherFuel }) => gatherFuel > 0);
    for (const pellet of marks.pellets) {
      if (refuels.some(({ cell }) => sameCell(cell, pellet.cell))) drawPellet(context, pellet);
    }
  }
  drawLeaderLines(pen, labels);
  if (!isFlownPast) drawAsteria(pen, asteria);
  if (marks.crosshair) drawCrosshair(pen, marks.crosshair);
  drawShips(context, prepared, ({ featured }) => featured || !isDimmed);
  drawStops(pen, marks.route);
  if (celebration) drawWinner(context, asteria);
}

function drawShips(context: SpriteContext, prepared: PreparedScene, isDue: (mark: ShipMark) => boolean): void {
  const { scene, viewport, marks } = prepared;
  const mover = scene.highlight?.type === "move" ? scene.highlight.shipName : undefined;
  // The list has the ships that matter most first, and they belong on top.
  for (const mark of marks.ships.filter(isDue).reverse()) {
    const { at, radius, heading, featured } = mark;
    if (mark.pinned) drawPinArrow(context.pen, mark, viewport.plot, featured ? COLOURS.action : COLOURS.soft);
    // A second ship is drawn behind the first when several share the cell.
    if (mark.ships.length > 1) {
      const behind = polar(at, heading + 2, radius * 0.6);
      drawShip(context, { at: behind, radius: radius * 0.8, heading, featured: false, burning: false });
    }
    drawShip(context, { at, radius, heading, featured, burning: mark.ship.name === mover });
  }
}
