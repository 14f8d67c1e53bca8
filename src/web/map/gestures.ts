// Turns touch, mouse and wheel events into taps, pans and zooms.
import { clamp, gap, type Point } from "../../art/geometry.js";

/** A touch that moves less than this is a tap. */
const TAP_SLOP_PX = 8;
/** How far the wheel turns to double the size. A trackpad's pinch comes as a wheel with Ctrl, in far smaller steps. */
const DOUBLING_PX = { wheel: 300, pinch: 70 };
const WHEEL_LINE_PX = 32;

export interface Gestures {
  /** What lay under `from` now lies under `to`, and is `times` as large. */
  move(from: Point, to: Point, times: number): void;
  tap(at: Point): void;
  hover(at: Point): void;
}

/** The middle of the first two fingers, and how far apart they are. */
function gripOf([first, second = first]: readonly Point[]): (Point & { spanPx: number }) | undefined {
  if (!first || !second) return undefined;
  return { x: (first.x + second.x) / 2, y: (first.y + second.y) / 2, spanPx: gap(first, second) };
}

export function listenForGestures(node: HTMLElement, gestures: Gestures): void {
  const fingers = new Map<number, Point>();
  /** Where the one finger came down, for as long as it may still be a tap. */
  let tapAt: Point | undefined;
  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = node.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };

  node.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    node.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, pointOf(event));
    tapAt = fingers.size === 1 ? pointOf(event) : undefined;
  });
  node.addEventListener("pointermove", (event) => {
    const at = pointOf(event);
    if (!fingers.has(event.pointerId)) return gestures.hover(at);
    if (tapAt && gap(tapAt, at) < TAP_SLOP_PX) return;
    tapAt = undefined;
    const before = gripOf([...fingers.values()]);
    fingers.set(event.pointerId, at);
    const after = gripOf([...fingers.values()]);
    if (before && after) gestures.move(before, after, before.spanPx && after.spanPx ? after.spanPx / before.spanPx : 1);
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    node.addEventListener(type, ({ pointerId }) => {
      if (fingers.delete(pointerId) && tapAt && type === "pointerup") gestures.tap(tapAt);
      tapAt = undefined;
    });
  }
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const turnedPx = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PX);
    const doublings = clamp(-turnedPx / DOUBLING_PX[event.ctrlKey ? "pinch" : "wheel"], -1, 1);
    gestures.move(pointOf(event), pointOf(event), 2 ** doublings);
  };
  node.addEventListener("wheel", onWheel, { passive: false });
}
