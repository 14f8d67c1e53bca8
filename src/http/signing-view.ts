import { isRefusal } from "../game/refusal.js";
import type { Transfer } from "../game/transfer.js";
import type { Refusal } from "../service/core/refusal.js";
import type { Game } from "../service/game.js";
import type { Account, Intent, ModeratorJob, Proof } from "../service/stored-types.js";
import { isApiUser, isUnsigned, slotStartMs } from "../service/stored-types.js";
import { plain, type Text } from "../text/text.js";
import type { PayeeRow, SigningView } from "../web/protocol.js";
import { costLines, detailsOf, titleOf } from "../words/actions.js";
import { CLIENT_PAGE } from "../words/client-signing-page.js";
import { explain } from "../words/refusals.js";
import { jobDetails, jobTitle } from "../words/rounds.js";
import { explorerUrl, PROOF_DETAIL, PROOF_TITLE, proved, signAgain, statusOf, whoseLink } from "../words/signing.js";
import { toWhom, validityDetails } from "../words/transfers.js";
import { ada, networkName, policyOf, tokenName } from "../words/units.js";

/** What a signing link stands for. */
export type SigningRequest = { readonly token: string; readonly account: Account } & (
  | { readonly kind: "intent"; readonly intent: Intent }
  | { readonly kind: "chore"; readonly job: ModeratorJob }
  | { readonly kind: "proof"; readonly proof: Proof }
);

export function findRequest(game: Game, token: string): SigningRequest | undefined {
  const subject = game.links.subjectOf(token);
  if (subject?.kind === "proof") {
    const proof = game.proofs.find(subject.id);
    return proof && { token, kind: "proof", proof, account: game.wallets.account(proof.accountId) };
  }
  if (subject?.kind === "chore") {
    const job = game.jobs.find(subject.id);
    return job && { token, kind: "chore", job, account: game.wallets.account(job.accountId) };
  }
  const intent = subject && game.drafts.latest(subject.id);
  if (intent?.accountId === undefined) return undefined;
  return { token, kind: "intent", intent, account: game.wallets.account(intent.accountId) };
}

/** `account` is the one that the link was made for, if that is known. */
export function inWords(game: Game, refusal: Refusal, account?: Account): string {
  const { text } = explain(refusal, game.clock.nowMs);
  return account && isApiUser(account) ? CLIENT_PAGE.refusal(refusal, text) : plain(text);
}

type Progress = Pick<
  SigningView,
  "state" | "status" | "details" | "cost" | "txHash" | "explorerUrl" | "turn" | "notice"
>;

function progressOfProof(game: Game, proof: Proof): Progress {
  if (proof.outcome) return { state: "done", status: proved(proof.outcome), details: [] };
  const open = game.proofs.open(proof.id);
  return isRefusal(open)
    ? { state: "expired", status: inWords(game, open), details: [] }
    : { state: "open", details: [PROOF_DETAIL] };
}

function validityOf({ network }: Game, { fromSlot, untilSlot }: Transfer): Text[] {
  const [fromMs, untilMs] = [fromSlot, untilSlot].map((slot) =>
    slot === undefined ? undefined : slotStartMs(network, slot),
  );
  return validityDetails(fromMs, untilMs);
}

function progressOfIntent(game: Game, intent: Intent, account: Account, isJustBuilt: boolean): Progress {
  if (intent.failure === "cancelled") return { state: "cancelled", status: CLIENT_PAGE.cancelled, details: [] };
  const status = isApiUser(account) ? CLIENT_PAGE.statusOf(intent) : statusOf(intent);
  const { state, tx, txHash } = intent;
  const exact = tx && costLines(tx.cost, true, intent.action.type);
  if (state === "pending" || state === "confirmed" || state === "settled") {
    const sent = { status, details: [], cost: exact, txHash };
    if (state === "pending") return { ...sent, state };
    return { ...sent, state: "done", explorerUrl: txHash && explorerUrl(game.network.name, txHash) };
  }
  if (intent.failure && !isUnsigned(intent)) return { state: "failed", status, details: [] };

  const review = game.drafts.review(intent);
  if (isRefusal(review)) {
    return {
      state: review.refused === "link-expired" ? "expired" : "blocked",
      status: inWords(game, review, account),
      details: [],
    };
  }
  const details = [
    ...detailsOf(review, game.clock.nowMs),
    ...("transfer" in review ? validityOf(game, review.transfer) : []),
  ].map(plain);
  const claim = game.drafts.claimOf(intent);
  const failure = intent.replaces === undefined ? undefined : game.drafts.find(intent.replaces)?.failure;
  return {
    state: "open",
    details,
    cost: isJustBuilt ? exact : costLines(review.estimate, false, intent.action.type),
    turn: claim && game.turns.pressureOn(claim),
    notice: failure && signAgain(failure),
  };
}

