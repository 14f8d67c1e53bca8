import type { LegalOf } from "../../game/judge.js";
import { lovelaceOf, sum } from "../ledger/value.js";
import { planJoining } from "./join.js";
import type { RaceTx } from "./race-tx.js";
import { type ActionPlan, type Setting, upperSlotOf } from "./setting.js";

function planCreate(setting: Setting, { cell, pot }: LegalOf<"create">): ActionPlan {
  const { plan, ships } = planJoining(setting, pot, [cell], upperSlotOf(setting));
  return {
    payments: {
      depositLovelace: lovelaceOf(sum(...ships.map(({ output }) => output.value))),
      entryFeeLovelace: setting.manifest.rules.entryFeeLovelace,
    },
    plan: { ...plan, handyUnit: ships[0]?.pilotUnit },
  };
}

export const CREATE_TX: RaceTx<LegalOf<"create">> = {
  plan: planCreate,
  typicalFeeLovelace: 320_000n,
  txPipeFeeLovelace: 410_000n,
  typicalPayments: (_legal, { entryFeeLovelace, shipDepositLovelace }) => ({
    entryFeeLovelace,
    depositLovelace: shipDepositLovelace,
  }),
};
