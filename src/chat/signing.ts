import type { Action } from "../game/action.js";
import { isRefusal } from "../game/refusal.js";
import type { Game } from "../service/game.js";
import type { Player } from "../service/players.js";
import type { Refusal } from "../service/refusal.js";
import type { Round } from "../service/rounds.js";
import type { Account, Subject } from "../service/vocabulary.js";
import { planSummary } from "../words/rounds.js";
import { askToProve, askToSign, askToWork, LABELS } from "../words/signing.js";
import { lines, type Text } from "../words/text.js";
import type { Answer, Offer } from "./answer.js";

type Request = Pick<Answer, "text" | "image">;

function proofRequest(game: Game, id: number): Request | Refusal {
  const proof = game.proofs.open(id);
  return isRefusal(proof) ? proof : { text: askToProve(game.practice !== undefined, game.links.leftMs(proof)) };
}

function intentRequest(game: Game, account: Account, id: number): Request | Refusal {
  const intent = game.drafts.latest(id);
  if (!intent) return { refused: "link-expired" };
  const review = game.drafts.review(intent);
  if (isRefusal(review)) return review;
  const ships = "round" in review ? game.players.shipsOf(account, review.round) : [];
  return {
    text: askToSign(
      intent,
      review,
      ships.length,
      game.practice !== undefined,
      game.clock.nowMs,
      game.links.leftMs(intent),
    ),
  };
}

async function choreRequest(game: Game, id: number, notes: readonly Text[]): Promise<Request | Refusal> {
  const chore = game.chores.find(id);
  if (!chore) return { refused: "link-expired" };
  const { work } = game.chores.progress(chore);
  if (isRefusal(work)) return work;
  const [isPractice, { nowMs }] = [game.practice !== undefined, game.clock];
  if (work.type !== "deploy") return { text: askToWork(work, [], isPractice, nowMs) };

  const pellets = game.planner.pelletsOf(work.plan);
  const summary = [
    planSummary(work.plan, pellets, game.planner.winOf(work.plan), nowMs),
    ...(notes.length > 0 ? [lines(...notes)] : []),
  ];
  return {
    text: askToWork(work, summary, isPractice, nowMs),
    image: await game.pictures.ofPlan(work.plan, pellets, isPractice),
  };
}

/** Says what will be signed, with a fresh link to sign it by. `notes` go with the summary of a new round. */
export async function offerToSign(
  game: Game,
  account: Account,
  subject: Subject,
  notes: readonly Text[] = [],
): Promise<Answer | Refusal> {
  const { kind, id } = subject;
  const request =
    kind === "proof"
      ? proofRequest(game, id)
      : kind === "intent"
        ? intentRequest(game, account, id)
        : await choreRequest(game, id, notes);
  if (isRefusal(request)) return request;
  const practice: Offer[] = game.practice
    ? [{ label: LABELS.practice, press: { type: "practice-sign", subject } }]
    : [];
  return {
    ...request,
    offers: [...practice, { label: LABELS.wallet, url: game.links.issue(subject) }],
    standIn: { ...request, offers: practice, reveal: { label: LABELS.reveal, press: { type: "show-link", subject } } },
  };
}

/** Drafts an action and asks for its signature. */
export async function propose(game: Game, player: Player, round: Round, action: Action): Promise<Answer | Refusal> {
  const intent = await game.drafts.create(player, round, action);
  return isRefusal(intent) ? intent : offerToSign(game, player.account, { kind: "intent", id: intent.id });
}
