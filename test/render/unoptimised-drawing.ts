import { drawBoard, prepareScene } from "../../src/render/board/render-board.js";
import type { Backend, Surface } from "../../src/render/canvas/backend.js";
import { ScaledSurface } from "../../src/render/canvas/drawing-resources.js";
import { drawAt } from "../../src/render/layers/sprites.js";
import type { Scene } from "../../src/render/scene-types.js";

/** The scene drawn the plain way: on a new canvas, with every object traced by itself. */
export async function redraw(scene: Scene, backend: Backend): Promise<Surface> {
  const [canvas, prepared] = [new ScaledSurface(backend, 1), await prepareScene(scene)];
  const context = canvas.begin(prepared.nameLookup);
  drawBoard({ ...context, spriteCache: { put: ({ draw }, at) => drawAt(context.pen, at, draw) } }, prepared);
  return canvas.surface;
}
