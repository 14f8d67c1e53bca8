import type { LegalOf } from "../../game/judge-actions.js";
import { lovelaceOf, sum } from "../ledger/value.js";
import { type ActionPlan, type BuildContext, type RaceTx, upperSlotOf } from "./build-context.js";
import { planNewShips } from "./new-ships.js";

function planCreate(context: BuildContext, { cell, pot }: LegalOf<"create">): ActionPlan {
  const { plan, ships } = planNewShips(context, pot, [cell], upperSlotOf(context));
  return {
    payments: {
      depositLovelace: lovelaceOf(sum(...ships.map(({ output }) => output.value))),
      entryFeeLovelace: context.manifest.rules.entryFeeLovelace,
    },
    plan: { ...plan, separateUnit: ships[0]?.pilotUnit },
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
