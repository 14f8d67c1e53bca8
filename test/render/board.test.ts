import { crc32 } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ASTERIA, type Cell } from "../../src/game/cell.js";
import { renderBoard } from "../../src/render/board/render-board.js";
import { type Backend, chooseBackend } from "../../src/render/canvas/backend.js";
import { defaultResources } from "../../src/render/canvas/drawing-resources.js";
import { COLOURS } from "../../src/render/picture-dimensions.js";
import type { Scene } from "../../src/render/scene-types.js";
import { project, viewportOf } from "../../src/render/viewport.js";
import { anyScene } from "./arbitraries.js";
import { BACKENDS, decode, rgbaOf } from "./canvas-backends.js";
import { AWKWARD, crowd, EMPTY, FIRST_GAME, MANY_PELLETS, pellet, realPellets, ship } from "./scenes.js";
import { redraw } from "./unoptimised-drawing.js";

const MOST_BYTES = 300_000;
describe.for(BACKENDS)("the picture drawn with $name", ({ resources }) => {
  const test = it.skipIf(!resources);

  async function coloursAt(scene: Scene, cells: readonly Cell[]): Promise<string[]> {
    const pixels = await decode((await renderBoard(scene, resources)).png);
    return cells.map((cell) => {
      const { x, y } = project(viewportOf(scene), cell);
      const at = 4 * (Math.round(y) * 1080 + Math.round(x));
      return `#${pixels.toString("hex", at, at + 3)}`;
    });
  }

  async function expectSmall(scene: Scene): Promise<void> {
    const mined: Scene = { ...scene, ships: scene.ships.slice(1), highlight: FIRST_GAME.mine.highlight };
    // Half zoomed out, the most objects are drawn in detail.
    const stretched: Scene = { ...scene, ships: [...scene.ships, ship(200, 3, -12, 3)], ownShipName: "SHIP200" };
    for (const shown of [scene, mined, stretched]) {
      for (const framing of ["all", "action"] as const) {
        expect((await renderBoard({ ...shown, framing }, resources)).png.length).toBeLessThan(MOST_BYTES);
      }
    }
  }

  test("is a PNG of 1080 by 1200 pixels with alt text", async () => {
    const { png, alt } = await renderBoard(EMPTY, resources);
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

  test("holds exactly the canvas's pixels, and every chunk's checksum is right", async () => {
    const { png } = await renderBoard(AWKWARD, resources);
    const drawn = rgbaOf(resources.board.surface.pixels());
    expect((await decode(png)).equals(drawn)).toBe(true);
    const types: string[] = [];
    for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
      const end = at + 8 + png.readUInt32BE(at);
      expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(at + 4, end)));
      types.push(png.toString("latin1", at + 4, at + 8));
    }
    expect(types).toEqual(["IHDR", "IDAT", "IEND"]);
  });

  test.for(["all", "action"] as const)(
    "looks as if it were drawn afresh with no cached sprites, framing %s",
    async (framing) => {
      await renderBoard(FIRST_GAME.mine, resources);
      const scene = crowd(MANY_PELLETS, framing);
      const stamped = await decode((await renderBoard(scene, resources)).png);
      const traced = rgbaOf((await redraw(scene, resources.backend)).pixels());
      // An edge may be smoothed a little differently.
      let apart = 0;
      for (let at = 0; at < traced.length; at++) if (Math.abs(traced[at] - stamped[at]) > 64) apart++;
      expect(apart).toBeLessThan(30);
    },
  );

  test("shows the trail along the last move, and only then", async () => {
    const onTheWay = [{ x: 8.75, y: 3.25 }];
    expect(await coloursAt(FIRST_GAME.move, onTheWay)).toEqual([COLOURS.action]);
    expect(await coloursAt(FIRST_GAME.gather, onTheWay)).not.toEqual([COLOURS.action]);
  });

  test("is the same, byte for byte, when drawn again or alongside others", async () => {
    const scenes = [FIRST_GAME.mine, AWKWARD, FIRST_GAME.mine];
    const [first, other, again] = await Promise.all(scenes.map((scene) => renderBoard(scene, resources)));
    expect(first?.png.equals(again?.png ?? Buffer.of())).toBe(true);
    expect(first?.png.equals(other?.png ?? Buffer.of())).toBe(false);
  });

  test("shows the ship's name in place of one that the fonts lack", async () => {
    const draw = (name?: string) => renderBoard({ ...EMPTY, ships: [ship(0, 10, 5, 30, name)] }, resources);
    expect((await draw("မောင်မောင်")).png.equals((await draw()).png)).toBe(true);
  });

  test("draws an emoji in its own colours, in the header as on the map", async () => {
    const reds = async (scene: Scene): Promise<number> => {
      const pixels = new Uint32Array((await decode((await renderBoard(scene, resources)).png)).buffer);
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
      names.map((name) => renderBoard({ ...EMPTY, ships: [ship(0, 10, 5, 30, name)] }, resources)),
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
        expect((await renderBoard(scene, resources)).png.length).toBeLessThan(MOST_BYTES);
      }),
      { seed: 8, numRuns: 15 },
    );
  });
});

describe("choosing a backend", () => {
  it("prefers node-canvas", async ({ skip }) => {
    await import("canvas").catch(() => skip("the optional package canvas is not installed"));
    expect((await defaultResources()).backend.name).toBe("canvas");
  });

  it("turns to @napi-rs/canvas when node-canvas fails to load", async () => {
    const broken = (): Promise<Backend> => Promise.reject(new Error("libcairo.so.2: cannot open shared object file"));
    expect((await chooseBackend(broken)).name).toBe("@napi-rs/canvas");
  });
});
