import { isRefusal } from "../../game/refusal.js";
import type { CommandButton } from "../../service/core/command-button.js";
import type { Player } from "../../service/core/player.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Game } from "../../service/game-service-interfaces.js";
import type { Press } from "../../service/re-exported-types.js";
import { TRY_AGAIN } from "../../words/action-titles-and-details.js";
import { BUTTONS } from "../../words/buttons.js";
import { CHAT } from "../../words/help-and-input-errors.js";
import { explain } from "../../words/refusals.js";
import { type Answer, type Offer, offer, skipOffers } from "../answer.js";
import { choices, nextButtonsForPlayer } from "../answers/next-action-buttons.js";
import type { Command } from "../command-definition.js";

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

/** The topic of a button that runs no command. */
export function topicOfPress(game: Game, press: Press): Topic["about"] {
  const intent = "subject" in press && press.subject.kind === "intent" ? game.drafts.find(press.subject.id) : undefined;
  return (intent && game.kinds.of(intent.action).helpTopic) ?? "other";
}

/** The buttons to offer after something did not work. A ship's own are offered only if the topic was flying. */
export function fallbackButtons(game: Game, player: Player, { about, roundId, shipName }: Topic): CommandButton[] {
  if (about === "moderating") return [BUTTONS.rounds];
  if (about === "tipping") return [BUTTONS.helpOn("tip")];
  const round = game.players.roundOf(player, roundId === undefined ? undefined : { id: roundId });
  if (isRefusal(round)) return [...choices(game, player, undefined, undefined), BUTTONS.help];
  return about === "other" && game.players.shipsOf(player.account, round).length > 0
    ? [BUTTONS.status, ...choices(game, player, round, undefined)]
    : nextButtonsForPlayer(game, player, round, shipName);
}

/** Without repeats, which a platform would refuse. */
function distinct(buttons: readonly CommandButton[], roundId: string | undefined): CommandButton[] {
  const keyOf = (button: CommandButton): string =>
    `${button.line} ${button.line === BUTTONS.status.line ? (button.roundId ?? roundId) : ""}`;
  return buttons.filter((button, at) => buttons.findIndex((other) => keyOf(other) === keyOf(button)) === at);
}

function retries(game: Game, player: Player, again: Press, retryAtMs: number): Offer[] {
  const retry = { label: TRY_AGAIN, press: again };
  return retryAtMs === 0 || !("line" in again) ? [retry] : [...skipOffers(game, player, again, retryAtMs), retry];
}

/**
 * A refusal in words, with buttons: its own buttons, then "Try again" if waiting helps, or else the fallback buttons.
 * `again` is the press that asks for the same once more.
 */
export function refusalAnswer(game: Game, player: Player, refusal: Refusal, again: Press, topic: Topic): Answer {
  const { roundId } = topic;
  const { text, buttons = [], retryAtMs } = explain(refusal, game.clock.nowMs);
  if (retryAtMs !== undefined) {
    return { text, offers: [...buttons.map(offer), ...retries(game, player, again, retryAtMs)], roundId };
  }
  const more = fallbackButtons(game, player, "ship" in refusal ? { ...topic, shipName: refusal.ship } : topic);
  // The fallback buttons know whether the round can still be joined, which this refusal does not.
  const isJoinable = more.some(({ line }) => line === buttons[0]?.line);
  const isShutOut = refusal.refused === "no-ship" && !isJoinable;
  const shown = distinct([...(isShutOut ? [] : buttons), ...more], roundId).slice(0, MOST_BUTTONS);
  return { text: isShutOut ? CHAT.shutOut : text, offers: shown.map(offer), roundId };
}
