import { fill, traceStar } from "../../art/shapes.js";
import { seededRandom } from "../../game/random.js";
import type { CanvasPen } from "../canvas-pen.js";
import { HEIGHT_PX, WIDTH_PX } from "../theme.js";

const STARS = 260;

/** The same seed gives the same sky, so that a round's pictures look like one place. */
export function drawSky(pen: CanvasPen, seed: string, crowded: boolean): void {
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
