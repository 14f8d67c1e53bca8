// What a signature will cost, for the chat and for the signing page alike.
import type { TxCost } from "../service/re-exported-types.js";
import { type Text, t } from "../text/formatted-text.js";
import { ada, roughAda } from "./format-amounts-and-names.js";

export interface CostLine {
  readonly label: string;
  readonly amount: string;
  readonly note?: string;
}

/** Each completes "comes back when you". */
export const DEPOSIT_RETURNS = {
  ship: "mine or quit",
  round: "close the round",
  cockpit: "mine or turn autopilot off",
  adventure: "open the chest or leave",
} as const;

/** Each payment, and then the total. Before a wallet is known, the fee and the deposit are not `exact`. */
export function costLines(
  cost: TxCost,
  exact: boolean,
  depositReturns: string = DEPOSIT_RETURNS.ship,
): { lines: CostLine[]; total: CostLine } {
  const { feeLovelace, depositLovelace, entryFeeLovelace, minedLovelace, potLovelace, budgetLovelace, sentLovelace } =
    cost;
  const about = (lovelace: bigint): string => (exact ? ada(lovelace) : `about ${roughAda(lovelace)}`);
  const lines: (CostLine | false)[] = [
    sentLovelace > 0n && { label: "Payment", amount: ada(sentLovelace) },
    minedLovelace > 0n && { label: "Your share of the pot", amount: ada(minedLovelace) },
    potLovelace > 0n && { label: "Pot", amount: ada(potLovelace), note: "the players mine" },
    potLovelace < 0n && { label: "Left in the pot", amount: ada(-potLovelace) },
    budgetLovelace < 0n && { label: "Unused budget returned", amount: ada(-budgetLovelace) },
    depositLovelace < 0n && { label: "Deposit returned", amount: about(-depositLovelace) },
    entryFeeLovelace > 0n && { label: "Entry fee", amount: ada(entryFeeLovelace), note: "goes into the pot" },
    budgetLovelace > 0n && { label: "Into the fee budget", amount: ada(budgetLovelace), note: "comes back if unused" },
    depositLovelace > 0n && {
      label: "Deposit",
      amount: about(depositLovelace),
      note: `comes back when you ${depositReturns}`,
    },
    { label: "Network fee", amount: about(feeLovelace) },
  ];
  const paidLovelace =
    feeLovelace + depositLovelace + entryFeeLovelace + potLovelace + budgetLovelace + sentLovelace - minedLovelace;
  return {
    lines: lines.filter((line) => line !== false),
    total:
      paidLovelace < 0n
        ? { label: "You receive", amount: about(-paidLovelace) }
        : { label: "You pay", amount: about(paidLovelace) },
  };
}

export function costSentences(cost: TxCost, depositReturns: string | undefined): Text[] {
  const { lines, total } = costLines(cost, false, depositReturns);
  const heading = { bold: `${total.label} ${total.amount}` };
  if (lines.length === 1) return [t`${heading}, the network fee.`];
  return [
    t`${heading}`,
    ...lines.map(({ label, amount, note }) => t`• ${label}: ${amount}${note ? `, which ${note}` : ""}`),
  ];
}
