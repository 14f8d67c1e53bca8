import { changeSince, type Precondition } from "../../game/button-precondition.js";
import { ASTERIA } from "../../game/cell.js";
import { isRefusal } from "../../game/refusal.js";
import type { Player } from "../../service/core/player.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Round } from "../../service/core/round-views.js";
import type { Game } from "../../service/game-service-interfaces.js";
import type { Account, Press, Subject } from "../../service/re-exported-types.js";
import { BUTTONS } from "../../words/buttons.js";
import { CHAT } from "../../words/help-and-input-errors.js";
import { ROUNDS } from "../../words/rounds.js";
import { staleButton } from "../../words/routes.js";
import { LABELS, proved, sent, TOO_LATE_TO_SIGN } from "../../words/signing.js";
import { WALLET } from "../../words/wallet.js";
import { type Answer, type Offer, offer } from "../answer.js";
import { offerToSign } from "../answers/ask-to-sign.js";
import { buttonsToward, nextButtonsForPlayer } from "../answers/next-action-buttons.js";

export function joinOffers({ id, name }: Account): Offer[] {
  return [
    { label: LABELS.yes(name), press: { type: "answer-join", accountId: id, yes: true } },
    { label: LABELS.no, press: { type: "answer-join", accountId: id, yes: false } },
  ];
}

async function signForPractice(game: Game, account: Account, { kind, id }: Subject): Promise<Answer | Refusal> {
  if (!game.practice) return { text: CHAT.practiceOnly };
  if (kind === "proof") {
    const outcome = game.practice.link(account, id);
    return isRefusal(outcome) ? outcome : { text: [proved(outcome)] };
  }
  if (kind === "chore") {
    const job = game.jobs.find(id);
    if (!job) return { refused: "link-expired" };
    const { sent: txs, refusal } = await game.practice.signAll(account, game.signing.ofJob(job));
    return refusal ?? { text: ROUNDS.sent(job.type, txs) };
  }
  const intent = game.drafts.latest(id);
  if (!intent) return { refused: "link-expired" };
  const refusal = await game.practice.sign(account, game.signing.ofIntent(intent));
  const title = game.kinds.of(intent.action).title(intent.action);
  return refusal ?? { text: sent(game.drafts.find(intent.id) ?? intent, title) };
}

/** A button outlives its link. Then it offers the same again, so that nobody has to type. */
function orRetry(game: Game, { kind, id }: Subject, result: Answer | Refusal): Answer | Refusal {
  if (!isRefusal(result) || result.refused !== "link-expired") return result;
  if (kind === "proof") return { text: TOO_LATE_TO_SIGN, offers: [offer(BUTTONS.link)] };
  const intent = kind === "intent" ? game.drafts.latest(id) : undefined;
  if (!intent) return result;
  const retry = game.kinds.of(intent.action).retry(intent.action, game.clock.nowMs);
  return { text: TOO_LATE_TO_SIGN, offers: [offer(retry)], roundId: intent.roundId };
}

/** Answers a button that is not just a command. The presser is known to own it. */
export async function answerPress(
  game: Game,
  account: Account,
  press: Exclude<Press, { line: string }>,
): Promise<Answer | Refusal> {
  if (press.type === "answer-join") {
    const asker = game.wallets.account(press.accountId);
    const isAnswered = game.wallets.answer(account, asker, press.yes);
    return { text: isAnswered ? WALLET.answered(asker, press.yes) : WALLET.noRequest };
  }
  const { type, subject } = press;
  const result = await (type === "show-link" ? offerToSign(game, subject) : signForPractice(game, account, subject));
  return orRetry(game, subject, result);
}

/** What has changed since a button was offered, with fresh buttons. Nothing if the button still means what it meant. */
export function staleAnswer(game: Game, player: Player, round: Round, precondition: Precondition): Answer | undefined {
  const change = changeSince(precondition, game.rounds.board(round));
  if (!change) return undefined;
  const { ship: shipName, goal = ASTERIA } = precondition;
  const standings = change.changed === "gone" ? game.leaderboards.standings(round) : [];
  const standing = standings.find(({ ship }) => ship === shipName);
  const text = staleButton(change, standing && "minedLovelace" in standing ? standing.minedLovelace : undefined);
  const ship = game.players.shipsOf(player.account, round).find(({ name }) => name === shipName);
  const buttons = ship ? buttonsToward(game, round, ship, goal) : nextButtonsForPlayer(game, player, round);
  return { text, offers: buttons.map(offer), roundId: round.id };
}
