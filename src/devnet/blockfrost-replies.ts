// The practice chain's records in the shapes that Blockfrost gives them.

import type { Responses } from "@blockfrost/blockfrost-js";
import { blake2b } from "../chain/ledger/crypto.js";
import { NETWORKS, slotStartMs } from "../chain/ledger/networks-and-slots.js";
import { splitRef, type Utxo } from "../chain/ledger/utxo.js";
import { toAssets, totalValue } from "../chain/ledger/value.js";
import type { Block, OutputRecord, TxRecord } from "./chain-store.js";
import type { Ledger } from "./ledger.js";

const EPOCH_SLOTS = 86_400;

export const epochOf = (slot: number): number => Math.floor(slot / EPOCH_SLOTS);

const secondsOf = (slot: number): number => slotStartMs(NETWORKS.devnet, slot) / 1000;

export function blockReply(
  { records, tip, previousHash }: Ledger,
  { hash, height, slot }: Block,
): Responses["block_content"] {
  const txs = records.txsIn(height);
  return {
    hash,
    height,
    slot,
    time: secondsOf(slot),
    epoch: epochOf(slot),
    epoch_slot: slot % EPOCH_SLOTS,
    slot_leader: "devnet",
    size: txs.reduce((bytes, { cbor }) => bytes + cbor.length / 2, 0),
    tx_count: txs.length,
    confirmations: tip.height - height,
    output: null,
    fees: null,
    block_vrf: null,
    op_cert: null,
    op_cert_counter: null,
    previous_block: (hash === tip.hash && previousHash) || null,
    next_block: null,
  };
}

/** Preview's figures, since the devnet counts slots as preview does. */
export const GENESIS_REPLY: Responses["genesis_content"] = {
  active_slots_coefficient: 0.05,
  update_quorum: 5,
  max_lovelace_supply: "45000000000000000",
  network_magic: 2,
  epoch_length: EPOCH_SLOTS,
  system_start: secondsOf(0),
  slots_per_kes_period: 129_600,
  slot_length: 1,
  max_kes_evolutions: 62,
  security_param: 432,
};

function outputReply({ ref, address, value, datum, scriptHash }: Utxo) {
  return {
    address,
    amount: toAssets(value),
    output_index: splitRef(ref).index,
    data_hash: datum ? blake2b(Buffer.from(datum, "hex"), 32) : null,
    inline_datum: datum ?? null,
    reference_script_hash: scriptHash ?? null,
  };
}

export function addressUtxoReply({ records }: Ledger, record: OutputRecord): Responses["address_utxo_content"][number] {
  const { txHash, index } = splitRef(record.ref);
  const block = records.block(record.made_height ?? 0)?.hash ?? txHash;
  return { ...outputReply(records.utxoIn(record)), tx_hash: txHash, tx_index: index, block };
}

export function addressTxReply({ records }: Ledger, tx: TxRecord): Responses["address_transactions_content"][number] {
  const { hash, height = 0, position = 0 } = tx;
  const block_time = secondsOf(records.block(height)?.slot ?? 0);
  return { tx_hash: hash, tx_index: position, block_height: height, block_time };
}

export function txReply(
  { records }: Ledger,
  { hash, cbor, position = 0 }: TxRecord,
  block: Block,
): Responses["tx_content"] {
  const { body, redeemers } = records.decode(cbor);
  const { spent, outputs } = body;
  return {
    hash,
    block: block.hash,
    block_height: block.height,
    block_time: secondsOf(block.slot),
    slot: block.slot,
    index: position,
    output_amount: toAssets(totalValue(outputs)),
    fees: body.feeLovelace.toString(),
    deposit: "0",
    size: cbor.length / 2,
    invalid_before: body.lowerSlot?.toString() ?? null,
    invalid_hereafter: body.upperSlot?.toString() ?? null,
    utxo_count: spent.length + outputs.length,
    withdrawal_count: 0,
    mir_cert_count: 0,
    delegation_count: 0,
    stake_cert_count: 0,
    pool_update_count: 0,
    pool_retire_count: 0,
    asset_mint_or_burn_count: body.minted.size,
    redeemer_count: redeemers,
    valid_contract: true,
    treasury_donation: "0",
  };
}

/** As on the real service, collateral, its return and reference inputs are listed among the rest, with flags. */
export function txUtxosReply({ records }: Ledger, { hash, cbor }: TxRecord): Responses["tx_content_utxo"] {
  const { body } = records.decode(cbor);
  const inputs = (refs: readonly string[], flags: { collateral: boolean; reference: boolean }) =>
    refs
      .flatMap((ref) => records.output(ref) ?? [])
      .map((record) => ({ ...outputReply(records.utxoIn(record)), tx_hash: splitRef(record.ref).txHash, ...flags }));
  const outputs = body.outputs.map((utxo) => {
    const { spent_by, spent_height } = records.output(utxo.ref) ?? {};
    return { ...outputReply(utxo), collateral: false, consumed_by_tx: (spent_height && spent_by) || null };
  });
  if (body.collateralReturn)
    outputs.push({ ...outputReply(body.collateralReturn), collateral: true, consumed_by_tx: null });
  return {
    hash,
    inputs: [
      ...inputs(body.spent, { collateral: false, reference: false }),
      ...inputs(body.collateral, { collateral: true, reference: false }),
      ...inputs(body.references, { collateral: false, reference: true }),
    ],
    outputs,
  };
}

export function mempoolTxReply(ledger: Ledger, record: TxRecord): Responses["mempool_tx_content"] {
  const asIfInTip = txReply(ledger, record, ledger.tip);
  const { block, block_height, block_time, slot, index, treasury_donation, ...tx } = asIfInTip;
  const { inputs, outputs } = txUtxosReply(ledger, record);
  return {
    tx,
    inputs: inputs.map(({ amount, data_hash, inline_datum, reference_script_hash, ...input }) => input),
    outputs: outputs.map(({ consumed_by_tx, ...output }) => output),
  };
}
