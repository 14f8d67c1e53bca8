// Tells a transaction whose inputs another has spent from one that its own wallet has sent already.
import type { Blockfrost, Rejection } from "../../chain/blockfrost/blockfrost.js";
import type { TxEffect } from "../../chain/ledger/transaction.js";
import { splitRef } from "../../chain/ledger/utxo.js";

/** Whether the node would say this of a transaction that it holds itself. Blockfrost lists only its own submissions. */
export function mayBeItsOwnDoing({ rejected, detail }: Rejection, { spent }: TxEffect): boolean {
  const lacksAll = /all inputs are spent/i.test(detail) || spent.every((ref) => detail.includes(splitRef(ref).txHash));
  return rejected === "inputs-spent" && lacksAll;
}

/** For one whose inputs are all spent: whether a block shows that another transaction did it. */
export async function isOvertaken({ hash, spent: [first = ""] }: TxEffect, blockfrost: Blockfrost): Promise<boolean> {
  const { txHash, index } = splitRef(first);
  return ((await blockfrost.output(txHash, index))?.spentBy ?? hash) !== hash;
}
