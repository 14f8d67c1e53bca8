// What a still picture and a replay's frame have in common, from the bottom up.
import type { Disc } from "../art/geometry.js";
import { fill, glow, traceBox } from "../art/shapes.js";
import type { Pen } from "./canvas.js";
import type { Frame } from "./frame.js";
import { drawGrid, drawStartLine } from "./grid.js";
import type { Scene } from "./scene.js";
import { drawSky } from "./sky.js";
import { type Brush, drawShip } from "./sprites.js";
import { COLOURS } from "./theme.js";

/** Among more objects than this, most stars are left out. */
export const CROWD_OBJECTS = 150;
const AURA_RADII = [1.25, 1.6, 2.1, 2.8];

/** Covers the whole surface. The map is not clipped: the axes, the header and the legend later cover what sticks out. */
export function drawGround(pen: Pen, scene: Scene, frame: Frame, isCrowded: boolean): void {
  drawSky(pen, scene.roundName, isCrowded);
  drawGrid(pen, frame);
  if (!scene.route) drawStartLine(pen, frame, scene.leastDistance);
}

/** The light around Asteria. */
export function drawAura(pen: Pen, { at, radius }: Disc, rings = AURA_RADII.length): void {
  const radii = AURA_RADII.slice(0, rings).map((share) => radius * share);
  glow(pen, at, radii, COLOURS.glow, 0.075);
}

/** Makes all that is drawn so far step back. */
export function drawVeil(pen: Pen, { plot }: Frame, colour: string, opacity: number): void {
  traceBox(pen, plot);
  fill(pen, colour, opacity);
}

/** The winner has left the board, but takes a bow. */
export function drawWinner(brush: Brush, { at, radius }: Disc): void {
  drawShip(brush, { at, radius: radius * 0.68, heading: -1.1, featured: true, burning: true });
}
