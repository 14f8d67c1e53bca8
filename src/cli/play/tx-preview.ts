// What is shown before a signature.

import { lovelaceOf, negate, tokensOf, type Value } from "../../chain/ledger/value.js";
import type { Payment } from "../../client/key-wallet/output-checklist.js";
import type { TxReview } from "../../client/key-wallet/review-tx.js";
import { formatCell } from "../../game/cell.js";
import type { ResolvedAction } from "../../schemas/api-actions.js";
import type { BuildAnswer } from "../../schemas/login-draft-and-tx-answers.js";
import type { NetworkName } from "../../schemas/network-name.js";
import { formatUtc } from "../../text/formatted-text.js";
import { ada, count, networkName, tokenName } from "../../words/format-amounts-and-names.js";
import { table } from "../shared/text-table.js";
import { printableLine } from "./terminal.js";

const SCRIPTS: Readonly<Record<NonNullable<TxReview["scripts"]>, string>> = {
  verified: "The round runs on this program's own validators.",
  unverified:
    "Careful: the round runs on other validators than this program's. Their admin may be able to take the pot.",
  unopened: "A round's scripts cannot be checked until it is open, so this trusts the bot with what it locks.",
};

export function actionTitle(action: ResolvedAction): string {
  switch (action.type) {
    case "create":
      return `Create a ship at ${formatCell(action)}${action.autopilot ? " on autopilot" : ""}`;
    case "move":
      return `Move ${action.ship} to ${formatCell(action)}`;
    case "gather":
      return `Gather ${action.amount} fuel with ${action.ship}`;
    case "mine":
      return `Mine Asteria with ${action.ship}`;
    case "quit":
      return `Give up ${action.ship} for good`;
    case "register":
      return `Register to start at ${formatCell(action)}`;
    case "unregister":
      return "Take back your registration";
    case "autopilot-on":
      return `Put ${action.ship} on autopilot, with ${ada(BigInt(action.budgetLovelace))} for fees`;
    case "autopilot-off":
      return `Take ${action.ship} off autopilot`;
    case "admit":
      return "Admit players";
    case "close":
      return "Close the round";
    case "round-create":
    case "resume":
      return "Open the round";
    default:
      return action.type;
  }
}

function nameOf(payment: Payment): string {
  switch (payment.is) {
    case "ship":
      return `${payment.ship} at ${formatCell(payment.cell)}`;
    case "pellet":
    case "registration":
      return `the ${payment.is} at ${formatCell(payment.cell)}`;
    case "cockpit":
      return `the cockpit, until ${formatUtc(payment.expiresMs)}`;
    case "scripts":
      return "a script's keeping";
    case "pilot":
      return "a new pilot";
    default:
      return `the ${payment.is}`;
  }
}

const tokensIn = (value: Value): string[] =>
  [...tokensOf(value)].flatMap(([unit, amount]) =>
    amount > 0n ? `${amount.toLocaleString("en-US")} ${tokenName(unit)}` : [],
  );

const amountsIn = (value: Value): string => [ada(lovelaceOf(value)), ...tokensIn(value)].join(" + ");

/** An address is given once for a run of outputs to it, such as a board's pellets. */
function paymentRows(payments: readonly Payment[], isNew: boolean): string[][] {
  return payments.flatMap((payment, at) => [
    [
      `To ${nameOf(payment)}`,
      amountsIn(payment.value) + (payment.is === "pot" && !isNew ? ", with what it held before" : ""),
    ],
    ...(payments[at + 1]?.address === payment.address ? [] : [["", payment.address]]),
  ]);
}

/** Inputs do not show amounts, so the pot's and the ship's earlier values come from the bot and are not checked. */
function balanceLine({ cost }: BuildAnswer): string {
  const parts: [string, bigint][] = [
    ["fee", BigInt(cost.feeLovelace)],
    ["entry fee", BigInt(cost.entryFeeLovelace)],
    ["deposit", BigInt(cost.depositLovelace)],
    ["pot", BigInt(cost.potLovelace)],
    ["autopilot's budget", BigInt(cost.budgetLovelace)],
    ["payments", BigInt(cost.sentLovelace)],
    ["share of the pot", -BigInt(cost.minedLovelace)],
  ];
  const paid = parts.reduce((total, [, lovelace]) => total + lovelace, 0n);
  const listed = parts.flatMap(([name, lovelace]) =>
    lovelace === 0n ? [] : `${name} ${lovelace < 0n ? `${ada(-lovelace)} to you` : ada(lovelace)}`,
  );
  const total = paid < 0n ? `you receive ${ada(-paid)}` : `you pay ${ada(paid)}`;
  return `By the bot's figures ${total}${listed.length > 1 ? `: ${listed.join(", ")}` : ""}.`;
}

const endsAutopilot = ({ action, cost }: BuildAnswer): boolean =>
  (action.type === "move" || action.type === "gather") &&
  BigInt(cost.budgetLovelace) + BigInt(cost.depositLovelace) < 0n;

export function preview(build: BuildAnswer, review: TxReview, network: NetworkName): string {
  const { hash, feeLovelace, collateralLovelace, payments, change, minted, scripts } = review;
  const rows = [
    ...paymentRows(payments, scripts === "unopened"),
    ["To your wallet", amountsIn(change)],
    ["Mints", tokensIn(minted).join(" + ")],
    ["Burns", tokensIn(negate(minted)).join(" + ")],
    ["Network fee", ada(feeLovelace)],
    ["Collateral", collateralLovelace > 0n ? `${ada(collateralLovelace)}, taken only if a script fails` : ""],
    ["Hash", hash],
  ].filter(([, value]) => value !== "");
  const more = build.remaining ? ` About ${count(build.remaining, "more transaction")} will follow.` : "";
  return [
    `\n${printableLine(`${actionTitle(build.action)} (round ${build.round}, ${networkName(network)})`)}.${more}`,
    table(rows, "  "),
    balanceLine(build),
    ...(endsAutopilot(build) ? ["Signing this yourself takes the ship off autopilot."] : []),
    ...(scripts ? [SCRIPTS[scripts]] : []),
  ].join("\n");
}