function viewOfJob(game: Game, job: ModeratorJob, isJustBuilt: boolean): Progress & Pick<SigningView, "progress"> {
  const { sent, work } = game.jobs.progress(job);
  const last = sent.find(({ state }) => state === "pending") ?? sent.at(-1);
  if (!isRefusal(work)) {
    const built = isJustBuilt ? game.jobs.unsigned(job)?.tx : undefined;
    const details = jobDetails(work, game.clock.nowMs).map(plain);
    const progress = { sent: sent.length, total: sent.length + work.txs };
    return {
      state: "open",
      details,
      progress,
      cost: costLines(built?.cost ?? work.estimate, built !== undefined, job.type),
    };
  }
  if (work.refused === "nothing-to-do" && last) {
    return {
      ...progressOfIntent(game, last, game.wallets.account(job.accountId), false),
      cost: undefined,
      progress: { sent: sent.length, total: sent.length },
    };
  }
  const state = work.refused === "link-expired" ? "expired" : work.refused === "nothing-to-do" ? "done" : "failed";
  return { state, status: inWords(game, work), details: [] };
}

function payeesOf({ outputs }: Transfer, tipped: Account | undefined): PayeeRow[] {
  return outputs.map(({ address, lovelace, tokens }) => ({
    name: tipped?.name,
    address,
    amount: ada(lovelace),
    tokens: tokens.map(({ unit, amount }) => ({
      amount: amount.toLocaleString("en-US"),
      name: tokenName(unit),
      policy: policyOf(unit),
    })),
  }));
}

/** `isJustBuilt` shows the built transaction's exact cost, which holds only for the wallet that it was built for. */
export function viewOf(game: Game, request: SigningRequest, isJustBuilt = false): SigningView {
  const { id, name } = game.network;
  const wrongNetwork = inWords(game, { refused: "wrong-network", network: name });
  const { account } = request;
  const shared = {
    network: { id, name: networkName(name), practice: game.practice !== undefined, wrongNetwork },
    pageUrl: game.links.urlOf(request.token),
    whose: isApiUser(account)
      ? CLIENT_PAGE.whose(account)
      : whoseLink(account, request.kind === "proof" || !account.wallet),
    madeBy: isApiUser(account) ? "application" : "chat",
  } as const;
  if (request.kind === "proof") {
    const { proof } = request;
    return {
      ...shared,
      ...progressOfProof(game, proof),
      kind: "message",
      title: PROOF_TITLE,
      expiresInMs: game.links.leftMs(proof),
    };
  }
  if (request.kind === "chore") {
    const { job } = request;
    const title = plain(jobTitle(job.type, game.jobs.nameOf(job)));
    return {
      ...shared,
      ...viewOfJob(game, job, isJustBuilt),
      kind: "transaction",
      title,
      expiresInMs: game.jobs.leftMs(job),
    };
  }
  const { intent } = request;
  const { action } = intent;
  const round = game.rounds.find(intent.roundId);
  const transfer = action.type === "transfer" ? action : undefined;
  const tipped = transfer?.tippedId === undefined ? undefined : game.wallets.account(transfer.tippedId);
  return {
    ...shared,
    ...progressOfIntent(
      game,
      game.drafts.isRegistered(intent) ? { ...intent, state: "pending" } : intent,
      account,
      isJustBuilt,
    ),
    digest: game.drafts.digestOf(intent),
    kind: "transaction",
    title: titleOf(action) + plain(toWhom(tipped)),
    payees: transfer && payeesOf(transfer, tipped),
    expiresInMs: game.links.leftMs(intent),
    ...(round && {
      roundName: round.manifest.name,
      boardUrl: `/api/v1/rounds/${encodeURIComponent(round.id)}/board.png`,
      mapUrl: `/rounds/${encodeURIComponent(round.id)}`,
    }),
  };
}
