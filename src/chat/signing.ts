import type { Action } from "../game/action.js";
import { isRefusal } from "../game/refusal.js";
import type { Game } from "../service/game.js";
import type { Player } from "../service/players.js";
import type { Refusal } from "../service/refusal.js";
import type { Round } from "../service/rounds.js";
import type { Account, Subject } from "../service/vocabulary.js";
import { askToProve, askToSign, LABELS } from "../words/signing.js";
import type { Text } from "../words/text.js";
import type { Answer, Offer } from "./answer.js";

function wordsFor(game: Game, account: Account, { kind, id }: Subject): Text | Refusal {
  if (kind === "proof") {
    const proof = game.proofs.open(id);
    return isRefusal(proof) ? proof : askToProve(game.practice !== undefined, game.links.leftMs(proof));
  }
  const intent = game.drafts.find(id);
  if (!intent) return { refused: "link-expired" };
  const review = game.drafts.review(intent);
  if (isRefusal(review)) return review;
  const ships = game.players.shipsOf(account, review.round);
  return askToSign(intent, review, ships.length, game.clock.nowMs, game.links.leftMs(intent));
}

/** Says what will be signed, with a fresh link to sign it by. */
export function offerToSign(game: Game, account: Account, subject: Subject): Answer | Refusal {
  const text = wordsFor(game, account, subject);
  if (isRefusal(text)) return text;
  const practice: Offer[] = game.practice
    ? [{ label: LABELS.practice, press: { type: "practice-sign", subject } }]
    : [];
  return {
    text,
    offers: [...practice, { label: LABELS.wallet, url: game.links.issue(subject) }],
    standIn: { text, offers: practice, reveal: { label: LABELS.reveal, press: { type: "show-link", subject } } },
  };
}

/** Drafts an action and asks for its signature. */
export async function propose(game: Game, player: Player, round: Round, action: Action): Promise<Answer | Refusal> {
  const intent = await game.drafts.create(player, round, action);
  return isRefusal(intent) ? intent : offerToSign(game, player.account, { kind: "intent", id: intent.id });
}
