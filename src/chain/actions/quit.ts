import type { LegalOf } from "../../game/judge.js";
import { lovelaceOf } from "../ledger/value.js";
import { REDEEMERS } from "../wire.js";
import type { RaceTx } from "./race-tx.js";
import { type ActionPlan, burnShip, deadlineSlotOf, type Setting, shipUtxo } from "./setting.js";

function planQuit(setting: Setting, { ship }: LegalOf<"quit">): ActionPlan {
  const utxo = shipUtxo(setting, ship);
  return {
    payments: { depositLovelace: -lovelaceOf(utxo.value) },
    plan: {
      spends: [{ utxo, source: setting.scripts.ship, redeemer: REDEEMERS.quit }],
      mints: burnShip(setting, ship),
      outputs: [],
      upperSlot: deadlineSlotOf(setting),
    },
  };
}

export const QUIT_TX: RaceTx<LegalOf<"quit">> = {
  plan: planQuit,
  typicalFeeLovelace: 240_000n,
  txPipeFeeLovelace: 310_000n,
  typicalPayments: (_legal, { shipDepositLovelace }) => ({ depositLovelace: -shipDepositLovelace }),
};
