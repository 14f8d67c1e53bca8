import type { Highlight, Scene, ScenePellet, SceneShip } from "../scene-types.js";

export type WinHighlight = Extract<Highlight, { readonly type: "mine" | "quit" }>;

/** The board after one transaction, or after several in a row. */
export interface ReplayMoment {
  readonly atMs: number;
  readonly potLovelace: bigint;
  readonly ships: readonly SceneShip[];
  readonly pellets: readonly ScenePellet[];
  /** What happened since the moment before, in order. */
  readonly actions: readonly Highlight[];
}

/** All that a replay shows. */
export interface ReplayHistory extends Pick<Scene, "roundName" | "practice" | "tankFuel" | "leastDistance"> {
  /** The board before any ship. */
  readonly opening: ReplayMoment;
  /** At least one, and at most `MOST_MOMENTS`. */
  readonly moments: readonly ReplayMoment[];
}

/** A round with more transactions than this is split into this many equal parts. */
export const MOST_MOMENTS = 50;

export interface Animation {
  readonly gif: Buffer;
  /** Says what the animation shows, in at most 1,000 characters. */
  readonly alt: string;
}

export interface ReplayTotals {
  /** Every ship that was ever on the board. */
  readonly ships: number;
  readonly moves: number;
  readonly refuels: number;
  readonly wins: readonly WinHighlight[];
  /** From the first action to the last. */
  readonly spanMs: number;
}

export function winsIn({ actions }: ReplayMoment): WinHighlight[] {
  return actions.filter((action): action is WinHighlight => action.type === "mine");
}

export function lastMoment({ opening, moments }: ReplayHistory): ReplayMoment {
  return moments.at(-1) ?? opening;
}

export function totalsOf(history: ReplayHistory): ReplayTotals {
  const actions = history.moments.flatMap((moment) => moment.actions);
  return {
    ships: new Set(actions.map(({ shipName }) => shipName)).size,
    moves: actions.filter(({ type }) => type === "move").length,
    refuels: actions.filter(({ type }) => type === "gather").length,
    wins: history.moments.flatMap(winsIn),
    spanMs: lastMoment(history).atMs - history.opening.atMs,
  };
}

/** One moment as a still picture of the whole board. */
export function sceneAt(history: ReplayHistory, { potLovelace, ships, pellets }: ReplayMoment): Scene {
  const { roundName, practice, tankFuel, leastDistance } = history;
  return { roundName, practice, tankFuel, leastDistance, potLovelace, ships, pellets, framing: "all" };
}
