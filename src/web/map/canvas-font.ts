export type BrowserPen = CanvasRenderingContext2D;

export const font = (weight: number, sizePx: number): string =>
  `${weight} ${sizePx}px Inter, -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Arial, sans-serif`;
