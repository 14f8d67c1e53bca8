// Reads a transaction, and keeps the bytes of each of its four parts.

import { type Item, malformed } from "./cbor-reader.js";
import { blake2b } from "./crypto.js";
import { readLovelace, readOutput, readRef, readTokens } from "./output-cbor.js";
import { BODY } from "./tx-fields.js";
import { refOf, type Utxo } from "./utxo.js";
import { type Value, valueFrom } from "./value.js";

export interface TxParts {
  readonly body: Item;
  readonly witnessSet: Item;
  readonly isValid: Item;
  /** Null if there is none. */
  readonly metadata: Item;
}

export interface TxBody {
  readonly hash: string;
  readonly spent: readonly string[];
  readonly references: readonly string[];
  readonly collateral: readonly string[];
  readonly outputs: readonly Utxo[];
  readonly collateralReturn: Utxo | undefined;
  readonly feeLovelace: bigint;
  readonly minted: Value;
  readonly lowerSlot: number | undefined;
  readonly upperSlot: number | undefined;
  /** Every field, by its number in `BODY`. */
  readonly fields: ReadonlyMap<number, Item>;
}

/** Throws `CborError` if it is no transaction, as does `readBody`. */
export function splitTx(tx: Item): TxParts {
  if (tx.items.length !== 4) malformed();
  return { body: tx.at(0), witnessSet: tx.at(1), isValid: tx.at(2), metadata: tx.at(3) };
}

export function readBody(body: Item): TxBody {
  const fields = body.fields();
  const hash = blake2b(body.raw, 32);
  const needed = (key: number): Item => fields.get(key) ?? malformed();
  const refsIn = (inputs: Item | undefined): string[] => inputs?.list().map(readRef) ?? [];
  const utxoOf = (output: Item, index: number): Utxo => ({ ref: refOf(hash, index), ...readOutput(output) });
  const outputs = needed(BODY.outputs).list().map(utxoOf);
  const [returned, mint] = [fields.get(BODY.collateralReturn), fields.get(BODY.mint)];
  return {
    hash,
    spent: refsIn(needed(BODY.inputs)),
    references: refsIn(fields.get(BODY.references)),
    collateral: refsIn(fields.get(BODY.collateral)),
    outputs,
    collateralReturn: returned && utxoOf(returned, outputs.length),
    feeLovelace: readLovelace(needed(BODY.fee)),
    minted: valueFrom(mint ? readTokens(mint) : []),
    lowerSlot: fields.get(BODY.lowerSlot)?.number(),
    upperSlot: fields.get(BODY.upperSlot)?.number(),
    fields,
  };
}

/** The outputs as they were written, and the collateral's return after them. */
export function outputItems({ fields }: TxBody): Item[] {
  const returned = fields.get(BODY.collateralReturn);
  return [...(fields.get(BODY.outputs)?.list() ?? []), ...(returned ? [returned] : [])];
}
