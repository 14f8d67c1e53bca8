import type { Game } from "../service/game.js";
import type { Player } from "../service/players.js";
import type { Refusal } from "../service/refusal.js";
import type { Press } from "../service/vocabulary.js";
import { explain } from "../words/refusals.js";
import { LABELS } from "../words/signing.js";
import { STEPS } from "../words/steps.js";
import { type Answer, type Offer, offer } from "./answer.js";
import { distinct, waysOnAnywhere } from "./next-steps.js";

const MOST_STEPS = 5;

/** What was refused. */
export interface Attempt {
  /** The press that would ask for the same again. */
  readonly again: Press;
  readonly roundId?: string | undefined;
  readonly shipName?: string | undefined;
  readonly isModerating?: boolean | undefined;
}

function retries(game: Game, { channel }: Player, again: Press, retryAtMs: number): Offer[] {
  const retry = { label: STEPS.retry("").label, press: again };
  // Skipping moves time for everyone, so only the playground, where everyone is one person, offers it.
  if (channel.platform !== "playground" || retryAtMs === 0 || !("line" in again)) return [retry];
  const label = LABELS.skip(retryAtMs - game.clock.nowMs);
  return [{ label, press: { ...again, type: "skip", untilMs: retryAtMs } }, retry];
}

/** A refusal in words, with buttons: its own steps, another try where waiting helps, and otherwise the ways on. */
export function refusalAnswer(game: Game, player: Player, refusal: Refusal, attempt: Attempt): Answer {
  const { again, roundId, shipName, isModerating } = attempt;
  const { text, steps = [], retryAtMs } = explain(refusal, game.clock.nowMs);
  if (retryAtMs !== undefined) {
    return { text, offers: [...steps.map(offer), ...retries(game, player, again, retryAtMs)], roundId };
  }
  const more = isModerating
    ? [STEPS.rounds]
    : waysOnAnywhere(game, player, roundId, "ship" in refusal ? refusal.ship : shipName);
  // The ways on know whether the round can still be joined, which this refusal does not.
  const isJoinable = more.some(({ line }) => line === steps[0]?.line);
  const own = refusal.refused === "no-ship" && !isJoinable ? [] : steps;
  return {
    text,
    offers: distinct([...own, ...more])
      .slice(0, MOST_STEPS)
      .map(offer),
    roundId,
  };
}
