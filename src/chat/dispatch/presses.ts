import { isRefusal } from "../../game/refusal.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Game } from "../../service/game.js";
import type { Account, Press, Subject } from "../../service/stored-types.js";
import { BUTTONS, retryOf } from "../../words/buttons.js";
import { CHAT } from "../../words/commands.js";
import { ROUNDS } from "../../words/rounds.js";
import { LABELS, proved, sent, TOO_LATE_TO_SIGN } from "../../words/signing.js";
import { WALLET } from "../../words/wallet.js";
import { type Answer, type Offer, offer } from "../answer.js";
import { offerToSign } from "../answers/signing.js";
import { tippedBy } from "../answers/tips.js";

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
    const { sent: txs, refusal } = await game.practice.work(account, job);
    return refusal ?? { text: ROUNDS.sent(job.type, txs) };
  }
  const intent = game.drafts.latest(id);
  if (!intent) return { refused: "link-expired" };
  return (
    (await game.practice.play(account, intent.id)) ?? {
      text: sent(game.drafts.find(intent.id) ?? intent, tippedBy(game, intent.action)),
    }
  );
}

/** A button outlives its link. Then it offers the same again, so that nobody has to type. */
function orRetry(game: Game, { kind, id }: Subject, result: Answer | Refusal): Answer | Refusal {
  if (!isRefusal(result) || result.refused !== "link-expired") return result;
  if (kind === "proof") return { text: TOO_LATE_TO_SIGN, offers: [offer(BUTTONS.link)] };
  const intent = kind === "intent" ? game.drafts.latest(id) : undefined;
  return intent
    ? { text: TOO_LATE_TO_SIGN, offers: [offer(retryOf(intent.action, game.clock.nowMs))], roundId: intent.roundId }
    : result;
}

/** Answers a button that is not just a command. The presser is known to own it. */
export async function answerPress(
  game: Game,
  account: Account,
  press: Exclude<Press, { line: string }>,
): Promise<Answer | Refusal> {
  switch (press.type) {
    case "show-link":
      return orRetry(game, press.subject, await offerToSign(game, account, press.subject));
    case "practice-sign":
      return orRetry(game, press.subject, await signForPractice(game, account, press.subject));
    case "answer-join": {
      const asker = game.wallets.account(press.accountId);
      return {
        text: game.wallets.answer(account, asker, press.yes) ? WALLET.answered(asker, press.yes) : WALLET.noRequest,
      };
    }
  }
}
