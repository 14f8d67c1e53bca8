import type { Legal } from "../../game/judge.js";
import { NETWORKS, slotFrom } from "../network.js";
import { lovelaceOf } from "../value.js";
import { REDEEMERS } from "../wire.js";
import { type ActionPlan, burnShip, type Setting, shipUtxo } from "./setting.js";

export function planQuit(setting: Setting, { ship }: Extract<Legal, { type: "quit" }>): ActionPlan {
  const utxo = shipUtxo(setting, ship);
  return {
    payments: { depositLovelace: -lovelaceOf(utxo.value) },
    plan: {
      spends: [{ utxo, source: setting.scripts.ship, redeemer: REDEEMERS.quit }],
      mints: burnShip(setting, ship),
      outputs: [],
      // The one action that the round's end does not bound.
      upperSlot: slotFrom(NETWORKS[setting.manifest.network], setting.deadlineMs),
    },
  };
}
