// Asking for a signature, in the chat and on the signing page.

import { isPrivateNetwork, type NetworkName } from "../schemas/network-name.js";
import type { RemainingWork } from "../service/moderating/moderator-jobs.js";
import type { ActionTitle, Review } from "../service/pipeline/kind-interface.js";
import type { Account, Failure, Intent, Proof } from "../service/re-exported-types.js";
import { lines, plain, type Text, t } from "../text/formatted-text.js";
import { fullTitle } from "./action-titles-and-details.js";
import { costSentences, DEPOSIT_RETURNS } from "./costs.js";
import { ada, duration } from "./format-amounts-and-names.js";
import { accountName, WHY_LOST } from "./notices.js";
import { jobDetails, jobTitle } from "./rounds.js";

export const LABELS = {
  wallet: "Sign in my wallet",
  practice: "Sign with practice wallet",
  signAgain: "Sign again",
  reveal: "Get my signing link",
  revealPrivate: "Show me privately",
  yes: (name: string): string => `Yes, ${name} is me`,
  no: "No",
  skip: (ms: number): string => `Skip ahead ${duration(ms)}`,
} as const;

function howToSign(practice: boolean, leftMs: number): Text {
  const minutes = duration(Math.ceil(leftMs / 60_000) * 60_000);
  return t`${practice ? "This is play money. " : ""}Nothing happens until you sign, which you can do for ${minutes}.`;
}

export function askToSign(
  { title, depositReturns }: { title: ActionTitle; depositReturns: string | undefined },
  review: Review,
  notes: readonly Text[],
  isPractice: boolean,
  leftMs: number,
): Text {
  return lines(
    t`${{ bold: title.text }}${title.toWhom ?? []}`,
    ...review.details("chat"),
    ...notes,
    "",
    ...costSentences(review.estimate, depositReturns),
    "",
    howToSign(isPractice, leftMs),
  );
}

/** `summary` shows a round that is about to be deployed. */
export function askToSignJob(work: RemainingWork, summary: readonly Text[], practice: boolean, nowMs: number): Text {
  return lines(
    jobTitle(work.type, work.plan.name),
    ...summary.flatMap((part) => [part, ""]),
    ...costSentences(work.estimate, DEPOSIT_RETURNS.round),
    "",
    ...jobDetails(work, nowMs),
    t`${practice ? "This is play money. " : ""}Nothing happens until you sign.`,
  );
}

export const ANOTHER_SHIP = t`You already have a ship in this round. This adds another.`;

export const TOO_LATE_TO_SIGN = t`That can no longer be signed: its time has run out, or you have done it since.`;

export const PROOF_TITLE = "Link your wallet";
export const PROOF_DETAIL =
  "You sign a short message to show that the wallet is yours. It is free, and it moves nothing.";

export function askToProve(practice: boolean, leftMs: number): Text {
  return lines(t`${{ bold: PROOF_TITLE }}`, PROOF_DETAIL, "", howToSign(practice, leftMs));
}

export function sent(intent: Intent, title: ActionTitle): Text {
  const minedLovelace = intent.tx?.cost.minedLovelace ?? 0n;
  return t`Signed and sent: ${fullTitle(title)}${minedLovelace > 0n ? `, for ${ada(minedLovelace)}` : ""}. The confirmation follows with the next block.`;
}

export function proved(outcome: NonNullable<Proof["outcome"]>): string {
  return outcome === "linked"
    ? "Your wallet is linked."
    : "This wallet is already linked to another chat account. We have asked that account to say yes. It can also answer with /wallet show.";
}

/** A scammer can pass on their own link, so the page says whose it is. */
export function whoseLink(account: Account, links: boolean): string {
  const who = plain(accountName(account));
  return `${links ? `Signing links your wallet to ${who}.` : `This link was made for ${who}.`} If that is not you, do not sign.`;
}

export function statusOf({ state, failure }: Intent): string {
  if (state === "pending") return "Sent. Waiting for a block. You can close this page: the chat will show the result.";
  if (state === "confirmed" || state === "settled") return "Confirmed. You can go back to the chat.";
  return `This did not go through. ${WHY_LOST[failure ?? "unsigned"]} It cost nothing. Type the command again for a new link.`;
}

export function signAgain(failure: Failure): string {
  return `The transaction that you signed did not go through. ${WHY_LOST[failure]} It cost nothing. Sign once more.`;
}

export function explorerUrl(network: NetworkName, txHash: string): string | undefined {
  if (network === "devnet" || isPrivateNetwork(network)) return undefined;
  return `https://${network === "mainnet" ? "" : `${network}.`}cardanoscan.io/transaction/${txHash}`;
}
