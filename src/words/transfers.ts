// Tips and other plain payments.

import type { TransferRefusal } from "../game/transfer-limits.js";
import type { Transfer } from "../schemas/transfer-action.js";
import type { CommandButton } from "../service/core/command-button.js";
import type { Account } from "../service/re-exported-types.js";
import { formatUtc, lines, type Text, t } from "../text/formatted-text.js";
import { TRY_AGAIN } from "./action-titles-and-details.js";
import { ada, count, typedAda, whenReached } from "./format-amounts-and-names.js";
import { accountName } from "./notices.js";
import type { Explainers } from "./refusal-explanation-types.js";

const sumOf = ({ outputs }: Transfer): string => ada(outputs.reduce((total, { lovelace }) => total + lovelace, 0n));

export function transferTitle(transfer: Transfer): string {
  const { outputs, tippedId } = transfer;
  if (tippedId !== undefined) return `Tip ${sumOf(transfer)}`;
  const tokens = outputs.some((payee) => payee.tokens.length > 0) ? " and tokens" : "";
  return `Send ${sumOf(transfer)}${tokens}${outputs.length > 1 ? ` in ${count(outputs.length, "payment")}` : ""}`;
}

/** Follows a tip's title. */
export function toWhom(tipped: Account | undefined): Text {
  return tipped ? t` to ${{ user: tipped.name }}` : [];
}

/** It names no address, since a group may read it. The signing page adds those. */
export function transferDetails({ message }: Transfer, tipped: Account | undefined): Text[] {
  return [
    t`${tipped ? t`It goes to the wallet that ${accountName(tipped)} has linked. ` : ""}A payment cannot be taken back.`,
    ...(message === undefined
      ? []
      : [t`Message: “${{ user: message }}”`, t`The message goes on the chain, where it is public for ever.`]),
  ];
}

/** To the second, as the ledger counts. Nothing for a payment that names no time of its own. */
export function validityDetails(fromMs: number | undefined, untilMs: number | undefined): Text[] {
  const bounds = [
    ...(fromMs === undefined ? [] : [`from ${formatUtc(fromMs, "second")}`]),
    ...(untilMs === undefined ? [] : [`until ${formatUtc(untilMs, "second")}`]),
  ];
  return bounds.length > 0 ? [t`The network takes it only ${bounds.join(" ")}.`] : [];
}

export function tipAgain({ outputs, message, tippedId }: Transfer): CommandButton {
  const line = `tip amount:${typedAda(outputs[0]?.lovelace ?? 0n)}${message ? ` message:${message}` : ""}`;
  return { label: TRY_AGAIN, line, chosen: { personId: tippedId } };
}

export function tipPost(giver: Account, tipped: Account, transfer: Transfer, isUndone: boolean): Text {
  const [from, to, { message }] = [{ user: giver.name }, { user: tipped.name }, transfer];
  return isUndone
    ? t`↩️ The network undid the block with the tip of ${sumOf(transfer)} from ${from} to ${to}. Most transactions are confirmed again shortly, so do not send it again yet.`
    : lines(
        t`💸 ${from} tipped ${to} ${{ bold: sumOf(transfer) }}.`,
        message !== undefined && t`“${{ user: message }}”`,
      );
}

const WHY_INVALID = {
  past: "The time in which this payment could be made is over.",
  empty: "The time in which this payment can be made ends before it begins.",
  "too-far": "A payment can stay valid for at most 2 days from now.",
} as const;

function whyNoTip({ why, name }: Extract<TransferRefusal, { refused: "cannot-tip" }>): Text {
  switch (why) {
    case "self":
      return t`That is your own account or wallet. A tip goes to someone else.`;
    case "no-wallet":
      return t`${{ user: name }} has not linked a wallet, so a tip has nowhere to go. They can link one for free with ${{ command: "wallet link" }}.`;
    case "wallet-changed":
      return t`${{ user: name }} has changed or unlinked their wallet since you asked. Nothing was sent. Ask for the tip again.`;
  }
}

export const TRANSFER_REFUSALS = {
  "bad-payee": (refusal) =>
    t`The address of payment ${refusal.index + 1} is not a wallet's. ADA that is sent to a script can be lost for good.`,
  "below-least-ada": (refusal) =>
    t`${refusal.index === 0 ? "That" : `Payment ${refusal.index + 1}`} is too little: Cardano takes no such payment below ${ada(refusal.leastLovelace)}.`,
  "bad-validity": (refusal) => t`${WHY_INVALID[refusal.why]}`,
  "not-valid-yet": (refusal, nowMs) => ({
    text: t`This payment is not valid yet. It can be sent ${whenReached(refusal.fromMs, nowMs)}.`,
    retryAtMs: refusal.fromMs,
  }),
  "cannot-tip": whyNoTip,
} satisfies Partial<Explainers>;
