import { fill, fillBox, fillCircle, type Pen, stroke, traceLine, traceStar } from "../../art/canvas-shapes.js";
import { WORDS } from "../picture-and-alt-text.js";
import { COLOURS, HEIGHT_PX, LEGEND_BOX, LEGEND_PX, MARGIN_PX, WIDTH_PX } from "../picture-dimensions.js";
import { drawLine, shorten, strong } from "../text/draw-text.js";
import { REPLAY_WORDS } from "./captions-and-alt-text.js";
import { type ReplayHistory, winsIn } from "./history.js";
import { MOST_CELEBRATIONS, type PlannedFrame } from "./plan-frames.js";

const CLOCK_PX = 215;
const POT_PX = 250;

/** In the legend's place: the time since the first ship, how far the replay is with a mark for each win, and the pot. */
export function drawTimeline(pen: Pen, { opening, moments }: ReplayHistory, { begun, moment }: PlannedFrame): void {
  fillBox(pen, LEGEND_BOX, COLOURS.panel);
  const y = HEIGHT_PX - LEGEND_PX / 2;
  const clock = { ...strong(34, COLOURS.soft), text: REPLAY_WORDS.elapsed(moment.atMs - opening.atMs) };
  drawLine(pen, [clock], { x: MARGIN_PX, y });
  const pot = shorten(pen, { ...strong(34, COLOURS.gold), text: WORDS.pot(moment.potLovelace) }, POT_PX - 20);
  drawLine(pen, [pot], { x: WIDTH_PX - MARGIN_PX, y }, "right");

  const [left, right] = [MARGIN_PX + CLOCK_PX, WIDTH_PX - MARGIN_PX - POT_PX];
  const after = (count: number) => ({ x: left + ((right - left) * count) / moments.length, y });
  traceLine(pen, after(0), after(moments.length));
  stroke(pen, COLOURS.rule, 10);
  traceLine(pen, after(0), after(begun));
  stroke(pen, COLOURS.action, 10);
  fillCircle(pen, after(begun), 12, COLOURS.text);
  const won = moments.slice(0, begun).flatMap((past, index) => (winsIn(past).length > 0 ? index + 1 : []));
  for (const count of won.slice(MOST_CELEBRATIONS)) {
    fillCircle(pen, after(count), 4, COLOURS.gold);
  }
  for (const count of won.slice(0, MOST_CELEBRATIONS)) {
    traceStar(pen, after(count), 20, 4, 0.45);
    stroke(pen, COLOURS.panel, 5);
    fill(pen, COLOURS.gold);
  }
}
