import { describe, expect, it } from "vitest";
import type { Pen } from "../../src/art/canvas-shapes.js";
import { defaultResources } from "../../src/render/canvas/drawing-resources.js";
import { drawSky } from "../../src/render/layers/background-and-win-layers.js";
import { drawLegNumber } from "../../src/render/layers/route.js";
import { drawAt, drawPellet, drawShip } from "../../src/render/layers/sprites.js";
import { COLOURS, HEIGHT_PX, WIDTH_PX } from "../../src/render/picture-dimensions.js";
import { rgbaOf } from "./canvas-backends.js";
import { contrast, difference, VISION_TYPES, type VisionType } from "./colour-vision.js";

type Colour = keyof typeof COLOURS;

const { backend } = await defaultResources();

/** The sky at its lightest, which is at the bottom. */
function skyColour(): string {
  const { pen, pixels } = backend.createSurface(WIDTH_PX, HEIGHT_PX);
  drawSky(pen, "sky", true);
  return `#${rgbaOf(pixels()).subarray(-4, -1).toString("hex")}`;
}

const SKY = skyColour();
const OBJECTS: Colour[] = ["fuel", "prize", "gold", "ship", "action"];
/** Each background, with the colours that are written on it. */
const WRITING: [Colour, Colour[]][] = [
  ["panel", ["text", "soft", "muted", "fuel", "prize", "gold", "paleGold", "action"]],
  ["rule", ["text", "soft"]],
  ["ship", ["ink", "rule"]],
  ["gold", ["ink"]],
  ["action", ["ink"]],
];

it("the simulation makes red and green alike without those cones, and leaves greys alone", () => {
  expect(difference("#b4643c", "#6e8c3c", "full colour vision")).toBeGreaterThan(45);
  expect(difference("#b4643c", "#6e8c3c", "deuteranopia")).toBeLessThan(10);
  for (const vision of Object.keys(VISION_TYPES) as VisionType[])
    expect(contrast("#000000", "#ffffff", vision)).toBeCloseTo(21, 1);
});

describe.each(Object.keys(VISION_TYPES) as VisionType[])("with %s", (vision) => {
  it("all writing has WCAG's contrast of 4.5", () => {
    for (const [background, inks] of WRITING) {
      for (const ink of inks)
        expect(contrast(COLOURS[ink], COLOURS[background], vision), `${ink} on ${background}`).toBeGreaterThan(4.5);
    }
  });

  it("every object and line, and the fuel gauge, has WCAG's contrast of 3", () => {
    for (const name of [...OBJECTS, "distantFuel", "muted", "startLine", "track"] as const) {
      expect(contrast(COLOURS[name], SKY, vision), name).toBeGreaterThan(3);
    }
    expect(contrast(COLOURS.gauge, COLOURS.soft, vision)).toBeGreaterThan(3);
  });

  it("the kinds of object differ plainly in colour, and a prize differs most from the fuel that it lies among", () => {
    for (const [index, one] of OBJECTS.entries()) {
      for (const other of OBJECTS.slice(index + 1)) {
        expect(difference(COLOURS[one], COLOURS[other], vision), `${one} and ${other}`).toBeGreaterThan(15);
      }
    }
    for (const fuel of [COLOURS.fuel, COLOURS.distantFuel])
      expect(difference(COLOURS.prize, fuel, vision)).toBeGreaterThan(25);
  });
});

describe("with no colour at all", () => {
  const at = { x: 32, y: 32 };
  const pellet = { at, radius: 23, fuel: 9, prize: false, ring: false };

  const brushOf = (pen: Pen) => ({ pen, spriteCache: { put: ({ draw }, at) => drawAt(pen, at, draw) } });

  /** Where a sprite is light. */
  function silhouette(draw: (pen: Pen) => void): boolean[] {
    const { pen, pixels } = backend.createSurface(64, 64);
    pen.fillRect(0, 0, 64, 64);
    draw(pen);
    const data = rgbaOf(pixels());
    return Array.from({ length: 64 * 64 }, (_, pixel) => Math.max(...data.slice(4 * pixel, 4 * pixel + 3)) > 110);
  }

  it("fuel, an empty pellet, a prize, a ship and a route's stop differ in shape at the same size", () => {
    const shapes = [
      (pen: Pen) => drawPellet(brushOf(pen), pellet),
      (pen: Pen) => drawPellet(brushOf(pen), { ...pellet, fuel: 0 }),
      (pen: Pen) => drawPellet(brushOf(pen), { ...pellet, prize: true }),
      (pen: Pen) => drawShip(brushOf(pen), { at, radius: 23, heading: 0, featured: false }),
      (pen: Pen) => drawLegNumber(pen, at, 8),
    ].map(silhouette);
    for (const [index, one] of shapes.entries()) {
      for (const other of shapes.slice(index + 1)) {
        const apart = one.filter((isLight, pixel) => isLight !== other[pixel]).length;
        expect(apart / one.filter((isLight, pixel) => isLight || other[pixel]).length).toBeGreaterThan(0.15);
      }
    }
  });
});
