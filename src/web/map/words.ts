// Every word of the live map.
import type { MapCell, MapShip, MapState } from "../map-protocol.js";

const LOVELACE_PER_ADA = 1_000_000n;
const [MINUTE, HOUR, DAY, YEAR] = [60, 3600, 86_400, 365 * 86_400];

const number = (amount: number | bigint): string => amount.toLocaleString("en-US");
const count = (amount: number, noun: string): string => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
const cell = ({ x, y }: MapCell): string => `(${x}, ${y})`;
const steps = (amount: number): string => count(amount, "step");

/** Exact, or cut off after so many decimals. */
function ada(lovelace: string, decimals = 6): string {
  const amount = BigInt(lovelace);
  const fraction = String(amount % LOVELACE_PER_ADA).padStart(6, "0");
  return `${number(amount / LOVELACE_PER_ADA)}${`.${fraction.slice(0, decimals)}`.replace(/\.?0*$/, "")} ADA`;
}

/** For where room is short. */
const briefAda = (lovelace: string): string => ada(lovelace, BigInt(lovelace) < 10_000n * LOVELACE_PER_ADA ? 2 : 0);

/** In its two largest units: `5 min 30 s`, `2 days 3 h`. */
function duration(ms: number): string {
  const seconds = Math.max(1, Math.ceil(ms / 1000));
  const whole = (unit: number, within = Number.POSITIVE_INFINITY): number => Math.floor((seconds % within) / unit);
  if (seconds >= YEAR) return count(whole(YEAR), "year");
  if (seconds >= DAY) return `${count(whole(DAY), "day")} ${whole(HOUR, DAY)} h`;
  if (seconds >= HOUR) return `${whole(HOUR)} h ${whole(MINUTE, HOUR)} min`;
  return seconds >= MINUTE ? `${whole(MINUTE)} min ${String(seconds % MINUTE).padStart(2, "0")} s` : `${seconds} s`;
}

export const MAP_PAGE = {
  brand: "Asteria",
  tab: (round: string): string => `${round} · Asteria`,
  map: "Live map",
  loading: "Loading the map…",
  unknown: "No such round",
  unknownText:
    "This bot has no round at this address. Check the link, or type /board in the chat for a new one. A round that is still being set up appears here once it opens.",
  money: { play: "Practice · play money", test: "Test network · test ADA", real: "Mainnet · real ADA" },
  unverified: "This round's scripts are not this bot's.",
  unverifiedText: "Its admin can take the pot at any time, and its stated rules are unverified.",
  replay: "Replay",
} as const;

