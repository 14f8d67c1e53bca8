import { boxAround, type Point } from "../../art/geometry.js";
import { fill, stroke, traceBox, traceStar } from "../../art/shapes.js";
import type { PictureContext } from "../canvas/resources.js";
import type { CanvasPen } from "../canvas-pen.js";
import { numberedLegsOf } from "../route-legs.js";
import type { Scene } from "../scene.js";
import { drawLine, type Line, lineWidth, nameRun, type Style, shorten, type TextContext } from "../text/draw-text.js";
import { COLOURS, HEADER_PX, HEIGHT_PX, LEGEND_PX, MARGIN_PX, SMALL_TEXT_PX, WIDTH_PX } from "../theme.js";
import { pilotOf, WORDS } from "../words.js";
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

function titleLine(pen: CanvasPen, [stressed, rest]: Title): Line {
  const style = { face: "strong", sizePx: HEADLINE_PX } as const;
  const line = [
    { ...style, colour: COLOURS.action, text: stressed },
    { ...style, colour: COLOURS.text, text: rest },
  ];
  const sizePx = Math.min(HEADLINE_PX, Math.floor((HEADLINE_PX * INNER_WIDTH_PX) / lineWidth(pen, line)));
  return line.map((run) => ({ ...run, sizePx }));
}

function headline(context: TextContext, scene: Scene, won: boolean): Line {
  const { pen } = context;
  const style: Style = { face: "strong", sizePx: HEADLINE_PX, colour: won ? COLOURS.ink : COLOURS.text };
  const { highlight } = scene;
  if (scene.route) {
    const legs = numberedLegsOf(scene);
    return titleLine(pen, [WORDS.routeLegs(legs), WORDS.routeGoal(legs)]);
  }
  if (typeof scene.framing !== "string") {
    const around = { ...style, text: WORDS.around };
    const ship = scene.ships.find(({ name }) => name === scene.ownShipName);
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
function drawBadge(pen: CanvasPen, text: string, colour: string): number {
  const line: Line = [{ text, face: "strong", sizePx: SMALL_TEXT_PX, colour }];
  const widthPx = lineWidth(pen, line) + 36;
  const at = { x: WIDTH_PX - MARGIN_PX - widthPx / 2, y: 42 };
  traceBox(pen, boxAround(at, widthPx / 2, 23), 23);
  stroke(pen, colour, 3);
  drawLine(pen, line, at, "centre");
  return widthPx;
}

interface Entry {
  readonly text: string;
  readonly drawIcon: (at: Point) => void;
}

export function drawLegend(context: PictureContext, scene: Scene): void {
  const { pen } = context;
  traceBox(pen, { left: 0, top: HEIGHT_PX - LEGEND_PX, right: WIDTH_PX, bottom: HEIGHT_PX });
  fill(pen, COLOURS.panel);

  const pellet = { radius: 13, fuel: 1, prize: false, ring: false };
  const entries: (Entry | false)[] = [
    {
      text: WORDS.legend.ship,
      drawIcon: (at) => drawShip(context, { at, radius: 21, heading: -0.8, featured: false }),
    },
    { text: WORDS.legend.pellet, drawIcon: (at) => drawPellet(context, { ...pellet, at }) },
    scene.pellets.some(({ prizes }) => prizes.length > 0) && {
      text: WORDS.legend.prize,
      drawIcon: (at) => drawPellet(context, { ...pellet, at, radius: 18, prize: true }),
    },
    scene.route !== undefined && { text: WORDS.legend.stop, drawIcon: (at) => drawLegNumber(pen, at, 1) },
    scene.leastDistance > 0 &&
      !scene.route && {
        text: WORDS.startLine(scene.leastDistance),
        drawIcon(at) {
          traceStar(pen, at, 17, 2, 1);
          stroke(pen, COLOURS.startLine, 4);
        },
      },
  ];
  const iconPx = 52;
  const spacePx = 44;
  const items = entries
    .filter((entry) => entry !== false)
    .map(({ text, drawIcon }) => {
      const line: Line = [{ text, face: "text", sizePx: SMALL_TEXT_PX + 1, colour: COLOURS.soft }];
      return { line, drawIcon, widthPx: iconPx + lineWidth(pen, line) + spacePx };
    });
  const y = HEIGHT_PX - LEGEND_PX / 2;
  let x = (WIDTH_PX + spacePx - items.reduce((sum, { widthPx }) => sum + widthPx, 0)) / 2;
  for (const { line, drawIcon, widthPx } of items) {
    drawIcon({ x: Math.round(x) + 20, y });
    drawLine(pen, line, { x: x + iconPx, y });
    x += widthPx;
  }
}
