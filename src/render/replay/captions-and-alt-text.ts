import { ASTERIA, distance } from "../../game/cell.js";
import { called, countText, exactAda, nearest, WORDS } from "../picture-and-alt-text.js";
import type { SceneShip } from "../scene-types.js";
import { tidyName } from "../tidy-names.js";
import { lastMoment, type ReplayHistory, type ReplayTotals, totalsOf, type WinHighlight } from "./history.js";

const WINS_TOLD = 5;

/** The words on a replay's frames. */
export const REPLAY_WORDS = {
  title: "Replay:",
  /** Follows the title. */
  summary: ({ ships, moves }: ReplayTotals): string => `${countText(ships, "ship")}, ${countText(moves, "move")}`,
  progress: ({ moves }: ReplayTotals, ships: number) =>
    [`${countText(moves, "move")},`, `${countText(ships, "ship")} on the board`] as const,
  outcome: ({ wins, moves }: ReplayTotals) =>
    [wins.length === 0 ? "No win" : countText(wins.length, "win"), `after ${countText(moves, "move")}`] as const,
  /** The time since the first ship, in its two largest units. */
  elapsed(ms: number): string {
    const minutes = Math.floor(ms / 60_000);
    const hours = Math.floor(minutes / 60);
    if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
    if (hours > 0) return `${hours} h ${minutes % 60} min`;
    return minutes > 0 ? `${minutes} min` : `${Math.floor(ms / 1000)} s`;
  },
};

/** The replay in words. Names in it are tidied but not escaped for any platform. */
export function replayAltText(history: ReplayHistory): string {
  const tally = totalsOf(history);
  const { ships, potLovelace } = lastMoment(history);
  const round = tidyName(history.roundName, 60) || WORDS.unnamedRound;
  const [leader] = nearest(ships, ASTERIA);
  const untold = tally.wins.length - WINS_TOLD;
  return [
    `Animated map of ${round}${history.practice ? " (play money)" : ""}:`,
    `${REPLAY_WORDS.summary(tally)} and ${countText(tally.refuels, "refuelling stop")} in ${REPLAY_WORDS.elapsed(tally.spanMs)}.`,
    ...(tally.wins.length === 0 ? ["Nobody has mined Asteria."] : tally.wins.slice(0, WINS_TOLD).map(describeWin)),
    ...(untold > 0 ? [`${countText(untold, "more ship")} mined it.`] : []),
    `It ends with ${exactAda(potLovelace)} in the pot and ${countText(ships.length, "ship")} on the board.`,
    ...(leader ? [describeLeader(leader)] : []),
  ].join(" ");
}

function describeLeader(ship: SceneShip): string {
  const steps = distance(ship.cell, ASTERIA);
  return `${called(ship)} is ${steps === 0 ? "at Asteria" : `nearest to Asteria, ${countText(steps, "step")} away`}.`;
}

function describeWin({ shipName, pilotName, minedLovelace }: WinHighlight): string {
  return `${called({ name: shipName, pilotName })} mined ${minedLovelace === undefined ? WORDS.asteria : exactAda(minedLovelace)}.`;
}
