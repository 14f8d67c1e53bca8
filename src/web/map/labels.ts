import { fillBox, stroke } from "../../art/canvas-shapes.js";
import { COLOURS } from "../../art/colours.js";
import { type Box, overlap, type Point } from "../../art/geometry.js";
import type { Camera } from "./camera.js";
import { type BrowserPen, font } from "./canvas-font.js";

const HEIGHT_PX = 20;
const PADDING_PX = 6;
const CORNER_PX = 6;
const GAP_PX = 3;
/** The axes' numbers lie along the left and the bottom. */
const AXES_PX = { left: 32, bottom: 20 };

const STYLES = {
  asteria: { back: COLOURS.panel, edge: COLOURS.gold, head: COLOURS.gold, tail: COLOURS.paleGold },
  chosen: { back: COLOURS.ship, edge: COLOURS.ship, head: COLOURS.ink, tail: COLOURS.rule },
  ship: { back: COLOURS.panel, edge: "#626db0", head: COLOURS.text, tail: COLOURS.soft },
  fuel: { back: COLOURS.panel, edge: "#1d6479", head: COLOURS.fuel, tail: COLOURS.soft },
  prize: { back: COLOURS.panel, edge: "#8436a0", head: "#e986ff", tail: COLOURS.soft },
} as const;

export interface MapLabel {
  readonly style: keyof typeof STYLES;
  /** In bold. */
  readonly head: string;
  readonly tail?: string;
}

/** Puts labels beside their objects, first come first served. One that finds no room is left out. */
export class MapLabelPlacer {
  /** `taken` is what no label may cover. */
  constructor(
    private readonly pen: BrowserPen,
    private readonly camera: Camera,
    private readonly taken: Box[],
  ) {}

  /** A label that `insists` may cover a taken area. Gives where the label was put. */
  put({ style, head, tail }: MapLabel, at: Point, radiusPx: number, insists = false): Box | undefined {
    const { pen, camera } = this;
    const widthOf = (text: string, weight: number): number => {
      pen.font = font(weight, 12);
      return pen.measureText(text).width;
    };
    const headPx = widthOf(head, 700);
    const widthPx = headPx + (tail ? widthOf(` ${tail}`, 500) : 0) + 2 * PADDING_PX;
    const outPx = radiusPx + GAP_PX;
    const centred = Math.max(AXES_PX.left, Math.min(camera.widthPx - widthPx - GAP_PX, at.x - widthPx / 2));
    const places = [
      { left: centred, top: at.y + outPx },
      { left: at.x + outPx, top: at.y - HEIGHT_PX / 2 },
      { left: centred, top: at.y - outPx - HEIGHT_PX },
      { left: at.x - outPx - widthPx, top: at.y - HEIGHT_PX / 2 },
    ]
      .map(({ left, top }) => ({ left: Math.round(left), top: Math.round(top) }))
      .map(({ left, top }) => ({ left, top, right: left + widthPx, bottom: top + HEIGHT_PX }))
      .filter(({ left, right }) => left >= AXES_PX.left && right <= camera.widthPx)
      .filter(({ top, bottom }) => top >= 0 && bottom <= camera.heightPx - AXES_PX.bottom);
    const box = places.find((place) => !this.taken.some((other) => overlap(place, other))) ?? (insists && places[0]);
    if (!box) return undefined;
    this.taken.push(box);

    const colours = STYLES[style];
    fillBox(pen, box, colours.back, CORNER_PX);
    stroke(pen, colours.edge, 1);
    pen.textAlign = "left";
    pen.textBaseline = "middle";
    const write = (text: string, weight: number, colour: string, fromPx: number): void => {
      pen.font = font(weight, 12);
      pen.fillStyle = colour;
      pen.fillText(text, box.left + PADDING_PX + fromPx, box.top + HEIGHT_PX / 2 + 1);
    };
    write(head, 700, colours.head, 0);
    if (tail) write(` ${tail}`, 500, colours.tail, headPx);
    return box;
  }
}
