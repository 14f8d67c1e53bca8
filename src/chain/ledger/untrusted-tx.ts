// Reads and signs transactions that clients send. Any library may have written them, so hashed parts keep their bytes.
import { networkIdOf } from "./address-text.js";
import { CborError, MAJOR, malformed, readCbor, readUntrusted, TAG } from "./cbor-reader.js";
import { list, NULL, set } from "./cbor-writer.js";
import { addressHexIn, checkEmbedded } from "./output-cbor.js";
import { outputItems, readBody, splitTx, type TxBody, type TxParts } from "./tx-cbor.js";
import { BODY } from "./tx-fields.js";
import { isWitnessOf, keyWitnessesIn, writeWitnessSet } from "./witnesses.js";

export type CborRefusal = { readonly refused: "bad-cbor"; readonly why: CborError["why"] };

export interface UntrustedTx extends Pick<TxBody, "hash" | "lowerSlot" | "upperSlot"> {
  /** In lower case. */
  readonly cbor: string;
  readonly witnessSet: string;
  /** The body names a metadata hash, and no metadata is attached. */
  readonly lacksMetadata: boolean;
  /** The distinct network ids that its outputs and its body name. */
  readonly networkIds: readonly number[];
}

function orRefusal<T>(read: () => T): T | CborRefusal {
  try {
    return read();
  } catch (error) {
    if (error instanceof CborError) return { refused: "bad-cbor", why: error.why };
    throw error;
  }
}

/** Throws `CborError` unless it has a transaction's shape, within the limits for what a stranger sends. */
export function readUntrustedTx(hex: string): { parts: TxParts; body: TxBody } {
  const parts = splitTx(readUntrusted(hex));
  const body = readBody(parts.body);
  for (const output of outputItems(body)) checkEmbedded(output);
  keyWitnessesIn(parts.witnessSet);
  parts.isValid.boolean();
  const { isNull, major } = parts.metadata;
  if (!isNull && major !== MAJOR.map && major !== MAJOR.list && major !== MAJOR.tag) malformed();
  return { parts, body };
}

/** Reads at most 16,384 bytes, nested at most 64 deep. Whether the transaction is valid is for the ledger to say. */
export function inspectTx(hex: string): UntrustedTx | CborRefusal {
  return orRefusal(() => {
    const { parts, body } = readUntrustedTx(hex);
    const named = body.fields.get(BODY.networkId);
    const networkIds = outputItems(body).map((output) => networkIdOf(addressHexIn(output)));
    return {
      hash: body.hash,
      cbor: hex.toLowerCase(),
      witnessSet: parts.witnessSet.cbor,
      lacksMetadata: body.fields.has(BODY.metadataHash) && parts.metadata.isNull,
      lowerSlot: body.lowerSlot,
      upperSlot: body.upperSlot,
      networkIds: [...new Set([...networkIds, ...(named ? [named.number()] : [])])],
    };
  });
}

/** The forms in which a transaction of ours is handed out. `stripped` lacks the metadata, and has the same hash. */
export function txFormsOf(cbor: string): { complete: string; stripped: string; witnessSet: string } {
  const { body, witnessSet, isValid } = splitTx(readCbor(cbor));
  const stripped = list([body.cbor, witnessSet.cbor, isValid.cbor, NULL]);
  return { complete: cbor, stripped, witnessSet: witnessSet.cbor };
}

/** One witness set with all their distinct signatures, and nothing else. It must itself fit in a transaction. */
export function mergeSignatures(witnessSets: readonly string[]): string | CborRefusal {
  return orRefusal(
    () => readUntrusted(writeWitnessSet(witnessSets.flatMap((hex) => keyWitnessesIn(readUntrusted(hex))))).cbor,
  );
}

/**
 * The transaction with `signatures`, which `mergeSignatures` gave, added to its own. If it lacks its metadata, it gets
 * that of the transaction `metadataFrom`. A key keeps one signature: a true one, if any is offered.
 */
export function attachSignatures(untrusted: UntrustedTx, signatures: string, metadataFrom?: string): string {
  const { body, witnessSet, isValid, metadata } = splitTx(readCbor(untrusted.cbor));
  const own = keyWitnessesIn(witnessSet);
  const kept = new Map(own.map((witness) => [witness.publicKey, witness]));
  for (const witness of keyWitnessesIn(readCbor(signatures))) {
    if (!kept.has(witness.publicKey) || isWitnessOf(untrusted.hash, witness)) kept.set(witness.publicKey, witness);
  }
  // The fee may not cover a set tag, so one is written only if the body uses them and a signature is added.
  const writeSet = body.fields().get(BODY.inputs)?.hasTag(TAG.set) ? set : list;
  const isUnchanged = kept.size === own.length && own.every((w) => kept.get(w.publicKey)?.signature === w.signature);
  const witnesses = isUnchanged ? witnessSet.cbor : writeWitnessSet([...kept.values()], witnessSet, writeSet);
  const restored = untrusted.lacksMetadata && metadataFrom ? splitTx(readCbor(metadataFrom)).metadata : metadata;
  return list([body.cbor, witnesses, isValid.cbor, restored.cbor]);
}
