// What a still picture and a replay's frame have in common, from the bottom up.

import { fill, glow, type Pen, traceBox, traceStar } from "../../art/canvas-shapes.js";
import type { Disc } from "../../art/geometry.js";
import { drawGrid, type Viewport } from "../../art/grid.js";
import type { SpriteContext } from "../../art/sprite-cache.js";
import { seededRandom } from "../../game/random.js";
import { COLOURS, HEIGHT_PX, WIDTH_PX } from "../picture-dimensions.js";
import type { Scene } from "../scene-types.js";
import { drawStartLine, PICTURE_GRID } from "./grid.js";
import { drawShip } from "./sprites.js";

/** Among more objects than this, most stars are left out. */
export const CROWD_OBJECTS = 150;
const STARS = 260;
const GLOW_RADII = [1.25, 1.6, 2.1, 2.8];

/** Covers the whole surface. The map is not clipped: the axes, the header and the legend later cover what sticks out. */
export function drawBackground(pen: Pen, scene: Scene, viewport: Viewport, isCrowded: boolean): void {
  drawSky(pen, scene.roundName, isCrowded);
  drawGrid(pen, viewport, PICTURE_GRID);
  if (!scene.route) drawStartLine(pen, viewport, scene.leastDistance);
}

/** The same seed gives the same sky, so that a round's pictures look like one place. */
export function drawSky(pen: Pen, seed: string, crowded: boolean): void {
  const random = seededRandom(seed);
  // On a scaled surface the rows meet inside pixels, where the picture before would show through.
  pen.fillStyle = "#101032";
  pen.fillRect(0, 0, WIDTH_PX, HEIGHT_PX);
  // Whole rows of one colour cost a PNG next to nothing.
  for (let y = 0; y < HEIGHT_PX; y += 20) {
    const depth = y / HEIGHT_PX;
    pen.fillStyle = `rgb(${Math.round(9 + 15 * depth)}, ${Math.round(15 + 1 * depth)}, ${Math.round(42 + 16 * depth)})`;
    pen.fillRect(0, y, WIDTH_PX, 20);
  }
  // Stars stay small, square and dim, so that none is taken for a pellet.
  for (let star = 0; star < (crowded ? STARS / 3 : STARS); star++) {
    const at = { x: Math.floor(random() * WIDTH_PX), y: Math.floor(random() * HEIGHT_PX) };
    const brightness = random();
    if (brightness > 0.955 && !crowded) {
      traceStar(pen, at, 9, 4, 0.2);
      fill(pen, "#c9d0ff", 0.6);
    } else {
      const sizePx = brightness > 0.7 ? 3 : 2;
      pen.fillStyle = brightness > 0.4 ? "#8d95cc" : "#565e99";
      pen.fillRect(at.x, at.y, sizePx, sizePx);
    }
  }
}

/** The light around Asteria. */
export function drawAsteriaGlow(pen: Pen, { at, radius }: Disc, rings = GLOW_RADII.length): void {
  const radii = GLOW_RADII.slice(0, rings).map((share) => radius * share);
  glow(pen, at, radii, COLOURS.glow, 0.075);
}

/** Dims all that is drawn so far. */
export function dimBoard(pen: Pen, { plot }: Viewport, colour: string, opacity: number): void {
  traceBox(pen, plot);
  fill(pen, colour, opacity);
}

/** Draws the winning ship on Asteria, although it has left the board. */
export function drawWinner(context: SpriteContext, { at, radius }: Disc): void {
  drawShip(context, { at, radius: radius * 0.68, heading: -1.1, featured: true, burning: true });
}
