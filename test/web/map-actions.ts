// What a person does on the live map.
import type { Page } from "playwright-core";
import { seededRandom } from "../../src/game/random.js";
import { eventually } from "../support/browser.js";

export const map = (page: Page) => page.getByRole("application", { name: "Map" });
export const details = (page: Page) => page.getByRole("region", { name: "Details" });
export const rows = (page: Page) => page.getByRole("region", { name: "Leaderboard" }).getByRole("listitem");

export const rowTexts = async (page: Page) =>
  (await rows(page).allTextContents()).map((text) => text.replace(/\s+/g, " ").trim());

/** The cells in view once the map has come to rest, as it tells a screen reader: their middle, and how many across. */
export async function visibleCells(page: Page) {
  const text = await map(page).evaluate(async () => {
    window.skipTime(1500);
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    return document.getElementById("map-visible-cells").textContent;
  });
  const [left, bottom, right, top] = text.match(/-?\d+/g).map(Number);
  return { x: (left + right) / 2, y: (bottom + top) / 2, across: right - left + 1 };
}

/** Where on the screen a cell is, to within about half a cell. */
export async function pointOf(page: Page, x: number, y: number) {
  const [middle, box] = [await visibleCells(page), await map(page).boundingBox()];
  const cellPx = box.width / middle.across;
  return { x: box.x + box.width / 2 + (x - middle.x) * cellPx, y: box.y + box.height / 2 - (y - middle.y) * cellPx };
}

export async function touch(page: Page, x: number, y: number) {
  const point = await pointOf(page, x, y);
  await page.touchscreen.tap(point.x, point.y);
}

/** Puts fingers down and moves each along its line, through the browser's own handling of touches. */
export async function swipe(page: Page, ...lines: { from: number[]; to: number[] }[]) {
  const session = await page.context().newCDPSession(page);
  const at = (share: number) =>
    lines.map(({ from, to }, id) => ({
      id,
      x: from[0] + (to[0] - from[0]) * share,
      y: from[1] + (to[1] - from[1]) * share,
    }));
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
  for (const share of [0.25, 0.5, 0.75, 1]) {
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(share) });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await session.detach();
}

/** Waits on how many of the map's pixels have about this colour. */
export function pixels(page: Page, colour: string) {
  const count = (canvas, wanted) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let found = 0;
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] > 200 && wanted.every((level, index) => Math.abs(data[at + index] - level) < 6)) found++;
    }
    return found;
  };
  return eventually(page, () => map(page).evaluate(count, [...Buffer.from(colour.slice(1), "hex")]));
}

/** Has the bot seem to say these things of the round, on top of what it really says. */
export function amendState(page: Page, changes: object) {
  return page.route("**/state", async (route) => {
    const json = await (await fetch(route.request().url())).json();
    await route.fulfill({ json: { ...json, ...changes } });
  });
}

/** More than a test has time to deploy: 10,000 pellets, 998 ships among them at `cells`, and two very far off. */
export function crowdedBoard() {
  const random = seededRandom("crowd");
  const cell = () => ({ x: Math.round(300 * random() - 150), y: Math.round(300 * random() - 150) });
  const pellets = Array.from({ length: 10_000 }, (_, index) => ({
    ...cell(),
    fuel: index % 90,
    ...(index % 200 === 7 && { prizes: [{ name: "GEM", amount: "5" }] }),
  }));
  const cells = Array.from({ length: 998 }, cell).sort(
    (a, b) => Math.abs(a.x) + Math.abs(a.y) - Math.abs(b.x) - Math.abs(b.y),
  );
  const ships = [...cells, { x: 4_000_000, y: -25 }, { x: -8e15, y: 8e15 }].map(({ x, y }, index) => ({
    ...{ name: `SHIP${index}`, x, y, fuel: index % 31, readyAtMs: 8e15 },
    from: index % 3 === 0 ? { x: x + 5, y: y + 3 } : undefined,
  }));
  return { pellets, ships, cells };
}
