export type Pen = CanvasRenderingContext2D;

export const FULL_TURN = 2 * Math.PI;

/** Those of the board picture. Each kind of object has a shape of its own, so nothing depends on telling them apart. */
export const COLOURS = {
  panel: "#070a1a",
  rule: "#283060",
  ink: "#0a0d22",
  text: "#ffffff",
  soft: "#c6cef5",
  muted: "#a0aade",
  fuel: "#45dcf2",
  distantFuel: "#2b9fbd",
  prize: "#de4bff",
  gold: "#ffc93c",
  paleGold: "#fff0b3",
  deepGold: "#e08e1b",
  glow: "#ff9d4d",
  ship: "#f3f5ff",
  action: "#ff7a45",
  startLine: "#a08cff",
} as const;

export const font = (weight: number, sizePx: number): string =>
  `${weight} ${sizePx}px Inter, -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Arial, sans-serif`;

export function fill(pen: Pen, colour: string, opacity = 1): void {
  pen.globalAlpha = opacity;
  pen.fillStyle = colour;
  pen.fill();
  pen.globalAlpha = 1;
}

export function stroke(pen: Pen, colour: string, width: number, opacity = 1): void {
  pen.globalAlpha = opacity;
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
  pen.globalAlpha = 1;
}

export function traceCircle(pen: Pen, x: number, y: number, radius: number): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, FULL_TURN);
}

export function tracePolygon(pen: Pen, corners: readonly (readonly [number, number])[]): void {
  pen.beginPath();
  for (const [x, y] of corners) pen.lineTo(x, y);
  pen.closePath();
}
