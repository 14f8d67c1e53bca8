import type { Ship } from "../../game/board.js";
import type { Legal } from "../../game/judge.js";
import { ceilToSecond } from "../../game/rules.js";
import type { Funds, ScriptSource, TxPlan } from "../build/plan.js";
import { REDEEMERS } from "../datums.js";
import type { GameObject } from "../game-objects.js";
import { NETWORKS, slotAt, slotFrom } from "../ledger/network.js";
import type { Parameters } from "../ledger/parameters.js";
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

/** Where a wallet's ADA goes, besides the fee. */
export interface Payments {
  /** Locked on the chain or, when negative, returned. */
  readonly depositLovelace: bigint;
  readonly entryFeeLovelace: bigint;
  readonly minedLovelace: bigint;
  /** A moderator's prize money or, when negative, what is left of the pot. */
  readonly potLovelace: bigint;
  /** Put into a cockpit for its fees or, when negative, what is left of that. */
  readonly budgetLovelace: bigint;
  /** Paid to a transfer's payees. */
  readonly sentLovelace: bigint;
}

export const NO_PAYMENTS: Payments = {
  depositLovelace: 0n,
  entryFeeLovelace: 0n,
  minedLovelace: 0n,
  potLovelace: 0n,
  budgetLovelace: 0n,
  sentLovelace: 0n,
};

export interface ActionPlan {
  readonly plan: TxPlan;
  readonly payments: Partial<Payments>;
}

/** The object's output. The action was judged on these very objects, so it is there. */
export function utxoOf({ objects }: BuildContext, matches: (object: GameObject) => boolean): Utxo {
  const found = objects.find(matches);
  if (!found) throw new Error("The action was judged on another board than it is built on.");
  return found.utxo;
}

export function shipUtxo(context: BuildContext, ship: Ship): Utxo {
  return utxoOf(context, (object) => object.kind === "ship" && object.ship.name === ship.name);
}

export function potUtxo(context: BuildContext): Utxo {
  return utxoOf(context, ({ kind }) => kind === "pot");
}

/** The deadline, for a transaction that the round's end does not bound. */
export function deadlineSlotOf({ manifest, deadlineMs }: BuildContext): number {
  return slotFrom(NETWORKS[manifest.network], deadlineMs);
}

/** The deadline or, if later, the given time, but never past the round's end. */
export function upperSlotOf({ manifest, deadlineMs }: BuildContext, atLeastMs = 0): number {
  const upperMs = Math.min(ceilToSecond(Math.max(deadlineMs, atLeastMs)), termsOf(manifest).endMs);
  return slotAt(NETWORKS[manifest.network], upperMs);
}

/** From the moment that the ship became ready, so that the time it stood idle counts toward a flight. */
export function lowerSlotOf({ manifest }: BuildContext, ship: Ship): number {
  return slotFrom(NETWORKS[manifest.network], ship.readyAtMs);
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
