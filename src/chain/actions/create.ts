import type { Legal } from "../../game/judge.js";
import { lovelaceOf, sum } from "../ledger/value.js";
import { planJoining } from "./join.js";
import { type ActionPlan, type Setting, upperSlotOf } from "./setting.js";

export function planCreate(setting: Setting, { cell, pot }: Extract<Legal, { type: "create" }>): ActionPlan {
  const { plan, ships } = planJoining(setting, pot, [cell], upperSlotOf(setting));
  return {
    payments: {
      depositLovelace: lovelaceOf(sum(...ships.map(({ output }) => output.value))),
      entryFeeLovelace: setting.manifest.rules.entryFeeLovelace,
    },
    plan: { ...plan, handyUnit: ships[0]?.pilotUnit },
  };
}
