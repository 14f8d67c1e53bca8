import { createCanvas, loadImage } from "@napi-rs/canvas";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ASTERIA, type Cell } from "../../src/game/cell.js";
import { renderBoard } from "../../src/render/board.js";
import { type Backend, chooseBackend, loadNapiCanvas, loadNodeCanvas } from "../../src/render/canvas.js";
import { frameScene, project } from "../../src/render/frame.js";
import type { Scene } from "../../src/render/scene.js";
import { COLOURS } from "../../src/render/theme.js";
import { anyScene } from "./arbitraries.js";
import { AWKWARD, crowd, EMPTY, FIRST_GAME, MANY_PELLETS, pellet, realPellets, ship } from "./scenes.js";

const MOST_BYTES = 300_000;
const nodeCanvas = await loadNodeCanvas().catch(() => undefined);
const napiCanvas = await loadNapiCanvas();

describe.for([
  { name: "node-canvas", backend: nodeCanvas },
  { name: "@napi-rs/canvas", backend: napiCanvas },
])("the picture drawn with $name", ({ backend }) => {
  const test = it.skipIf(!backend);

  async function coloursAt(scene: Scene, cells: readonly Cell[]): Promise<string[]> {
    const image = await loadImage((await renderBoard(scene, backend)).png);
    const context = createCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    return cells.map((cell) => {
      const { x, y } = project(frameScene(scene), cell);
      return `#${Buffer.from(context.getImageData(Math.round(x), Math.round(y), 1, 1).data.slice(0, 3)).toString("hex")}`;
    });
  }

  async function expectSmall(scene: Scene): Promise<void> {
    const mined: Scene = { ...scene, ships: scene.ships.slice(1), highlight: FIRST_GAME.mine.highlight };
    // Half zoomed out, the most objects are drawn in detail.
    const stretched: Scene = { ...scene, ships: [...scene.ships, ship(200, 3, -12, 3)], ownShipName: "SHIP200" };
    for (const shown of [scene, mined, stretched]) {
      for (const framing of ["all", "action"] as const) {
        expect((await renderBoard({ ...shown, framing }, backend)).png.length).toBeLessThan(MOST_BYTES);
      }
    }
  }

  test("is a PNG of 1080 by 1200 pixels with alt text", async () => {
    const { png, alt } = await renderBoard(EMPTY, backend);
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(["PNG", 1080, 1200]);
    expect(alt).toContain("500 ADA");
  });

  test("shows Asteria, fuel, a prize and a ship on their cells, and an empty pellet hollow", async () => {
    const things = [pellet(5, -2, 120), pellet(-8, 3, 80, true), ship(0, 10, 5, 30), pellet(-3, -9, 0)] as const;
    const [fuel, prize, rocket, empty] = things;
    const scene = { ...EMPTY, pellets: [fuel, prize, empty], ships: [rocket] };
    const colours = await coloursAt(scene, [ASTERIA, ...things.map(({ cell }) => cell)]);
    expect(colours.slice(0, 3)).toEqual([COLOURS.gold, COLOURS.fuel, COLOURS.prize]);
    expect(colours[3]).toMatch(/^#([c-f].){3}$/);
    expect(colours[4]).toMatch(/^#([0-6].){3}$/);
  });

  test("shows the trail along the last move, and only then", async () => {
    const onTheWay = [{ x: 8.75, y: 3.25 }];
    expect(await coloursAt(FIRST_GAME.move, onTheWay)).toEqual([COLOURS.action]);
    expect(await coloursAt(FIRST_GAME.gather, onTheWay)).not.toEqual([COLOURS.action]);
  });

  test("is the same, byte for byte, when drawn again or alongside others", async () => {
    const scenes = [FIRST_GAME.mine, AWKWARD, FIRST_GAME.mine];
    const [first, other, again] = await Promise.all(scenes.map((scene) => renderBoard(scene, backend)));
    expect(first?.png.equals(again?.png ?? Buffer.of())).toBe(true);
    expect(first?.png.equals(other?.png ?? Buffer.of())).toBe(false);
  });

  test("shows the ship's name in place of one that the fonts lack", async () => {
    const draw = (name?: string) => renderBoard({ ...EMPTY, ships: [ship(0, 10, 5, 30, name)] }, backend);
    expect((await draw("မောင်မောင်")).png.equals((await draw()).png)).toBe(true);
  });

  test("draws an emoji in its own colours, in the header as on the map", async () => {
    const reds = async (scene: Scene): Promise<number> => {
      const image = await loadImage((await renderBoard(scene, backend)).png);
      const context = createCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
      // Twemoji's red, #dd2e44.
      return pixels.filter((pixel) => pixel === 0xff442edd).length;
    };
    expect(await reds({ ...EMPTY, ships: [ship(0, 10, 5, 30, "Bo")] })).toBe(0);
    expect(await reds({ ...EMPTY, ships: [ship(0, 10, 5, 30, "Bo 🟥")] })).toBeGreaterThan(600);
    expect(await reds({ ...EMPTY, roundName: "🟥" })).toBeGreaterThan(600);
  });

  test("draws each script differently, where empty boxes would all be alike", async () => {
    const names = ["张伟", "王芳", "さく", "민준", "نو", "דן", "कम", "นก", undefined];
    const pictures = await Promise.all(
      names.map((name) => renderBoard({ ...EMPTY, ships: [ship(0, 10, 5, 30, name)] }, backend)),
    );
    expect(new Set(pictures.map(({ png }) => png.toString("base64"))).size).toBe(names.length);
  });

  test("stays under 300 KB with 200 ships and 849 pellets", () => expectSmall(crowd(MANY_PELLETS, "all")));

  test("stays under 300 KB with 200 ships on TxPipe's board", async ({ skip }) => {
    await expectSmall(crowd(realPellets() ?? skip("../shared/data/asteria-pellets.csv is absent"), "all"));
  });

  test("can be drawn for any names and any coordinates", async () => {
    await fc.assert(
      fc.asyncProperty(anyScene, async (scene) => {
        expect((await renderBoard(scene, backend)).png.length).toBeLessThan(MOST_BYTES);
      }),
      { seed: 8, numRuns: 15 },
    );
  });
});

describe("choosing a backend", () => {
  it("prefers node-canvas", async ({ skip }) => {
    if (!nodeCanvas) skip("the optional package canvas is not installed");
    expect((await chooseBackend()).name).toBe("canvas");
  });

  it("turns to @napi-rs/canvas when node-canvas fails to load", async () => {
    const broken = (): Promise<Backend> => Promise.reject(new Error("libcairo.so.2: cannot open shared object file"));
    expect((await chooseBackend(broken)).name).toBe("@napi-rs/canvas");
  });
});
