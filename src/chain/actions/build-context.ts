import type { Ship } from "../../game/board-types.js";
import type { Legal } from "../../game/judge-actions.js";
import { ceilToSecond } from "../../game/rules.js";
import type { Funds, ScriptSource, TxPlan } from "../build/tx-plan.js";
import { REDEEMERS } from "../datums-and-redeemers.js";
import type { GameObject } from "../game-objects.js";
import { networkNamed, slotAt, slotFrom } from "../ledger/networks-and-slots.js";
import type { Parameters } from "../ledger/protocol-parameters.js";
import type { Script } from "../ledger/script.js";
import type { Utxo } from "../ledger/utxo.js";
import { token } from "../ledger/value.js";
import { type Layout, type Manifest, type Sources, termsOf } from "../manifest.js";

/** The round as it stands when a transaction is built. */
export interface BuildContext {
  readonly manifest: Manifest;
  readonly layout: Layout;
  readonly scripts: Sources<ScriptSource>;
  readonly objects: readonly GameObject[];
  readonly parameters: Parameters;
  /** By when the transaction should be signed and in a block. */
  readonly deadlineMs: number;
  /** In a round that can have cockpits. */
  readonly cockpitScript?: Script | undefined;
  /** The key hash that a new cockpit names. */
  readonly delegate?: string | undefined;
}

export const NO_PAYMENTS = {
  /** Locked on the chain or, when negative, returned. */
  depositLovelace: 0n,
  entryFeeLovelace: 0n,
  minedLovelace: 0n,
  /** A moderator's prize money or, when negative, what is left of the pot. */
  potLovelace: 0n,
  /** Put into a cockpit for its fees or, when negative, what is left of that. */
  budgetLovelace: 0n,
  /** Paid to a transfer's payees. */
  sentLovelace: 0n,
};

/** Where a wallet's ADA goes, besides the fee. */
export type Payments = Readonly<typeof NO_PAYMENTS>;

export interface ActionPlan {
  readonly plan: TxPlan;
  readonly payments: Partial<Payments>;
}

/** The output of the first object that matches. One must, because the action was judged on these same objects. */
function utxoOf({ objects }: BuildContext, matches: (object: GameObject) => boolean): Utxo {
  const found = objects.find(matches);
  if (!found) throw new Error("The action was judged on another board than it is built on.");
  return found.utxo;
}

export function utxoAt(context: BuildContext, ref: string): Utxo {
  return utxoOf(context, ({ utxo }) => utxo.ref === ref);
}

export function shipUtxo(context: BuildContext, ship: Ship): Utxo {
  return utxoOf(context, (object) => object.kind === "ship" && object.ship.name === ship.name);
}

export function potUtxo(context: BuildContext): Utxo {
  return utxoOf(context, ({ kind }) => kind === "pot");
}

/** The deadline as a slot, for a transaction that may land after the round's end. */
export function deadlineSlotOf({ manifest, deadlineMs }: BuildContext): number {
  return slotFrom(networkNamed(manifest.network), deadlineMs);
}

/** The deadline or, if later, the given time, but never past the round's end. */
export function upperSlotOf({ manifest, deadlineMs }: BuildContext, atLeastMs = 0): number {
  const upperMs = Math.min(ceilToSecond(Math.max(deadlineMs, atLeastMs)), termsOf(manifest).endMs);
  return slotAt(networkNamed(manifest.network), upperMs);
}

/** From the moment that the ship became ready, so that the time it stood idle counts toward a flight. */
export function lowerSlotOf({ manifest }: BuildContext, ship: Ship): number {
  return slotFrom(networkNamed(manifest.network), ship.readyAtMs);
}

export function burnShip({ layout, scripts }: BuildContext, ship: Ship): NonNullable<TxPlan["mints"]> {
  return [
    { value: token(layout.shipUnit(ship.name), -1), source: scripts.shipPolicy, redeemer: REDEEMERS.burn },
    { value: token(layout.fuelUnit, -ship.fuel), source: scripts.fuelPolicy, redeemer: REDEEMERS.burn },
  ].filter(({ value }) => value.size > 0);
}

/** How a legal action of a race becomes a transaction, and what that usually costs. */
export interface RaceTx<L extends Legal> {
  /** Leaves out the pilot token and any cockpit, which `buildAction` and `buildFlown` add. */
  plan(context: BuildContext, legal: L, funds: Funds): ActionPlan;
  /** Rounded from a plain wallet's transactions on the devnet. A test holds it near what is really built. */
  readonly typicalFeeLovelace: bigint;
  /** The same on TxPipe's validators, where it differs. */
  readonly txPipeFeeLovelace?: bigint;
  /** `shipDepositLovelace` is what a ship usually locks on the round's validators. */
  typicalPayments?(legal: L, round: { entryFeeLovelace: bigint; shipDepositLovelace: bigint }): Partial<Payments>;
}
