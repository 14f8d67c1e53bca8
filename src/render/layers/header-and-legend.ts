import { fillBox, type Pen, stroke, traceBox, traceStar } from "../../art/canvas-shapes.js";
import { boxAround, centreOf, type Point } from "../../art/geometry.js";
import type { PictureContext } from "../canvas/drawing-resources.js";
import { pilotOf, WORDS } from "../picture-and-alt-text.js";
import { COLOURS, HEADER_PX, LEGEND_BOX, MARGIN_PX, SMALL_TEXT_PX, WIDTH_PX } from "../picture-dimensions.js";
import { ownShip, routeOf } from "../route-legs.js";
import type { Scene } from "../scene-types.js";
import {
  drawLine,
  type Line,
  lineWidth,
  nameRun,
  type Style,
  shorten,
  strong,
  type TextContext,
} from "../text/draw-text.js";
import { drawLegNumber } from "./route.js";
import { drawPellet, drawShip } from "./sprites.js";

const INNER_WIDTH_PX = WIDTH_PX - 2 * MARGIN_PX;
const HEADLINE_PX = 58;

/** A headline of the bot's own words, of which the first part is stressed. */
export type Title = readonly [stressed: string, rest: string];

/** The round, and below it the title or else what just happened. */
export function drawHeader(context: TextContext, scene: Scene, title?: Title): void {
  const { pen } = context;
  const won = scene.highlight?.type === "mine";
  pen.fillStyle = won ? COLOURS.gold : COLOURS.panel;
  pen.fillRect(0, 0, WIDTH_PX, HEADER_PX);
  pen.fillStyle = won ? COLOURS.deepGold : COLOURS.rule;
  pen.fillRect(0, HEADER_PX - 2, WIDTH_PX, 2);

  const quiet = won ? COLOURS.ink : COLOURS.muted;
  const badgePx = scene.practice ? drawBadge(pen, WORDS.practice, quiet) + 20 : 0;
  const style: Style = { face: "text", sizePx: 34, colour: quiet };
  const round = nameRun(context, [scene.roundName, WORDS.unnamedRound], style, INNER_WIDTH_PX - badgePx);
  drawLine(pen, [round], { x: MARGIN_PX, y: 42 });
  drawLine(pen, title ? titleLine(pen, title) : headline(context, scene, won), { x: MARGIN_PX, y: 106 });
}

function titleLine(pen: Pen, [stressed, rest]: Title): Line {
  const line = [
    { ...strong(HEADLINE_PX, COLOURS.action), text: stressed },
    { ...strong(HEADLINE_PX, COLOURS.text), text: rest },
  ];
  const sizePx = Math.min(HEADLINE_PX, Math.floor((HEADLINE_PX * INNER_WIDTH_PX) / lineWidth(pen, line)));
  return line.map((run) => ({ ...run, sizePx }));
}

function headline(context: TextContext, scene: Scene, won: boolean): Line {
  const { pen } = context;
  const style = strong(HEADLINE_PX, won ? COLOURS.ink : COLOURS.text);
  const { highlight } = scene;
  if (scene.route) {
    const { legs } = routeOf(scene);
    return titleLine(pen, [WORDS.routeLegs(legs), WORDS.routeGoal(legs)]);
  }
  if (typeof scene.framing !== "string") {
    const around = { ...style, text: WORDS.around };
    const ship = ownShip(scene);
    if (!ship) return [around, { ...style, colour: COLOURS.action, text: WORDS.landmark(scene.framing.centre) }];
    const roomPx = INNER_WIDTH_PX - lineWidth(pen, [around]) - 20;
    return [around, nameRun(context, [ship.pilotName, ship.name], { ...style, colour: COLOURS.action }, roomPx)];
  }
  if (!highlight) {
    const standing = { ...style, text: WORDS.standing(scene.ships.length) };
    const pot = { ...style, colour: COLOURS.gold, text: WORDS.pot(scene.potLovelace) };
    return [shorten(pen, pot, INNER_WIDTH_PX - lineWidth(pen, [standing]) - 20), standing];
  }

  const action = { ...style, text: WORDS.action(highlight) };
  // The cell must never be cut short, so long coordinates make the whole line smaller.
  const sizePx = Math.min(HEADLINE_PX, Math.floor((HEADLINE_PX * (INNER_WIDTH_PX - 260)) / lineWidth(pen, [action])));
  const roomPx = INNER_WIDTH_PX - lineWidth(pen, [{ ...action, sizePx }]) - 20;
  const names = [pilotOf(scene, highlight), highlight.shipName];
  return [
    nameRun(context, names, { ...style, sizePx, colour: won ? COLOURS.ink : COLOURS.action }, roomPx),
    { ...action, sizePx },
  ];
}

/** Returns the width that it took. */
function drawBadge(pen: Pen, text: string, colour: string): number {
  const line: Line = [{ text, face: "strong", sizePx: SMALL_TEXT_PX, colour }];
  const widthPx = lineWidth(pen, line) + 36;
  const at = { x: WIDTH_PX - MARGIN_PX - widthPx / 2, y: 42 };
  traceBox(pen, boxAround(at, widthPx / 2, 23), 23);
  stroke(pen, colour, 3);
  drawLine(pen, line, at, "centre");
  return widthPx;
}

export function drawLegend(context: PictureContext, scene: Scene): void {
  const { pen } = context;
  fillBox(pen, LEGEND_BOX, COLOURS.panel);

  const [iconPx, spacePx] = [52, 44];
  const items: { line: Line; drawIcon: (at: Point) => void; widthPx: number }[] = [];
  const add = (text: string, drawIcon: (at: Point) => void): void => {
    const line: Line = [{ text, face: "text", sizePx: SMALL_TEXT_PX + 1, colour: COLOURS.soft }];
    items.push({ line, drawIcon, widthPx: iconPx + lineWidth(pen, line) + spacePx });
  };
  const pellet = { radius: 13, fuel: 1, prize: false, ring: false };
  const hasPrizes = scene.pellets.some(({ prizes }) => prizes.length > 0);
  add(WORDS.legend.ship, (at) => drawShip(context, { at, radius: 21, heading: -0.8, featured: false }));
  add(WORDS.legend.pellet, (at) => drawPellet(context, { ...pellet, at }));
  if (hasPrizes) add(WORDS.legend.prize, (at) => drawPellet(context, { ...pellet, at, radius: 18, prize: true }));
  if (scene.route) add(WORDS.legend.stop, (at) => drawLegNumber(pen, at, 1));
  else if (scene.leastDistance > 0) {
    add(WORDS.startLine(scene.leastDistance), (at) => {
      traceStar(pen, at, 17, 2, 1);
      stroke(pen, COLOURS.startLine, 4);
    });
  }

  const { y } = centreOf(LEGEND_BOX);
  let x = (WIDTH_PX + spacePx - items.reduce((sum, { widthPx }) => sum + widthPx, 0)) / 2;
  for (const { line, drawIcon, widthPx } of items) {
    drawIcon({ x: Math.round(x) + 20, y });
    drawLine(pen, line, { x: x + iconPx, y });
    x += widthPx;
  }
}
