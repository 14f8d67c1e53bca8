import type { Data } from "../ledger/plutus-data.js";
import type { Script } from "../ledger/script.js";
import { distinct, type Output, type Utxo } from "../ledger/utxo.js";
import type { Value } from "../ledger/value.js";

/** A script to run. Without a reference output that carries it, it travels in the transaction. */
export interface ScriptSource {
  readonly script: Script;
  readonly reference?: Utxo | undefined;
}

export interface Spend {
  readonly utxo: Utxo;
  readonly source: ScriptSource;
  readonly redeemer: Data;
}

/** Tokens of one policy. A negative amount burns. */
export interface Mint {
  readonly value: Value;
  readonly source: ScriptSource;
  readonly redeemer: Data;
}

/** What a transaction must do. Balancing adds the rest: the wallet's inputs, change, collateral and the fee. */
export interface TxPlan {
  readonly spends?: readonly Spend[];
  /** Outputs of the wallet that must be spent. */
  readonly inputs?: readonly Utxo[];
  /** Outputs that a script must see. One that is also spent is not referenced. */
  readonly references?: readonly Utxo[];
  readonly mints?: readonly Mint[];
  /** Cannot be combined with `mints`. */
  readonly nativeMint?: { readonly scriptCbor: string; readonly value: Value };
  readonly outputs: readonly Output[];
  /** Key hashes that a script wants to see. */
  readonly signers?: readonly string[];
  readonly lowerSlot?: number;
  /** The first slot in which the transaction is no longer valid. */
  readonly upperSlot: number;
  /** A token that stays with the spare ADA and apart from the wallet's other tokens, so the next spend of it is small. */
  readonly separateUnit?: string | undefined;
  /**
   * The most that it will cost to take back a deposit that stays locked after this transaction. A wallet that would be
   * left without the collateral for that is refused.
   */
  readonly exitFeeLovelace?: bigint | undefined;
  /** Set if the deposit that comes back pays that fee, so that the wallet needs only the collateral. */
  readonly isExitPaidByDeposit?: boolean;
  /** A CIP-20 message, which anyone can read for ever. */
  readonly message?: string | undefined;
  /**
   * Makes the transaction pay for itself: no input of the wallet is selected, and all that is left after the outputs
   * and the fee goes to this output, which comes last. The wallet gives collateral only.
   */
  readonly remainder?: Omit<Output, "value"> | undefined;
}

/** A wallet as it stands when a transaction is built. */
export interface Funds {
  readonly changeAddress: string;
  readonly utxos: readonly Utxo[];
  /** Outputs of the wallet that must be spent, whatever the plan. Use them for one transaction, not for a series. */
  readonly required?: readonly Utxo[] | undefined;
  /** Preferred as collateral. One is spent as an input only if `utxos` lists it too, and the others are not enough. */
  readonly collateral?: readonly Utxo[] | undefined;
  /**
   * The refs in `utxos` that the wallet did not report, such as its pending change. Some wallets cannot tell which key
   * spends one. So the others are preferred, and the key of one that is used is named as a required signer.
   */
  readonly unreported?: ReadonlySet<string> | undefined;
}

export interface Balance {
  readonly inputs: readonly Utxo[];
  readonly change: readonly Output[];
  readonly feeLovelace: bigint;
  readonly collateral?: { readonly inputs: readonly Utxo[]; readonly lovelace: bigint };
}

export interface BuiltTx {
  /** Unsigned. */
  readonly cbor: string;
  readonly hash: string;
  readonly feeLovelace: bigint;
  /** The key hashes whose signatures it needs. */
  readonly signers: readonly string[];
  readonly upperSlot: number;
}

/** Why this wallet cannot make this transaction. */
export type BuildRefusal =
  | {
      readonly refused: "too-little-ada";
      readonly hasLovelace: bigint;
      readonly neededLovelace: bigint;
      /** The part of `neededLovelace` that stays in the wallet. See `TxPlan.exitFeeLovelace`. */
      readonly exitLovelace?: bigint | undefined;
      /** What the wallet holds besides `hasLovelace`, in outputs that cannot be spent. */
      readonly unusableLovelace?: bigint | undefined;
    }
  | { readonly refused: "too-little-left"; readonly missingLovelace: bigint }
  | { readonly refused: "missing-token"; readonly unit: string; readonly missing: bigint }
  | { readonly refused: "no-collateral"; readonly neededLovelace: bigint }
  | { readonly refused: "too-large"; readonly bytes: number; readonly maxBytes: number }
  | { readonly refused: "no-pilot"; readonly ship: string; readonly pilot: string }
  | { readonly refused: "beyond-horizon"; readonly horizonMs: number };

export function scriptSourcesOf(plan: TxPlan): ScriptSource[] {
  const mints = (plan.mints ?? []).filter(({ value }) => value.size > 0);
  const sources = [...(plan.spends ?? []), ...mints].map(({ source }) => source);
  return [...new Map(sources.map((source) => [source.script.hash, source])).values()];
}

export function mintedBy(plan: TxPlan): Value[] {
  return [...(plan.mints ?? []), ...(plan.nativeMint ? [plan.nativeMint] : [])].map(({ value }) => value);
}

/** The wallet's inputs and the scripts'. */
export function spentBy(plan: TxPlan, walletInputs: readonly Utxo[]): Utxo[] {
  return distinct([...walletInputs, ...(plan.spends ?? []).map(({ utxo }) => utxo)]);
}

/** The ledger refuses an output that is both spent and referenced. */
export function referencesOf(plan: TxPlan, spent: readonly Utxo[]): Utxo[] {
  const carriers = scriptSourcesOf(plan).flatMap(({ script, reference }) =>
    reference ? [{ ...reference, script }] : [],
  );
  return distinct([...(plan.references ?? []), ...carriers]).filter(
    ({ ref }) => !spent.some((utxo) => utxo.ref === ref),
  );
}