export const SIGNAL = {
  live: "Live",
  behind: "Delayed",
  lost: "Offline",
  offline: "No connection to the bot, so the map is not updating. This page keeps trying.",
  slowedDown: "The bot is busy, so the map is not updating. This page tries again in a moment.",
  catchingUp: "The bot is still catching up with the chain, so the map may be out of date.",
  /** Coarse, because a screen reader reads out each change. */
  stale(ageMs: number): string {
    const minutes = Math.max(1, Math.floor(ageMs / 60_000));
    const age = minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h`;
    return `The bot last read this round from the chain ${age} ago, so the map may be out of date.`;
  },
} as const;

export const FIGURES = {
  pot: "Pot",
  potValue: ({ phase, potLovelace }: MapState): string => (phase === "closed" ? "None" : briefAda(potLovelace)),
  ships: "Ships",
  shipsValue: number,
  /** The term and its value. A round starts and ends with a block, which may come after its time. */
  time({ phase, startMs, endMs }: MapState, nowMs: number): readonly [string, string] {
    if (phase === "ended" || phase === "closed") return ["Round", phase === "ended" ? "Ended" : "Closed"];
    const [verb, atMs] = phase === "upcoming" ? ["Starts", startMs] : ["Ends", endMs];
    if (atMs === null) return ["Round", "Has no end"];
    return atMs > nowMs ? [`${verb} in`, duration(atMs - nowMs)] : [verb, "Next block"];
  },
} as const;

export const MAP = {
  label: "Map",
  keys: "Arrows move, + and − zoom, 0 shows all, Enter opens what is nearest the middle.",
  tools: { closer: "Zoom in", farther: "Zoom out", whole: "Show the whole round" },
  visibleCells: (low: MapCell, high: MapCell): string =>
    `Shows ${cell({ x: Math.ceil(low.x), y: Math.ceil(low.y) })} to ${cell({ x: Math.floor(high.x), y: Math.floor(high.y) })}.`,
} as const;

export const MAP_LABELS = {
  asteria: ({ phase, potLovelace }: MapState) => ({ head: phase === "closed" ? "Asteria" : briefAda(potLovelace) }),
  pellet: (spot: MapCell & { fuel: number }, withCell: boolean) => ({
    head: number(spot.fuel),
    tail: withCell ? cell(spot) : undefined,
  }),
  ship: (ship: MapShip, others: number, detail: "far" | "fuel" | undefined) => ({
    head: others > 0 ? `${ship.name} +${number(others)}` : ship.name,
    tail: detail === "far" ? "this way" : detail && `${number(ship.fuel)} fuel`,
  }),
} as const;

export const LEGEND = {
  label: "Legend",
  ship: "Ship",
  flying: "In flight",
  fuel: "Fuel",
  prize: "Prize",
  empty: "Empty",
  startLine: (leastDistance: number): string => `Start ${number(leastDistance)}+ steps out`,
} as const;

export const LEADERBOARD = {
  heading: "Leaderboard",
  search: "Find a ship",
  searchHint: "Find",
  noMatch: "No ship has that name.",
  empty: "No ships yet. Join from the round's chat to be the first.",
  emptyOver: "No ship mined Asteria, and none is left.",
  more: (left: number): string => `Show more (${number(left)} left)`,
  mined: (lovelace: string): string => `Mined ${briefAda(lovelace)}`,
  away: (amount: number): string => (amount === 0 ? "At Asteria" : steps(amount)),
  fuel: (fuel: number): string => `${number(fuel)} fuel`,
} as const;

export const DETAILS = {
  label: "Details",
  close: "Close the details",
  asteria: "Asteria",
  pellet: (hasPrize: boolean, fuel: number): string =>
    hasPrize ? "Prize pellet" : fuel > 0 ? "Fuel pellet" : "Empty pellet",
  place: (at: MapCell, away: number): string => (away === 0 ? cell(at) : `${cell(at)} · ${steps(away)} from Asteria`),
  nothing: "Nothing here",
  rank: (rank: number, of: number): string => `Place ${number(rank)} of ${number(of)}`,
  fuel: (fuel: number): string => `${number(fuel)} fuel`,
  tank: (fuel: number, tankFuel: number, range: number): string =>
    `${number(fuel)} of ${number(tankFuel)} fuel, enough for ${steps(range)}`,
  readiness({ from, readyAtMs }: MapShip, { phase }: MapState, nowMs: number): string {
    if (phase === "ended" || phase === "closed") return "The round is over.";
    if (phase === "upcoming") return "Waiting for the start.";
    if (readyAtMs <= nowMs) return "Ready to move.";
    const left = duration(readyAtMs - nowMs).replace(/ /g, "\u00a0");
    return from ? `In flight from ${cell(from)}. Ready in ${left}.` : `Ready in ${left}.`;
  },
  mined: (lovelace: string): string => `Mined Asteria and won ${ada(lovelace)}.`,
  gone: "This ship is not on the board.",
  pot({ phase, potLovelace, shareLovelace }: MapState): string {
    if (phase === "closed") return "The round is closed, and the pot is gone.";
    if (phase === "ended") return `The round is over, with ${ada(potLovelace)} left in the pot.`;
    return `The pot holds ${ada(potLovelace)}. The next ship to mine takes up to ${ada(shareLovelace)}.`;
  },
  prize: (amount: string): string => `Prize: ${number(BigInt(amount))} `,
  morePrizes: (more: number): string => `And ${count(more, "more prize")}`,
  alsoHere: "Also on this cell",
  more: (more: number): string => `and ${number(more)} more`,
  nearFuel: "Nearest fuel",
  near: (spot: MapCell & { fuel: number }, away: number): string =>
    `${number(spot.fuel)} at ${cell(spot)} · ${steps(away)}`,
} as const;
