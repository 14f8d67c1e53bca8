import { createRequire } from "node:module";
import type scalus from "scalus";
import { ifReadable, TAG } from "../chain/ledger/cbor-reader.js";
import { map } from "../chain/ledger/cbor-writer.js";
import { NETWORKS, slotConfigOf } from "../chain/ledger/networks-and-slots.js";
import { writeRef } from "../chain/ledger/output-cbor.js";
import { BODY } from "../chain/ledger/tx-fields.js";
import { readUntrustedTx } from "../chain/ledger/untrusted-tx.js";
import type { ChainStore } from "./chain-store.js";

const require = createRequire(import.meta.url);
const { horizonSlots } = NETWORKS.devnet;

/**
 * Judges a transaction by the ledger's rules in the slot after the tip, as a mempool does. Gives nothing if it is
 * valid, or else the reason, led by the name that a real node gives it where clients depend on that.
 *
 * Scalus sees only the outputs that the transaction names, so this costs the same however large the chain grows.
 */
export function validate(cbor: string, tipSlot: number, records: ChainStore): string | undefined {
  const tx = ifReadable(() => readUntrustedTx(cbor) && records.decode(cbor));
  if (!tx) return "DecoderErrorDeserialiseFailure: this is not a transaction of at most 16,384 bytes and 64 levels";
  const { body } = tx;
  const has = (field: number): boolean => (body.fields.get(field)?.untagged(TAG.set).items.length ?? 0) > 0;
  if (!tx.isValid || has(BODY.certificates) || has(BODY.withdrawals)) {
    return "The devnet takes no certificates, no withdrawals and no transactions marked invalid";
  }

  const refs = [...new Set([...body.spent, ...body.references, ...body.collateral])];
  const unspent = new Map<string, string>();
  for (const ref of refs) {
    const output = records.output(ref);
    if (output && !output.spent_by) unspent.set(ref, output.cbor);
  }
  if (body.spent.length > 0 && !body.spent.some((ref) => unspent.has(ref))) {
    return 'ConwayMempoolFailure "All inputs are spent. Transaction has probably already been included"';
  }
  const missing = refs.filter((ref) => !unspent.has(ref));
  if (missing.length > 0) return `BadInputsUTxO ${missing.join(", ")}`;

  const slot = tipSlot + 1;
  const [lower, upper] = [body.lowerSlot, body.upperSlot];
  if ((lower !== undefined && slot < lower) || (upper !== undefined && slot >= upper)) {
    return `OutsideValidityIntervalUTxO (${lower}, ${upper}) (SlotNo ${slot})`;
  }
  if (tx.redeemers > 0 && upper !== undefined && upper > tipSlot + horizonSlots) {
    return `TimeTranslationPastHorizon (SlotNo ${upper})`;
  }

  // Loaded on first use, so that a bot on a real network never pays for it.
  const { Emulator, SlotConfig }: typeof scalus = require("scalus");
  const utxos = Buffer.from(map([...unspent].map(([ref, output]) => [writeRef(ref), output])), "hex");
  const { zeroTime, zeroSlot, slotLength } = slotConfigOf(NETWORKS.devnet);
  try {
    const emulator = new Emulator(utxos, new SlotConfig(zeroTime, zeroSlot, slotLength));
    emulator.setSlot(slot);
    const { isSuccess, error, logs = [] } = emulator.submitTx(Buffer.from(cbor, "hex"));
    return isSuccess ? undefined : [error, ...logs].join("\n");
  } catch (error) {
    return `DecoderErrorDeserialiseFailure: ${String(error)}`;
  }
}
