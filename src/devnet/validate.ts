import { cst } from "@meshsdk/core";
import scalus from "scalus";
import { NETWORKS, SLOT_MS } from "../chain/network.js";
import { refsOf } from "../chain/transaction.js";
import { encodeRef } from "../chain/utxo.js";
import type { DecodedTx, Records } from "./records.js";

// A CommonJS bundle, whose named exports Node cannot see.
const { Emulator, SlotConfig } = scalus;
const { zeroTimeMs, zeroSlot, horizonSlots } = NETWORKS.devnet;

/**
 * Judges a transaction by the ledger's rules in the slot after the tip, as a mempool does. Gives nothing if it is
 * valid, or else the reason, led by the name that a real node gives it where clients depend on that.
 *
 * Scalus sees only the outputs that the transaction names, so this costs the same however large the chain grows.
 */
export function validate(cbor: string, tipSlot: number, records: Records): string | undefined {
  const unspentCbor = (ref: string): string | undefined => {
    const output = records.output(ref);
    return output?.spent_by ? undefined : output?.cbor;
  };
  let tx: DecodedTx;
  try {
    tx = records.decode(cbor);
  } catch {
    return "DecoderErrorDeserialiseFailure: this is not a transaction";
  }
  const { body } = tx;
  if (!tx.isValid || body.certs()?.size() || body.withdrawals()?.size) {
    return "The devnet takes no certificates, no withdrawals and no transactions marked invalid";
  }

  const inputs = refsOf(body.inputs());
  if (inputs.length > 0 && !inputs.some(unspentCbor)) {
    return 'ConwayMempoolFailure "All inputs are spent. Transaction has probably already been included"';
  }
  const refs = [...new Set([...inputs, ...refsOf(body.referenceInputs()), ...refsOf(body.collateral())])];
  const missing = refs.filter((ref) => !unspentCbor(ref));
  if (missing.length > 0) return `BadInputsUTxO ${missing.join(", ")}`;

  const slot = tipSlot + 1;
  const [lower, upper] = [body.validityStartInterval(), body.ttl()];
  if ((lower !== undefined && slot < lower) || (upper !== undefined && slot >= upper)) {
    return `OutsideValidityIntervalUTxO (${lower}, ${upper}) (SlotNo ${slot})`;
  }
  if (tx.redeemers > 0 && upper !== undefined && upper > tipSlot + horizonSlots) {
    return `TimeTranslationPastHorizon (SlotNo ${upper})`;
  }

  const utxos = new cst.CborWriter().writeStartMap(refs.length);
  for (const ref of refs) utxos.writeEncodedValue(Buffer.from(encodeRef(ref).toCbor() + unspentCbor(ref), "hex"));
  try {
    const emulator = new Emulator(utxos.encode(), new SlotConfig(zeroTimeMs, zeroSlot, SLOT_MS));
    emulator.setSlot(slot);
    const { isSuccess, error, logs = [] } = emulator.submitTx(Buffer.from(cbor, "hex"));
    return isSuccess ? undefined : [error, ...logs].join("\n");
  } catch (error) {
    return `DecoderErrorDeserialiseFailure: ${String(error)}`;
  }
}
