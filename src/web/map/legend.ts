import { spriteOf } from "../../art/sprite-cache.js";
import type { MapState } from "../map-protocol.js";
import { type Child, el } from "../shared/dom.js";
import { createSprite, designOf, type Figure } from "./sprites.js";
import { LEGEND } from "./words.js";

const ICON_DENSITY = 3;
const RADII_PX = { asteria: 7, ship: 9, flying: 8, fuel: 5.5, prize: 5.5, empty: 6 } satisfies Partial<
  Record<Figure, number>
>;

/** A figure of the map, to stand beside its name. */
export function icon(figure: keyof typeof RADII_PX): HTMLElement {
  const isShip = figure === "ship" || figure === "flying";
  const design = designOf(figure, RADII_PX[figure], isShip ? -Math.PI / 4 : 0);
  const { image: sprite } = spriteOf(design, ICON_DENSITY, createSprite);
  sprite.style.width = `${sprite.width / ICON_DENSITY}px`;
  return el("span", { class: "figure", "aria-hidden": "true" }, sprite);
}

export function drawMapLegend({ leastDistance }: MapState): Child[] {
  const figures = (["ship", "flying", "fuel", "prize", "empty"] as const).map((figure) =>
    el("li", {}, icon(figure), LEGEND[figure]),
  );
  const diamond = el("span", { class: "figure diamond", "aria-hidden": "true" });
  return [...figures, leastDistance > 0 && el("li", {}, diamond, LEGEND.startLine(leastDistance))];
}
