import fc from "fast-check";
import { GifReader } from "omggif";
import { describe, expect, it } from "vitest";
import { seededRandom } from "../../src/game/random.js";
import { ScaledSurface } from "../../src/render/canvas/drawing-resources.js";
import { replayAltText } from "../../src/render/replay/captions-and-alt-text.js";
import { drawFrame, replayLayoutOf } from "../../src/render/replay/draw-frame.js";
import { GifWriter } from "../../src/render/replay/gif-writer.js";
import { MOST_FRAMES, planFrames } from "../../src/render/replay/plan-frames.js";
import { MOST_REPLAY_BYTES, renderReplay } from "../../src/render/replay/render-replay.js";
import { prepareNames } from "../../src/render/text/drawable-names.js";
import { locate } from "../../src/render/viewport.js";
import { anyScene } from "./arbitraries.js";
import { BACKENDS, rgbaOf } from "./canvas-backends.js";
import { race } from "./sample-histories.js";
import { crowd, EMPTY, MANY_PELLETS, PRACTICE, pellet, ship } from "./scenes.js";

/** Maya launches, flies to the pellet, gathers, flies on and mines. */
const SOLO = race({ ...EMPTY, pellets: [pellet(5, -2, 120)], ships: [ship(0, 10, -6, 9, "Maya 星")] }, 9, 9);
const GRAND = race(crowd(MANY_PELLETS, "all"), 3000, 5);

/** Each frame as a viewer sees it. The pixels are reused, so look before asking for the next. */
function* framesOf(gif: Buffer): Generator<Uint8Array> {
  const reader = new GifReader(gif);
  const pixels = new Uint8Array(reader.width * reader.height * 4);
  for (let frame = 0; frame < reader.numFrames(); frame++) {
    reader.decodeAndBlitFrameRGBA(frame, pixels);
    yield pixels;
  }
}

describe.for(BACKENDS)("a replay drawn with $name", ({ resources }) => {
  it.skipIf(!resources)("loops, shows the ship on its way, and ends with no trace of earlier frames", async () => {
    const { gif } = await renderReplay(SOLO, { resources });
    const reader = new GifReader(gif);
    const [frames, layout] = [planFrames(SOLO), replayLayoutOf(SOLO)];
    expect([reader.width, reader.height, reader.loopCount(), reader.numFrames()]).toEqual([720, 800, 0, frames.length]);

    const isLight = (pixels: Uint8Array, x: number, y: number): boolean => {
      const { at } = locate(layout.viewport, { x, y });
      return pixels[4 * (Math.round((at.y * 2) / 3) * 720 + Math.round((at.x * 2) / 3)) + 2] > 200;
    };
    const firstSeen = { start: -1, halfway: -1 };
    let [index, last] = [0, new Uint8Array()];
    for (last of framesOf(gif)) {
      if (firstSeen.start < 0 && isLight(last, 10, -6)) firstSeen.start = index;
      if (firstSeen.halfway < 0 && isLight(last, 7.5, -4)) firstSeen.halfway = index;
      index++;
    }
    expect(firstSeen.start).toBe(1);
    expect(firstSeen.halfway).toBeGreaterThan(3);

    const fresh = new ScaledSurface(resources.backend, 2 / 3);
    await drawFrame(fresh.begin(await prepareNames({ text: [], strong: [] })), layout, frames[frames.length - 1]);
    // The palette may miss the odd pixel on an edge.
    expect(rgbaOf(fresh.surface.pixels()).filter((value, at) => Math.abs(value - last[at]) > 40).length).toBeLessThan(
      10,
    );
  });
});

describe("a replay", () => {
  it("tells the round in its alt text", () => {
    expect(replayAltText(SOLO)).toBe(
      "Animated map of Practice round (play money): 1 ship, 2 moves and 1 refuelling stop in 3 min. " +
        "Maya 星 mined 50 ADA. It ends with 450 ADA in the pot and 0 ships on the board.",
    );
  });

  it("has a bounded number of frames and a bounded length, however long the round", () => {
    const ships = Array.from({ length: 12 }, (_, number) => ship(number, 14 - number, number + 3, 9));
    for (const turns of [1, 2, 7, 23, 49, 50, 51, 99, 500]) {
      const frames = planFrames(race({ ...PRACTICE, ships }, turns, 9));
      expect(frames.length).toBeLessThanOrEqual(MOST_FRAMES);
      expect(frames.reduce((sum, { delayMs }) => sum + delayMs, 0)).toBeLessThan(30_000);
    }
  });

  it("of 200 ships, 849 pellets and 3,000 events is whole, within its limits, and lets other work run", async () => {
    let turns = 0;
    let ticking = setImmediate(function tick() {
      turns++;
      ticking = setImmediate(tick);
    });
    const { gif, alt } = await renderReplay(GRAND).finally(() => clearImmediate(ticking));
    const frames = new GifReader(gif).numFrames();
    expect(frames).toBe(planFrames(GRAND).length);
    expect(gif.length).toBeLessThan(MOST_REPLAY_BYTES);
    expect(turns).toBeGreaterThanOrEqual(4 * frames);
    expect(alt.length).toBeLessThanOrEqual(1000);
  });

  it("leaves out frames, but not the last, to stay under its bytes", async () => {
    const { gif } = await renderReplay(GRAND, { mostBytes: 1_950_000 });
    const reader = new GifReader(gif);
    expect(gif.length).toBeLessThan(1_950_000);
    expect(reader.numFrames()).toBeLessThan(planFrames(GRAND).length / 2);
    expect(reader.frameInfo(reader.numFrames() - 1).delay).toBe(300);
  });

  it("keeps enough room for a frame of pure noise", () => {
    const random = seededRandom("noise");
    const writer = new GifWriter(
      720,
      800,
      Array.from({ length: 255 }, (_, red) => [red, 0, 0]),
    );
    writer.compare({ words: new Int32Array(720 * 800).map(() => 0xff000000 | (random() * 255)), lowest: "red" });
    writer.write(100);
    expect(writer.finish().length).toBeLessThan(writer.mostFrameBytes);
  });

  it("can be drawn for any names and any coordinates", async () => {
    await fc.assert(
      fc.asyncProperty(anyScene, async (scene) => {
        const moment = { ...scene, atMs: 0, actions: scene.highlight ? [scene.highlight] : [] };
        const opening = { ...moment, ships: [], actions: [] };
        const { gif, alt } = await renderReplay({ ...scene, opening, moments: [moment] });
        expect(new GifReader(gif).numFrames()).toBeGreaterThan(1);
        expect(alt).not.toMatch(/\p{C}|Infinity|NaN/u);
      }),
      { seed: 9, numRuns: 4 },
    );
  });
});
