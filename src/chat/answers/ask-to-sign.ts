import { isRefusal } from "../../game/refusal.js";
import type { Action } from "../../schemas/all-actions.js";
import type { ModeratorAction } from "../../schemas/moderator-actions.js";
import type { RaceAction } from "../../schemas/race-actions.js";
import type { Player } from "../../service/core/player.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Round } from "../../service/core/round-views.js";
import type { Game } from "../../service/game-service-interfaces.js";
import type { Subject } from "../../service/re-exported-types.js";
import { lines, type Text } from "../../text/formatted-text.js";
import { retryOf } from "../../words/action-titles-and-details.js";
import { AUTOPILOT } from "../../words/autopilot-status.js";
import { explain } from "../../words/refusals.js";
import { planSummary } from "../../words/rounds.js";
import { askToProve, askToSign, askToSignJob, LABELS } from "../../words/signing.js";
import { type Answer, type AnswerBody, type Offer, offer } from "../answer.js";
import type { Context } from "../command-definition.js";

function proofRequest(game: Game, id: number): AnswerBody | Refusal {
  const proof = game.wallets.openProof(id);
  return isRefusal(proof) ? proof : { text: askToProve(game.practice !== undefined, game.links.leftMs(proof)) };
}

function intentRequest(game: Game, id: number, notes: readonly Text[]): AnswerBody | Refusal {
  const intent = game.drafts.latest(id);
  if (!intent) return { refused: "link-expired" };
  const review = game.drafts.review(intent);
  if (isRefusal(review)) return review;
  const kind = game.kinds.of(intent.action);
  const about = { title: kind.title(intent.action), depositReturns: kind.depositReturns };
  return {
    text: askToSign(about, review, notes, game.practice !== undefined, game.links.leftMs(intent)),
    offers: review.buttons?.().map(offer) ?? [],
  };
}

async function jobRequest(game: Game, id: number, notes: readonly Text[]): Promise<AnswerBody | Refusal> {
  const job = game.jobs.find(id);
  if (!job) return { refused: "link-expired" };
  const { work } = game.jobs.progress(job);
  if (isRefusal(work)) return work;
  const [isPractice, { nowMs }] = [game.practice !== undefined, game.clock];
  if (work.type !== "deploy") return { text: askToSignJob(work, [], isPractice, nowMs) };

  const pellets = game.roundCreator.pelletsOf(work.plan);
  const summary = [
    planSummary(work.plan, pellets, game.roundCreator.winOf(work.plan), nowMs),
    ...(notes.length > 0 ? [lines(...notes)] : []),
  ];
  return {
    text: askToSignJob(work, summary, isPractice, nowMs),
    image: await game.pictures.ofPlan(work.plan, pellets, isPractice),
  };
}

const REQUESTS = { proof: proofRequest, intent: intentRequest, chore: jobRequest };

/** Says what will be signed, with a fresh link to sign it by. `notes` go with its summary. */
export async function offerToSign(
  game: Game,
  subject: Subject,
  notes: readonly Text[] = [],
): Promise<Answer | Refusal> {
  const request = await REQUESTS[subject.kind](game, subject.id, notes);
  if (isRefusal(request)) return request;
  const { offers: others = [] } = request;
  const practice: Offer[] = game.practice
    ? [{ label: LABELS.practice, press: { type: "practice-sign", subject } }]
    : [];
  return {
    ...request,
    offers: [...practice, { label: LABELS.wallet, signs: subject }, ...others],
    standIn: {
      ...request,
      offers: [...practice, ...others],
      reveal: { label: LABELS.reveal, press: { type: "show-link", subject } },
    },
  };
}

/** Drafts an action that belongs to no round, and asks for its signature. */
export async function proposeAction(game: Game, player: Player, action: Action): Promise<Answer | Refusal> {
  const intent = await game.drafts.create(player, undefined, action);
  return isRefusal(intent) ? intent : offerToSign(game, { kind: "intent", id: intent.id });
}

/** The same for a race action. It stops the ship's route on autopilot, if there is one, and says so. */
export async function propose(game: Game, player: Player, round: Round, action: RaceAction): Promise<Answer | Refusal> {
  const ship = game.rounds.board(round).ships.find(({ name }) => "ship" in action && name === action.ship);
  const isFlying = (): boolean => ship !== undefined && game.autopilot.of(round, ship) !== undefined;
  const wasFlying = isFlying();
  const intent = await game.drafts.create(player, round, action);
  const notes = wasFlying && !isFlying() ? [AUTOPILOT.calledOffToSign] : [];
  if (!isRefusal(intent)) {
    const isSaid = intent.action.type === "engage" && intent.action.topUp?.stopsFlight;
    return offerToSign(game, { kind: "intent", id: intent.id }, isSaid ? [] : notes);
  }
  if (notes.length === 0) return intent;
  const { nowMs } = game.clock;
  const retry = { ...retryOf(action, nowMs), chosen: { isByHand: true } };
  return { text: lines(explain(intent, nowMs).text, ...notes), offers: [offer(retry)] };
}

/** Asks a moderator to sign a job (deploy, admit or close) for the community's own round. */
export async function proposeJob(
  { game, player, wantedRound }: Context,
  type: ModeratorAction["type"],
): Promise<Answer | Refusal> {
  // What there is to admit or to close depends on the latest block, and moderators' commands are few.
  await game.chainSync.sync();
  const plan = game.moderation.ownPlan(player, wantedRound);
  const job = isRefusal(plan) ? plan : game.jobs.request(player, type, plan);
  return isRefusal(job) ? job : offerToSign(game, { kind: "chore", id: job.id });
}
