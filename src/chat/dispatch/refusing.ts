import { isRefusal } from "../../game/refusal.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Game } from "../../service/game.js";
import type { Player } from "../../service/people/players.js";
import type { Press } from "../../service/stored-types.js";
import { BUTTONS, type CommandButton, TRY_AGAIN } from "../../words/buttons.js";
import { CHAT } from "../../words/commands.js";
import { explain } from "../../words/refusals.js";
import { type Answer, type Offer, offer, skipOffers } from "../answer.js";
import { choices, waysOn } from "../answers/next-actions.js";
import type { Command } from "../command.js";

const MOST_BUTTONS = 5;

/** What a command or a button was about. */
export interface Topic {
  readonly about: "flying" | "moderating" | "tipping" | "other";
  readonly roundId?: string | undefined;
  readonly shipName?: string | undefined;
}

export function topicOf({ group, options, syntax }: Command): Topic["about"] {
  if (group?.forModerators) return "moderating";
  if (syntax === "payment") return "tipping";
  return options.some(({ suggests }) => suggests === "ship") ? "flying" : "other";
}

/** Of a button that runs no command. */
export function topicOfPress(game: Game, press: Press): Topic["about"] {
  const intent = "subject" in press && press.subject.kind === "intent" ? game.drafts.find(press.subject.id) : undefined;
  return intent?.action.type === "transfer" ? "tipping" : "other";
}

/** Where to go from something that did not work. A ship's own steps are offered only where flying was the topic. */
export function waysOut(game: Game, player: Player, { about, roundId, shipName }: Topic): CommandButton[] {
  if (about === "moderating") return [BUTTONS.rounds];
  if (about === "tipping") return [BUTTONS.helpOn("tip")];
  const round = game.players.roundOf(player, roundId === undefined ? undefined : { id: roundId });
  if (isRefusal(round)) return [...choices(game, player, undefined, undefined), BUTTONS.help];
  return about === "other" && game.players.shipsOf(player.account, round).length > 0
    ? [BUTTONS.status, ...choices(game, player, round, undefined)]
    : waysOn(game, player, round, shipName);
}

/** Without repeats, which a platform would refuse. */
function distinct(steps: readonly CommandButton[], roundId: string | undefined): CommandButton[] {
  const keyOf = (step: CommandButton): string =>
    `${step.line} ${step.line === BUTTONS.status.line ? (step.roundId ?? roundId) : ""}`;
  return steps.filter((step, at) => steps.findIndex((other) => keyOf(other) === keyOf(step)) === at);
}

function retries(game: Game, player: Player, again: Press, retryAtMs: number): Offer[] {
  const retry = { label: TRY_AGAIN, press: again };
  return retryAtMs === 0 || !("line" in again) ? [retry] : [...skipOffers(game, player, again, retryAtMs), retry];
}

/**
 * A refusal in words, with buttons: its own steps, and then another try where waiting helps, or else the ways out.
 * `again` is the press that asks for the same once more.
 */
export function refusalAnswer(game: Game, player: Player, refusal: Refusal, again: Press, topic: Topic): Answer {
  const { roundId } = topic;
  const { text, steps = [], retryAtMs } = explain(refusal, game.clock.nowMs);
  if (retryAtMs !== undefined) {
    return { text, offers: [...steps.map(offer), ...retries(game, player, again, retryAtMs)], roundId };
  }
  const more = waysOut(game, player, "ship" in refusal ? { ...topic, shipName: refusal.ship } : topic);
  // The ways out know whether the round can still be joined, which this refusal does not.
  const isJoinable = more.some(({ line }) => line === steps[0]?.line);
  const isShutOut = refusal.refused === "no-ship" && !isJoinable;
  return {
    text: isShutOut ? CHAT.shutOut : text,
    offers: distinct([...(isShutOut ? [] : steps), ...more], roundId)
      .slice(0, MOST_BUTTONS)
      .map(offer),
    roundId,
  };
}
