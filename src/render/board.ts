import { formatAda } from "../game/money.js";
import { type Backend, defaultBackend } from "./canvas.js";
import type { Picture, Scene } from "./scene.js";

/** Draws the board as a PNG with its alt text. */
export async function renderBoard(scene: Scene, backend?: Backend): Promise<Picture> {
  const { pen, toPng } = (backend ?? (await defaultBackend())).createSurface(1080, 1080);
  pen.fillStyle = "#0a0e24";
  pen.fillRect(0, 0, 1080, 1080);
  const layers = [
    { colour: "#4fdcf0", things: scene.pellets },
    { colour: "#ffc93c", things: [{ cell: { x: 0, y: 0 } }] },
    { colour: "#ffffff", things: scene.ships },
  ];
  for (const { colour, things } of layers) {
    pen.fillStyle = colour;
    for (const { cell } of things) pen.fillRect(532 + cell.x * 20, 532 - cell.y * 20, 16, 16);
  }
  return { png: await toPng(), alt: `Asteria holds ${formatAda(scene.potLovelace)} ADA.` };
}
