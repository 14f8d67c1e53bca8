import { isRefusal } from "../game/refusal.js";
import type { Payee } from "../game/transfer-limits.js";
import type { Refusal } from "../service/core/refusal.js";
import type { SigningGame } from "../service/game-service-interfaces.js";
import {
  type Account,
  type Intent,
  isApiUser,
  isUnsigned,
  type ModeratorJob,
  type Proof,
} from "../service/re-exported-types.js";
import type { Signable } from "../service/signing-link-steps.js";
import { plain } from "../text/formatted-text.js";
import type { PayeeRow, SigningView } from "../web/signing-and-playground-protocol.js";
import { fullTitle } from "../words/action-titles-and-details.js";
import { CLIENT_PAGE } from "../words/client-signing-page.js";
import { costLines, DEPOSIT_RETURNS } from "../words/costs.js";
import { ada, networkName, prizePolicyOf, tokenName } from "../words/format-amounts-and-names.js";
import { explain } from "../words/refusals.js";
import { jobDetails, jobTitle } from "../words/rounds.js";
import { explorerUrl, PROOF_DETAIL, PROOF_TITLE, proved, signAgain, statusOf, whoseLink } from "../words/signing.js";

type Link = { readonly token: string; readonly account: Account };

/** What a signing link stands for. */
export type SigningRequest = Link &
  (
    | { readonly kind: "intent"; readonly intent: Intent; readonly signable: Signable }
    | { readonly kind: "job"; readonly job: ModeratorJob; readonly signable: Signable }
    | { readonly kind: "proof"; readonly proof: Proof }
  );

export function findRequest(game: SigningGame, token: string): SigningRequest | undefined {
  const subject = game.links.subjectOf(token);
  const linkOf = (accountId: number): Link => ({ token, account: game.wallets.account(accountId) });
  if (subject?.kind === "proof") {
    const proof = game.wallets.findProof(subject.id);
    return proof && { ...linkOf(proof.accountId), kind: "proof", proof };
  }
  if (subject?.kind === "chore") {
    const job = game.jobs.find(subject.id);
    return job && { ...linkOf(job.accountId), kind: "job", job, signable: game.signing.ofJob(job) };
  }
  const intent = subject && game.drafts.latest(subject.id);
  if (intent?.accountId === undefined) return undefined;
  return { ...linkOf(intent.accountId), kind: "intent", intent, signable: game.signing.ofIntent(intent) };
}

/** `account` is the one that the link was made for, if that is known. */
export function inWords(game: SigningGame, refusal: Refusal, account?: Account): string {
  const { text } = explain(refusal, game.clock.nowMs);
  return account && isApiUser(account) ? CLIENT_PAGE.refusal(refusal, text) : plain(text);
}

type Progress = Omit<SigningView, "network" | "pageUrl" | "whose" | "madeBy" | "kind" | "title" | "expiresInMs">;

function progressOfProof(game: SigningGame, proof: Proof): Progress {
  if (proof.outcome) return { state: "done", status: proved(proof.outcome), details: [] };
  const open = game.wallets.openProof(proof.id);
  return isRefusal(open)
    ? { state: "expired", status: inWords(game, open), details: [] }
    : { state: "open", details: [PROOF_DETAIL] };
}

function progressOfIntent(game: SigningGame, intent: Intent, account: Account, isJustBuilt: boolean): Progress {
  if (intent.failure === "cancelled") return { state: "cancelled", status: CLIENT_PAGE.cancelled, details: [] };
  const status = isApiUser(account) ? CLIENT_PAGE.statusOf(intent) : statusOf(intent);
  const { state, tx, txHash } = intent;
  const { depositReturns } = game.kinds.of(intent.action);
  const exact = tx && costLines(tx.cost, true, depositReturns);
  if (state === "pending" || state === "confirmed" || state === "settled") {
    const sent = { status, details: [], cost: exact, txHash };
    if (state === "pending") return { ...sent, state };
    return { ...sent, state: "done", explorerUrl: txHash && explorerUrl(game.network.name, txHash) };
  }
  if (intent.failure && !isUnsigned(intent)) return { state: "failed", status, details: [] };

  const review = game.drafts.review(intent);
  if (isRefusal(review)) {
    const state = review.refused === "link-expired" ? "expired" : "blocked";
    return { state, status: inWords(game, review, account), details: [] };
  }

  const failure = intent.replaces === undefined ? undefined : game.drafts.find(intent.replaces)?.failure;
  return {
    state: "open",
    details: review.details("page").map(plain),
    cost: isJustBuilt ? exact : costLines(review.estimate, false, depositReturns),
    turn: game.signing.ofIntent(intent).pressure(),
    notice: failure && signAgain(failure),
  };
}

function progressOfJob(game: SigningGame, job: ModeratorJob, isJustBuilt: boolean): Progress {
  const { sent, work } = game.jobs.progress(job);
  const last = sent.find(({ state }) => state === "pending") ?? sent.at(-1);
  if (!isRefusal(work)) {
    const built = isJustBuilt ? game.jobs.unsigned(job)?.tx : undefined;
    const details = jobDetails(work, game.clock.nowMs).map(plain);
    const progress = { sent: sent.length, total: sent.length + work.txs };
    const cost = costLines(built?.cost ?? work.estimate, built !== undefined, DEPOSIT_RETURNS.round);
    return { state: "open", details, progress, cost };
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

function payeeRows(payees: readonly (Payee & { readonly name?: string | undefined })[]): PayeeRow[] {
  return payees.map(({ name, address, lovelace, tokens }) => ({
    name,
    address,
    amount: ada(lovelace),
    tokens: tokens.map(({ unit, amount }) => ({
      amount: amount.toLocaleString("en-US"),
      name: tokenName(unit),
      policy: prizePolicyOf(unit),
    })),
  }));
}

/** `isJustBuilt` shows the built transaction's exact cost, which holds only for the wallet that it was built for. */
export function viewOf(game: SigningGame, request: SigningRequest, isJustBuilt = false): SigningView {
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
    const expiresInMs = game.links.leftMs(proof);
    return { ...shared, ...progressOfProof(game, proof), kind: "message", title: PROOF_TITLE, expiresInMs };
  }
  if (request.kind === "job") {
    const { job } = request;
    const title = plain(jobTitle(job.type, game.jobs.nameOf(job)));
    const expiresInMs = game.jobs.leftMs(job);
    return { ...shared, ...progressOfJob(game, job, isJustBuilt), kind: "transaction", title, expiresInMs };
  }
  const { intent } = request;
  const { action } = intent;
  const round = game.rounds.find(intent.roundId);
  const kind = game.kinds.of(action);
  const payees = kind.payees?.(action);
  const shown: Intent = game.drafts.isRegistered(intent) ? { ...intent, state: "pending" } : intent;
  return {
    ...shared,
    ...progressOfIntent(game, shown, account, isJustBuilt),
    digest: game.drafts.digestOf(intent),
    kind: "transaction",
    title: plain(fullTitle(kind.title(action))),
    payees: payees && payeeRows(payees),
    expiresInMs: game.links.leftMs(intent),
    ...(round && {
      roundName: round.manifest.name,
      boardUrl: `/api/v1/rounds/${encodeURIComponent(round.id)}/board.png`,
      mapUrl: `/rounds/${encodeURIComponent(round.id)}`,
    }),
  };
}
