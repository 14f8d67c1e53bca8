import { type Backend, defaultBackend, type Pen } from "./canvas.js";
import { drawHighlight } from "./effects.js";
import { type Frame, frameScene } from "./frame.js";
import { drawAxes, drawGrid, drawStartLine } from "./grid.js";
import { labelScene } from "./labels.js";
import { type Marks, markScene, outward } from "./marks.js";
import { drawHeader, drawLegend } from "./panels.js";
import type { Picture, Scene } from "./scene.js";
import { glow, traceBox } from "./shapes.js";
import { drawSky } from "./sky.js";
import { drawAsteria, drawPellet, drawPinArrow, drawShip } from "./sprites.js";
import { drawTags } from "./tags.js";
import { COLOURS, HEIGHT_PX, WIDTH_PX } from "./theme.js";
import { altText } from "./words.js";

/** Draws the board as a PNG with its alt text. On one backend, the same scene always gives the same bytes. */
export async function renderBoard(scene: Scene, backend?: Backend): Promise<Picture> {
  const { pen, toPng } = (backend ?? (await defaultBackend())).createSurface(WIDTH_PX, HEIGHT_PX);
  const frame = frameScene(scene);
  const marks = markScene(scene, frame);
  pen.lineCap = "round";
  pen.lineJoin = "round";

  drawSky(pen, scene.roundName, marks.pellets.length + marks.ships.length > 150);
  pen.save();
  traceBox(pen, frame.plot);
  pen.clip();
  drawGrid(pen, frame);
  drawStartLine(pen, frame, scene.leastDistance);
  drawObjects(pen, scene, frame, marks);
  pen.restore();
  drawTags(pen, labelScene(pen, scene, frame, marks));
  drawAxes(pen, frame);
  drawHeader(pen, scene);
  drawLegend(pen, scene);
  return { png: await toPng(), alt: altText(scene) };
}

function drawObjects(pen: Pen, { highlight }: Scene, frame: Frame, marks: Marks): void {
  const { asteria } = marks;
  if (asteria.pinned) {
    drawPinArrow(pen, asteria, outward(frame, asteria), COLOURS.gold);
  } else {
    const radii = [1.25, 1.6, 2.1, 2.8].map((share) => asteria.radius * share);
    glow(pen, asteria.at, radii, COLOURS.glow, 0.075);
  }
  if (highlight) drawHighlight(pen, highlight, marks);

  for (const pellet of marks.pellets.filter(({ prize }) => !prize)) drawPellet(pen, pellet);
  for (const pellet of marks.pellets.filter(({ prize }) => prize)) drawPellet(pen, pellet);
  drawAsteria(pen, asteria);

  // The list has the ships that matter most first, and they belong on top.
  for (const mark of marks.ships.toReversed()) {
    if (mark.pinned) drawPinArrow(pen, mark, outward(frame, mark), mark.featured ? COLOURS.action : COLOURS.soft);
    if (mark.featured) glow(pen, mark.at, [mark.radius * 1.15], COLOURS.action, 0.16);
    // A second hull peeks out from behind a ship that has company.
    if (mark.ships.length > 1) {
      const at = { x: mark.at.x + mark.radius * 0.4, y: mark.at.y - mark.radius * 0.4 };
      drawShip(pen, { ...mark, at, radius: mark.radius * 0.85, featured: false });
    }
    drawShip(pen, { ...mark, burning: highlight?.type === "move" && highlight.shipName === mark.ship.name });
  }
}
