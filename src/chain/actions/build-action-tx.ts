import type { Legal, LegalOf } from "../../game/judge-actions.js";
import type { AutopilotRefusal } from "../../game/refusal.js";
import { isRefusal } from "../../game/refusal.js";
import type { Flyable } from "../../game/route-planner.js";
import { complete } from "../build/balance-tx.js";
import { ScriptFailure } from "../build/evaluate-scripts.js";
import { spendable } from "../build/spendable-outputs.js";
import type { BuildRefusal, BuiltTx, Funds } from "../build/tx-plan.js";
import { uncapped } from "../cockpit-script-and-datum.js";
import { pilotName, shipName } from "../datums-and-redeemers.js";
import { isSameWallet } from "../ledger/address.js";
import { type Network, networkNamed, SLOT_MS, slotAt } from "../ledger/networks-and-slots.js";
import type { Parameters } from "../ledger/protocol-parameters.js";
import type { Utxo } from "../ledger/utxo.js";
import { type ActionPlan, type BuildContext, NO_PAYMENTS, type Payments, type RaceTx } from "./build-context.js";
import { cockpitIn, paidFromCockpit, withCockpitReclaimed, withNewCockpit } from "./cockpit-tx-parts.js";
import { mostQuitFee } from "./quit.js";

export interface TxCost extends Payments {
  readonly feeLovelace: bigint;
}

export interface BuiltAction extends BuiltTx {
  readonly cost: TxCost;
}

/** Adds the input that holds the ship's pilot token: an output of the wallet, or its cockpit, which ends autopilot. */
function withPilot(context: BuildContext, action: ActionPlan, ship: string, funds: Funds): ActionPlan | BuildRefusal {
  const separateUnit = context.layout.pilotUnit(ship);
  const keptApart = { ...action, plan: { ...action.plan, separateUnit } };
  const cockpit = cockpitIn(context.objects, ship);
  // The owner's address may be empty by now, so a wallet with the same stake part may try. The script checks the key.
  const addresses = [funds.changeAddress, ...funds.utxos.map(({ address }) => address)];
  if (cockpit && [...new Set(addresses)].some((address) => isSameWallet(cockpit.cockpit.owner.address, address)))
    return withCockpitReclaimed(context, keptApart, cockpit);
  const pilot = spendable(funds).utxos.find(({ value }) => value.has(separateUnit));
  if (!pilot) return { refused: "no-pilot", ship, pilot: pilotName(ship) };
  return { ...keptApart, plan: { ...keptApart.plan, inputs: [pilot] } };
}

/** These give the wallet a deposit back, so they are never refused for what they leave in it. */
const RETURNING: readonly Legal["type"][] = ["quit", "mine", "unregister", "disengage"];

/** After any other action, the wallet must still be able to quit. Unregistering costs less than that. */
function withExitFee(context: BuildContext, action: ActionPlan, legal: Legal): ActionPlan {
  if (RETURNING.includes(legal.type)) return action;
  const exitFeeLovelace = mostQuitFee(context, "autopilot" in legal && legal.autopilot !== undefined);
  return { ...action, plan: { ...action.plan, exitFeeLovelace, isExitPaidByDeposit: true } };
}

function buildInHorizon(
  context: BuildContext,
  action: ActionPlan,
  funds: Funds,
  tipSlot: number,
): BuiltAction | BuildRefusal {
  const network = networkNamed(context.manifest.network);
  return action.plan.upperSlot > tipSlot + network.horizonSlots
    ? { refused: "beyond-horizon", horizonMs: network.horizonSlots * SLOT_MS }
    : buildPlan(network, context.parameters, action, funds);
}

/** Builds the unsigned transaction for an action that was judged legal on `context.objects`. */
export function buildAction(
  tx: RaceTx<Legal>,
  context: BuildContext,
  legal: Legal,
  funds: Funds,
  tipSlot: number,
): BuiltAction | BuildRefusal {
  const bare = withExitFee(context, tx.plan(context, legal, funds), legal);
  const action = "ship" in legal ? withPilot(context, bare, legal.ship.name, funds) : bare;
  if (isRefusal(action)) return action;
  if ((legal.type !== "create" && legal.type !== "engage") || !legal.autopilot) {
    return buildInHorizon(context, action, funds, tipSlot);
  }
  const ship = legal.type === "create" ? shipName(legal.pot.shipCount) : legal.ship.name;
  const engaged = withNewCockpit(context, action, { ship, ownerAddress: funds.changeAddress, limits: legal.autopilot });
  return buildInHorizon(context, engaged, funds, tipSlot);
}

/** Builds an action for the ship's delegate to sign. Its `funds` give only the collateral. May throw `ScriptFailure`. */
export function buildFlown(
  tx: RaceTx<Legal>,
  context: BuildContext,
  legal: LegalOf<Flyable["type"]>,
  funds: Funds,
  tipSlot: number,
): BuiltAction | BuildRefusal | AutopilotRefusal {
  const ship = legal.ship.name;
  const refuse = (why: AutopilotRefusal["why"]): AutopilotRefusal => ({ refused: "autopilot", why, ship });
  const found = cockpitIn(context.objects, ship);
  if (!found) return refuse("not-on");
  const { expiresMs, feeCapLovelace } = found.cockpit;
  const bare = tx.plan({ ...context, deadlineMs: Math.min(context.deadlineMs, expiresMs) }, legal, funds);
  if (bare.plan.upperSlot > slotAt(networkNamed(context.manifest.network), expiresMs)) return refuse("expires-first");
  if ((bare.payments.depositLovelace ?? 0n) > 0n) return refuse("needs-signature");
  const buildFrom = (utxo: Utxo): BuiltAction | BuildRefusal =>
    buildInHorizon(context, paidFromCockpit(context, bare, { ...found, utxo }, legal.type === "mine"), funds, tipSlot);
  const explained = (refusal: BuildRefusal): BuildRefusal | AutopilotRefusal => {
    if (refusal.refused === "no-collateral") return refuse("no-collateral");
    return refusal.refused === "too-little-left" ? refuse("budget-low") : refusal;
  };
  try {
    const built = buildFrom(found.utxo);
    return isRefusal(built) ? explained(built) : built;
  } catch (error) {
    if (!(error instanceof ScriptFailure)) throw error;
    // A script does not say why it refused. If all of them pass once the cap is lifted, it was the fee.
    const priced = buildFrom(uncapped(found.utxo, found.cockpit));
    if (isRefusal(priced)) return explained(priced);
    if (priced.feeLovelace > feeCapLovelace) return refuse("over-fee-cap");
    throw error;
  }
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
  context: BuildContext,
  funds: Funds,
  most: number,
  planFor: (count: number) => ActionPlan,
): BuiltAction | BuildRefusal {
  for (let count = most; ; count = Math.floor(count * 0.75)) {
    try {
      const built = buildPlan(networkNamed(context.manifest.network), context.parameters, planFor(count), funds);
      if (count <= 1 || !isRefusal(built) || built.refused !== "too-large") return built;
    } catch (error) {
      if (count <= 1 || !(error instanceof ScriptFailure)) throw error;
    }
  }
}
