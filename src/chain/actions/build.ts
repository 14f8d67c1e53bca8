import type { Legal } from "../../game/judge.js";
import { isRefusal } from "../../game/refusal.js";
import { complete, spendable } from "../build/complete.js";
import { ScriptFailure } from "../build/evaluate.js";
import type { BuildRefusal, BuiltTx, Funds } from "../build/plan.js";
import { NETWORKS, type Network, SLOT_MS } from "../network.js";
import type { Parameters } from "../parameters.js";
import { pilotName } from "../wire.js";
import { planCreate } from "./create.js";
import { planGather } from "./gather.js";
import { planMine } from "./mine.js";
import { planMove } from "./move.js";
import { planQuit } from "./quit.js";
import { type ActionPlan, NO_PAYMENTS, type Payments, type Setting } from "./setting.js";
import { planRegister, planUnregister } from "./tournament.js";

export interface Cost extends Payments {
  readonly feeLovelace: bigint;
}

export interface BuiltAction extends BuiltTx {
  readonly cost: Cost;
}

export function planAction(setting: Setting, legal: Legal, funds: Funds): ActionPlan {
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
    case "register":
      return planRegister(setting, legal, funds.changeAddress);
    case "unregister":
      return planUnregister(setting, legal);
  }
}

/** Builds the unsigned transaction for an action that was judged legal on `setting.objects`. */
export function buildAction(setting: Setting, legal: Legal, funds: Funds, tipSlot: number): BuiltAction | BuildRefusal {
  const network = NETWORKS[setting.manifest.network];
  let { plan, payments } = planAction(setting, legal, funds);
  if (plan.upperSlot > tipSlot + network.horizonSlots) {
    return { refused: "beyond-horizon", horizonMs: network.horizonSlots * SLOT_MS };
  }

  if ("ship" in legal) {
    const ship = legal.ship.name;
    const handyUnit = setting.layout.pilotUnit(ship);
    const pilot = spendable(funds).utxos.find(({ value }) => value.has(handyUnit));
    if (!pilot) return { refused: "no-pilot", ship, pilot: pilotName(ship) };
    plan = { ...plan, inputs: [pilot], handyUnit };
  }

  return buildPlan(network, setting.parameters, { plan, payments }, funds);
}

export function buildPlan(
  network: Network,
  parameters: Parameters,
  { plan, payments }: ActionPlan,
  funds: Funds,
): BuiltAction | BuildRefusal {
  const built = complete(network, parameters, plan, funds);
  return isRefusal(built) ? built : { ...built, cost: { ...NO_PAYMENTS, ...payments, feeLovelace: built.feeLovelace } };
}

/** Builds a batch of at most `most` things: fewer while that many overrun a transaction's size or its scripts' budget. */
export function buildBatch(
  setting: Setting,
  funds: Funds,
  most: number,
  planFor: (count: number) => ActionPlan,
): BuiltAction | BuildRefusal {
  for (let count = most; ; count = Math.floor(count * 0.75)) {
    try {
      const built = buildPlan(NETWORKS[setting.manifest.network], setting.parameters, planFor(count), funds);
      if (count <= 1 || !isRefusal(built) || built.refused !== "too-large") return built;
    } catch (error) {
      if (count <= 1 || !(error instanceof ScriptFailure)) throw error;
    }
  }
}
