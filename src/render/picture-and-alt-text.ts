import { reach } from "../art/grid.js";
import { ASTERIA, type Cell, distance, formatCell, MAX_COORDINATE, sameCell } from "../game/cell.js";
import { formatAda, LOVELACE_PER_ADA } from "../game/format-ada.js";
import { lowestBy } from "./lowest-by.js";
import { chosenCell, type NumberedLeg, ownShip, routeOf } from "./route-legs.js";
import type { Highlight, Scene, ScenePellet, SceneShip } from "./scene-types.js";
import { tidyName } from "./tidy-names.js";

/** Nobody can type such a cell, and its digits would fill the picture. */
const isFar = (cell: Cell): boolean => reach(cell) > MAX_COORDINATE;

const VERBS = { create: "launched at", move: "flew to", gather: "refuelled at", quit: "quit at" };

/** The words on the picture. */
export const WORDS = {
  asteria: "Asteria",
  asteriaAway: (from: Cell): string => `Asteria, ${countText(distance(from, ASTERIA), "step")}`,
  practice: "PRACTICE",
  you: "(you)",
  unnamedRound: "Asteria",
  /** Before a cell or a pilot's name. */
  around: "Around",
  landmark,
  axes: { x: "x", y: "y" },
  legend: { ship: "Ship", pellet: "Fuel", prize: "Prize", stop: "End of leg" },
  startLine: (steps: number): string => `Start ${steps}+ steps out`,
  pot: (lovelace: bigint): string => shortAda(lovelace),
  potLeft: (lovelace: bigint): string => `${shortAda(lovelace)} left`,
  winnings: (lovelace: bigint): string => `+${shortAda(lovelace)}`,
  struckGold: "struck gold",
  /** Follows the pot's amount. */
  standing: (ships: number): string => `in the pot, ${ships === 0 ? "no ships" : countText(ships, "ship")}`,
  shipFuel: (fuel: number): string => `${amount(fuel)} fuel`,
  moreShips: (others: number): string => `and ${amount(others)} more`,
  steps: (from: Cell, to: Cell): string => countText(distance(from, to), "step"),
  /** Pellets that share a cell are gathered one at a time, so the largest stands apart: `80+40`. */
  pelletFuel: (largest: number, rest: number): string =>
    rest > 0 ? `${amount(largest)}+${amount(rest)}` : amount(largest),
  cell: (cell: Cell): string => (isFar(cell) ? "far away" : formatCell(cell)),
  legs: (numbers: readonly number[]): string => `${numbers.length > 1 ? "Legs" : "Leg"} ${few(numbers.map(String))}`,
  gathers: (fuels: readonly number[]): string => `${few(fuels.map((fuel) => `+${amount(fuel)}`))} fuel`,
  gatherFirst: (fuel: number): string => `gather ${amount(fuel)} first`,
  routeLegs: (legs: readonly NumberedLeg[]): string =>
    legs.length === 0 ? "No flight" : countText(legs.length, "leg"),
  /** Follows the number of legs. */
  routeGoal(legs: readonly NumberedLeg[]): string {
    const last = legs.at(-1);
    const steps = legs.reduce((sum, { from, to }) => sum + distance(from, to), 0);
    return last ? `to ${landmark(last.to)}, ${countText(steps, "step")}` : "needed";
  },
  /** Follows the pilot's name. */
  action({ type, cell }: Highlight): string {
    if (type === "mine") return "mined Asteria!";
    if (type === "move" && sameCell(cell, ASTERIA)) return "reached Asteria";
    return `${VERBS[type]} ${place(cell)}`;
  },
};

const MOST_ALT_CHARACTERS = 1000;
const LISTED = 4;

/** The picture in words, the most important first. Names in it are tidied but not escaped for any platform. */
export function altText(scene: Scene): string {
  if (scene.route) return describeRoute(scene);
  const own = ownShip(scene);
  const chosen = chosenCell(scene);
  const focus = chosen ?? own?.cell ?? scene.highlight?.cell ?? ASTERIA;
  const others = scene.ships.filter((ship) => ship !== own && ship.name !== scene.highlight?.shipName);
  const ships = nearest(others, chosen ?? ASTERIA).map((ship) => `${called(ship)} ${shipState(ship)}`);
  const stocked = scene.pellets.filter((pellet) => pellet.fuel > 0);
  const pellets = nearest(stocked, focus).map(describePellet);
  const prizes = scene.pellets.filter((pellet) => pellet.prizes.length > 0).length;
  const round = tidyName(scene.roundName, 60) || WORDS.unnamedRound;

  const sentences = [
    `Map of ${round}${scene.practice ? " (play money)" : ""}: ${countText(scene.ships.length, "ship")}, ${countText(scene.pellets.length, "pellet")}${prizes > 0 ? `, ${prizes} with a prize` : ""}.`,
    chosen && `It is centred on ${landmark(chosen)}.`,
    scene.highlight && describeHighlight(scene, scene.highlight),
    `Asteria, at ${formatCell(ASTERIA)}, holds ${exactAda(scene.potLovelace)}.`,
    own && `${chosen ? called(own) : "Your ship"} is ${shipState(own)}.`,
    pellets.length > 0 && `Fuel nearest to ${landmark(focus)}: ${pellets.join("; ")}.`,
    ships.length > 0 &&
      `${others.length < scene.ships.length ? "Other ships" : "Ships"} nearest to ${landmark(chosen ?? ASTERIA)}: ${ships.join("; ")}.`,
  ];
  return sentences.reduce<string>((text, sentence) => {
    const longer = sentence ? `${text} ${sentence}`.trimStart() : text;
    return longer.length <= MOST_ALT_CHARACTERS ? longer : text;
  }, "");
}

