import { cst } from "@meshsdk/core";
import { ifReadable, readUntrusted } from "./cbor-reader.js";
import { checkEmbedded, readOutput, readRef } from "./output-cbor.js";
import type { Script } from "./script.js";
import { fromAssets, toAssets, type Value } from "./value.js";

export interface Output {
  readonly address: string;
  readonly value: Value;
  /** The inline datum, as CBOR in hex. */
  readonly datum?: string | undefined;
  /** The hash of the reference script that it carries. */
  readonly scriptHash?: string | undefined;
  /** That script itself, where it is known. */
  readonly script?: Script | undefined;
}

export interface Utxo extends Output {
  /** `<transaction hash>#<index>`. */
  readonly ref: string;
}

export function refOf(txHash: string, index: number | bigint): string {
  return `${txHash}#${index}`;
}

export function splitRef(ref: string): { txHash: string; index: number } {
  const [txHash = "", index] = ref.split("#");
  return { txHash, index: Number(index) };
}

/** Each output once, in the order in which they first come. */
export function distinct(utxos: readonly Utxo[]): Utxo[] {
  return [...new Map(utxos.map((utxo) => [utxo.ref, utxo])).values()];
}

/** The ledger's order, by which redeemers are numbered. */
export function byRef(a: { readonly ref: string }, b: { readonly ref: string }): number {
  const [left, right] = [splitRef(a.ref), splitRef(b.ref)];
  if (left.txHash === right.txHash) return left.index - right.index;
  return left.txHash < right.txHash ? -1 : 1;
}

export function encodeRef(ref: string): cst.TransactionInput {
  const { txHash, index } = splitRef(ref);
  return new cst.TransactionInput(cst.TransactionId(txHash), BigInt(index));
}

export function encodeOutput({ address, value, datum, script }: Output): cst.TransactionOutput {
  const output = new cst.TransactionOutput(cst.toCardanoAddress(address), cst.toValue(toAssets(value)));
  if (datum) output.setDatum(cst.Datum.newInlineData(cst.PlutusData.fromCbor(cst.HexBlob(datum))));
  if (script) output.setScriptRef(cst.Script.newPlutusV3Script(new cst.PlutusV3Script(cst.HexBlob(script.code))));
  return output;
}

export function decodeOutput(output: cst.TransactionOutput): Output {
  const address = output.address();
  const scriptHash = output.scriptRef()?.hash();
  const code = output.scriptRef()?.asPlutusV3()?.rawBytes();
  return {
    address: address.asByron() ? address.toBase58() : address.toBech32(),
    value: fromAssets(cst.fromValue(output.amount())),
    datum: output.datum()?.asInlineData()?.toCbor(),
    scriptHash,
    script: scriptHash && code ? { hash: scriptHash, code } : undefined,
  };
}

/** As CIP-30's `getUtxos` lists it. */
export function encodeUtxo(utxo: Utxo): string {
  return new cst.TransactionUnspentOutput(encodeRef(utxo.ref), encodeOutput(utxo)).toCbor();
}

/** Reads an item of CIP-30's `getUtxos`. */
export function decodeUtxo(cbor: string): Utxo | undefined {
  return ifReadable(() => {
    const pair = readUntrusted(cbor);
    checkEmbedded(pair.at(1));
    return { ref: readRef(pair.at(0)), ...readOutput(pair.at(1)) };
  });
}
