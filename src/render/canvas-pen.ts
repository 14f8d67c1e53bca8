import type { SKRSContext2D } from "@napi-rs/canvas";

/**
 * The part of the 2D context that both backends implement alike. Gradients are left out on purpose: Skia dithers them,
 * and one large glow then takes 400 KB of PNG.
 */
export type CanvasPen = Pick<
  SKRSContext2D,
  | "arc"
  | "beginPath"
  | "bezierCurveTo"
  | "clip"
  | "closePath"
  | "fill"
  | "fillRect"
  | "fillStyle"
  | "fillText"
  | "font"
  | "globalAlpha"
  | "lineCap"
  | "lineJoin"
  | "lineTo"
  | "lineWidth"
  | "moveTo"
  | "quadraticCurveTo"
  | "rect"
  | "restore"
  | "rotate"
  | "roundRect"
  | "save"
  | "scale"
  | "setLineDash"
  | "setTransform"
  | "stroke"
  | "strokeStyle"
  | "translate"
> & {
  measureText(text: string): { readonly width: number };
  /** Takes only an image of its own library. */
  drawImage(image: unknown, left: number, top: number): void;
};