function describeRoute(scene: Scene): string {
  const { legs } = routeOf(scene);
  const own = ownShip(scene);
  const gather = (fuel: number): string => (fuel > 0 ? `, gather ${amount(fuel)}` : "");
  const opening = [
    `Route map: ${WORDS.routeLegs(legs)} ${WORDS.routeGoal(legs)}.`,
    ...(own ? [`Start ${shipState(own)}${gather(routeOf(scene).startFuel)}.`] : []),
  ];
  const told = legs.map(
    ({ number, from, to, gatherFuel }) =>
      `Leg ${number}: ${WORDS.steps(from, to)} to ${landmark(to)}${gather(gatherFuel)}.`,
  );
  const rest = (shown: number): string[] =>
    shown < told.length ? [`Then ${countText(told.length - shown, "more leg")}.`] : [];
  const upTo = (shown: number): string => [...opening, ...told.slice(0, shown), ...rest(shown)].join(" ");
  let shown = 0;
  while (shown < told.length && upTo(shown + 1).length <= MOST_ALT_CHARACTERS) shown++;
  return upTo(shown);
}

function describeHighlight(scene: Scene, highlight: Highlight): string {
  const ship = scene.ships.find(({ name }) => name === highlight.shipName);
  const who = called({ name: highlight.shipName, pilotName: pilotOf(scene, highlight) });
  if (highlight.type === "mine") {
    const { minedLovelace } = highlight;
    return `${who} mined ${minedLovelace === undefined ? "" : `${exactAda(minedLovelace)} from `}Asteria.`;
  }
  const action =
    highlight.type === "move"
      ? `flew from ${place(highlight.from)} to ${place(highlight.cell)}`
      : WORDS.action(highlight);
  return `${who} ${action}${ship ? ` and has ${WORDS.shipFuel(ship.fuel)}` : ""}.`;
}

/** The chat name of whoever the highlight is about, as they typed it. */
export function pilotOf(scene: Scene, highlight: Highlight): string | undefined {
  const named = "pilotName" in highlight ? highlight.pilotName : undefined;
  return named ?? scene.ships.find((ship) => ship.name === highlight.shipName)?.pilotName;
}

function describePellet({ fuel, cell, prizes }: ScenePellet): string {
  return `${amount(fuel)}${prizes.length > 0 ? " and a prize" : ""} at ${place(cell)}`;
}

export function called({ name, pilotName }: Pick<SceneShip, "name" | "pilotName">): string {
  return tidyName(pilotName ?? "", 32) || tidyName(name, 32);
}

function shipState(ship: SceneShip): string {
  return `at ${place(ship.cell)} with ${WORDS.shipFuel(ship.fuel)}`;
}

export function nearest<Thing extends { readonly cell: Cell }>(things: readonly Thing[], to: Cell): Thing[] {
  return lowestBy(things, LISTED, ({ cell }) => distance(cell, to));
}

function few(items: readonly string[]): string {
  return items.length > 3 ? `${items.slice(0, 2).join(", ")}…` : items.join(", ");
}

function landmark(cell: Cell): string {
  return sameCell(cell, ASTERIA) ? WORDS.asteria : place(cell);
}

function place(cell: Cell): string {
  return isFar(cell) ? "a distant cell" : formatCell(cell);
}

export function exactAda(lovelace: bigint): string {
  return `${formatAda(lovelace)} ADA`;
}

/** Cut to hundredths, and to whole ADA from 1,000 up. Never rounded up, and never down to nothing. */
function shortAda(lovelace: bigint): string {
  const unit = lovelace >= 1000n * LOVELACE_PER_ADA ? LOVELACE_PER_ADA : LOVELACE_PER_ADA / 100n;
  return exactAda(lovelace < unit ? lovelace : lovelace - (lovelace % unit));
}

function amount(value: number): string {
  if (value >= 1e15) return "999T+";
  return value < 100_000 ? String(value) : value.toLocaleString("en-US", { notation: "compact" });
}

export function countText(value: number, noun: string): string {
  return `${amount(value)} ${noun}${value === 1 ? "" : "s"}`;
}
