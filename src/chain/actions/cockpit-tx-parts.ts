// The parts of a transaction that make a cockpit, take one back, or pay for an action from one.

import type { AutopilotLimits } from "../../game/autopilot-limits-and-legs.js";
import type { Cockpit } from "../../game/board-types.js";
import type { LegalOf } from "../../game/judge-actions.js";
import type { Spend } from "../build/tx-plan.js";
import { COCKPIT_REDEEMERS, encodeCockpit } from "../cockpit-script-and-datum.js";
import { encodePot } from "../datums-and-redeemers.js";
import type { GameObject } from "../game-objects.js";
import { type Data, unpadded } from "../ledger/plutus-data.js";
import { minLovelace, type Parameters } from "../ledger/protocol-parameters.js";
import type { Utxo } from "../ledger/utxo.js";
import { coin, lovelaceOf, sum, token } from "../ledger/value.js";
import { type ActionPlan, type BuildContext, deadlineSlotOf, type Payments, type RaceTx } from "./build-context.js";

export interface CockpitObject {
  readonly utxo: Utxo;
  readonly cockpit: Cockpit;
}

export function cockpitIn(objects: readonly GameObject[], ship: string): CockpitObject | undefined {
  return objects.filter((object) => object.kind === "cockpit").find(({ cockpit }) => cockpit.ship === ship);
}

/** What it can still spend on fees. The rest is its deposit, which grows with each prize. */
export function budgetOf(parameters: Parameters, utxo: Utxo): bigint {
  const spareLovelace = lovelaceOf(utxo.value) - minLovelace(parameters, utxo);
  return spareLovelace > 0n ? spareLovelace : 0n;
}

function cockpitSpend({ cockpitScript: script }: BuildContext, utxo: Utxo, redeemer: Data): Spend {
  if (!script) throw new Error("This round can have no cockpit.");
  return { utxo, source: { script }, redeemer };
}

function addCockpitPayments(
  payments: Partial<Payments>,
  budgetLovelace: bigint,
  depositLovelace: bigint,
): Partial<Payments> {
  return {
    ...payments,
    budgetLovelace: (payments.budgetLovelace ?? 0n) + budgetLovelace,
    depositLovelace: (payments.depositLovelace ?? 0n) + depositLovelace,
  };
}

/** The payments of a transaction that also gives a cockpit's ADA back to its owner. */
function withRefund(parameters: Parameters, payments: Partial<Payments>, utxo: Utxo): Partial<Payments> {
  const budgetLovelace = budgetOf(parameters, utxo);
  return addCockpitPayments(payments, -budgetLovelace, budgetLovelace - lovelaceOf(utxo.value));
}

/** Adds a new cockpit. The plan must mint the ship's pilot token, or spend an output that holds it. */
export function withNewCockpit(
  { manifest, layout, parameters, delegate }: BuildContext,
  { plan, payments }: ActionPlan,
  { ship, ownerAddress, limits }: { ship: string; ownerAddress: string; limits: AutopilotLimits },
): ActionPlan {
  if (!layout.cockpitAddress || !delegate) throw new Error("There is no autopilot here.");
  const potFloorLovelace = minLovelace(parameters, {
    address: layout.potAddress,
    value: token(manifest.markers.pot, 1),
    datum: encodePot({ shipCount: 2 ** 32 - 1, shipPolicy: manifest.scripts.shipPolicy.hash }),
  });
  const bare = {
    address: layout.cockpitAddress,
    value: token(layout.pilotUnit(ship), 1),
    datum: encodeCockpit({ ...limits, ship, ownerAddress, delegate, potFloorLovelace }),
  };
  const depositLovelace = minLovelace(parameters, bare);
  const cockpit = { ...bare, value: sum(bare.value, coin(depositLovelace + limits.budgetLovelace)) };
  return {
    plan: { ...plan, outputs: [...plan.outputs, cockpit] },
    payments: addCockpitPayments(payments, limits.budgetLovelace, depositLovelace),
  };
}

/** Also spends a cockpit, with its owner's signature. The plan can then use the pilot token that was in it. */
export function withCockpitReclaimed(
  context: BuildContext,
  { plan, payments }: ActionPlan,
  { utxo, cockpit }: CockpitObject,
): ActionPlan {
  const spends = [...(plan.spends ?? []), cockpitSpend(context, utxo, COCKPIT_REDEEMERS.reclaim)];
  return {
    plan: { ...plan, spends, signers: [cockpit.owner.key] },
    payments: withRefund(context.parameters, payments, utxo),
  };
}

/** The delegate signs the action, and the cockpit pays. The rest stays in the cockpit, or goes to its owner on mining. */
export function paidFromCockpit(
  context: BuildContext,
  { plan, payments }: ActionPlan,
  { utxo, cockpit }: CockpitObject,
  isMining: boolean,
): ActionPlan {
  const spends = [...(plan.spends ?? []), cockpitSpend(context, utxo, COCKPIT_REDEEMERS.fly)];
  const remainder = isMining
    ? { address: cockpit.owner.address }
    : { address: utxo.address, datum: unpadded(utxo.datum) };
  return {
    plan: { ...plan, spends, signers: [cockpit.delegate], remainder },
    payments: isMining ? withRefund(context.parameters, payments, utxo) : payments,
  };
}

/** Turning autopilot on or off needs no plan of its own, because `buildAction` adds or spends the cockpit. */
const emptyPlan = (context: BuildContext): ActionPlan => ({
  payments: {},
  plan: { outputs: [], upperSlot: deadlineSlotOf(context) },
});

export const AUTOPILOT_ON_TX: RaceTx<LegalOf<"engage">> = { plan: emptyPlan, typicalFeeLovelace: 180_000n };
export const AUTOPILOT_OFF_TX: RaceTx<LegalOf<"disengage">> = { plan: emptyPlan, typicalFeeLovelace: 240_000n };
