import type { Payee } from "../../game/transfer-limits.js";
import type { Transfer } from "../../schemas/transfer-action.js";
import type { Output } from "../ledger/utxo.js";
import { coin, sum, token } from "../ledger/value.js";
import type { ActionPlan } from "./build-context.js";

export function outputOf({ address, lovelace, tokens }: Payee): Output {
  return { address, value: sum(coin(lovelace), ...tokens.map(({ unit, amount }) => token(unit, amount))) };
}

export function sentBy({ outputs }: Transfer): bigint {
  return outputs.reduce((total, { lovelace }) => total + lovelace, 0n);
}

/** The transaction expires at `deadlineSlot`, unless the transfer has its own end. */
export function planTransfer(transfer: Transfer, deadlineSlot: number): ActionPlan {
  const { outputs, fromSlot, untilSlot, message } = transfer;
  return {
    payments: { sentLovelace: sentBy(transfer) },
    plan: { outputs: outputs.map(outputOf), lowerSlot: fromSlot, upperSlot: untilSlot ?? deadlineSlot, message },
  };
}
