import type { LegalOf } from "../../game/judge.js";
import { REDEEMERS } from "../datums.js";
import { lovelaceOf } from "../ledger/value.js";
import {
  type ActionPlan,
  type BuildContext,
  burnShip,
  deadlineSlotOf,
  type RaceTx,
  shipUtxo,
} from "./build-context.js";

function planQuit(context: BuildContext, { ship }: LegalOf<"quit">): ActionPlan {
  const utxo = shipUtxo(context, ship);
  return {
    payments: { depositLovelace: -lovelaceOf(utxo.value) },
    plan: {
      spends: [{ utxo, source: context.scripts.ship, redeemer: REDEEMERS.quit }],
      mints: burnShip(context, ship),
      outputs: [],
      upperSlot: deadlineSlotOf(context),
    },
  };
}

export const QUIT_TX: RaceTx<LegalOf<"quit">> = {
  plan: planQuit,
  typicalFeeLovelace: 240_000n,
  txPipeFeeLovelace: 310_000n,
  typicalPayments: (_legal, { shipDepositLovelace }) => ({ depositLovelace: -shipDepositLovelace }),
};
