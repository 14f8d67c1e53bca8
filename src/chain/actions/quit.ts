import type { Legal } from "../../game/judge.js";
import { lovelaceOf } from "../ledger/value.js";
import { REDEEMERS } from "../wire.js";
import { type ActionPlan, burnShip, deadlineSlotOf, type Setting, shipUtxo } from "./setting.js";

export function planQuit(setting: Setting, { ship }: Extract<Legal, { type: "quit" }>): ActionPlan {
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
