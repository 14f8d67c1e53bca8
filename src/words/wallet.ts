import type { Account } from "../service/re-exported-types.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { ada } from "./format-amounts-and-names.js";
import { accountName, joinAsked } from "./notices.js";

export interface WalletStatus {
  readonly address: string | undefined;
  readonly sharedWith: readonly Account[];
  readonly isWaitingForYes: boolean;
  readonly asker: Account | undefined;
  readonly practice: { readonly address: string; readonly lovelace: bigint } | undefined;
}

export function walletCard({ address, sharedWith, isWaitingForYes, asker, practice }: WalletStatus): Text {
  const isPractice = practice !== undefined && practice.address === address;
  return lines(
    address === undefined
      ? t`No wallet is linked. Your first signature links one, or ${{ command: "wallet link" }} does it for free.`
      : t`Your linked wallet${isPractice ? " is your practice wallet" : ""}: ${{ code: address }}`,
    ...sharedWith.map((account) => t`It is also linked to ${accountName(account)}.`),
    isWaitingForYes && t`You asked to share a wallet with another account, which has not said yes yet.`,
    practice &&
      t`Your practice wallet holds ${ada(practice.lovelace)} of play money${isPractice ? "." : t`: ${{ code: practice.address }}`}`,
    asker && t`\n${joinAsked(asker)}`,
  );
}

export const WALLET = {
  isPrivate: t`Your wallet's details are for your eyes only.`,
  unlinked: t`Your wallet is unlinked. Its ADA and its ships are untouched, and your next signature links a wallet again.`,
  nothingToUnlink: t`No wallet is linked, so there is nothing to unlink.`,
  noRequest: t`That request has been answered or has expired.`,
  answered: (asker: Account, yes: boolean): Text =>
    yes ? t`${accountName(asker)} now shares your wallet.` : t`${accountName(asker)} was not let in.`,
} as const;
