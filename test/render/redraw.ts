import { paintBoard, sketchBoard } from "../../src/render/board.js";
import type { Backend, Surface } from "../../src/render/canvas.js";
import { Easel } from "../../src/render/easel.js";
import type { Scene } from "../../src/render/scene.js";
import { drawAt } from "../../src/render/sprites.js";

/** The scene drawn the plain way: on a new canvas, with every object traced by itself. */
export async function redraw(scene: Scene, backend: Backend): Promise<Surface> {
  const [easel, sketch] = [new Easel(backend, 1), await sketchBoard(scene)];
  const painter = easel.begin(sketch.lettering);
  paintBoard({ ...painter, stamps: { put: ({ draw }, at) => drawAt(painter.pen, at, draw) } }, sketch);
  return easel.surface;
}
