// What a still picture and a replay's frame have in common, from the bottom up.
import type { Disc } from "../../art/geometry.js";
import { fill, glow, traceBox } from "../../art/shapes.js";
import type { CanvasPen } from "../canvas-pen.js";
import type { Scene } from "../scene.js";
import { COLOURS } from "../theme.js";
import type { Viewport } from "../viewport.js";
import { drawGrid, drawStartLine } from "./grid.js";
import { drawSky } from "./sky.js";
import { drawShip, type SpriteContext } from "./sprites.js";

/** Among more objects than this, most stars are left out. */
export const CROWD_OBJECTS = 150;
const GLOW_RADII = [1.25, 1.6, 2.1, 2.8];

/** Covers the whole surface. The map is not clipped: the axes, the header and the legend later cover what sticks out. */
export function drawBackground(pen: CanvasPen, scene: Scene, viewport: Viewport, isCrowded: boolean): void {
  drawSky(pen, scene.roundName, isCrowded);
  drawGrid(pen, viewport);
  if (!scene.route) drawStartLine(pen, viewport, scene.leastDistance);
}

/** The light around Asteria. */
export function drawAsteriaGlow(pen: CanvasPen, { at, radius }: Disc, rings = GLOW_RADII.length): void {
  const radii = GLOW_RADII.slice(0, rings).map((share) => radius * share);
  glow(pen, at, radii, COLOURS.glow, 0.075);
}

/** Dims all that is drawn so far. */
export function dimBoard(pen: CanvasPen, { plot }: Viewport, colour: string, opacity: number): void {
  traceBox(pen, plot);
  fill(pen, colour, opacity);
}

/** Draws the winning ship on Asteria, although it has left the board. */
export function drawWinner(context: SpriteContext, { at, radius }: Disc): void {
  drawShip(context, { at, radius: radius * 0.68, heading: -1.1, featured: true, burning: true });
}
