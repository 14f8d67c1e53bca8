import type { Legal } from "../../game/judge.js";
import { isRefusal } from "../../game/refusal.js";
import { complete, spendable } from "../build/complete.js";
import type { BuildRefusal, BuiltTx, Funds } from "../build/plan.js";
import { NETWORKS, SLOT_MS } from "../network.js";
import { pilotName } from "../wire.js";
import { planCreate } from "./create.js";
import { planGather } from "./gather.js";
import { planMine } from "./mine.js";
import { planMove } from "./move.js";
import { planQuit } from "./quit.js";
import type { ActionPlan, Payments, Setting } from "./setting.js";

export interface Cost extends Payments {
  readonly feeLovelace: bigint;
}

export interface BuiltAction extends BuiltTx {
  readonly cost: Cost;
}

export function planAction(setting: Setting, legal: Legal): ActionPlan {
  switch (legal.type) {
    case "create":
      return planCreate(setting, legal);
    case "move":
      return planMove(setting, legal);
    case "gather":
      return planGather(setting, legal);
    case "mine":
      return planMine(setting, legal);
    case "quit":
      return planQuit(setting, legal);
  }
}

/** Builds the unsigned transaction for an action that was judged legal on `setting.objects`. */
export function buildAction(setting: Setting, legal: Legal, funds: Funds, tipSlot: number): BuiltAction | BuildRefusal {
  const network = NETWORKS[setting.manifest.network];
  let { plan, payments } = planAction(setting, legal);
  if (plan.upperSlot > tipSlot + network.horizonSlots) {
    return { refused: "beyond-horizon", horizonMs: network.horizonSlots * SLOT_MS };
  }

  if (legal.type !== "create") {
    const ship = legal.ship.name;
    const handyUnit = setting.layout.pilotUnit(ship);
    const pilot = spendable(funds).utxos.find(({ value }) => value.has(handyUnit));
    if (!pilot) return { refused: "no-pilot", ship, pilot: pilotName(ship) };
    plan = { ...plan, inputs: [pilot], handyUnit };
  }

  const built = complete(network, setting.parameters, plan, funds);
  if (isRefusal(built)) return built;
  const nothing = { depositLovelace: 0n, entryFeeLovelace: 0n, minedLovelace: 0n };
  return { ...built, cost: { ...nothing, ...payments, feeLovelace: built.feeLovelace } };
}
