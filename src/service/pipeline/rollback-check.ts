import type { Blockfrost, TxPlace } from "../../chain/blockfrost/blockfrost-client.js";

/** Where a transaction was when the bot last saw it. */
export interface SeenInBlock {
  readonly hash: string;
  readonly height: number;
  readonly blockHash: string;
}

interface Known<Tx> {
  /** The blocks up to this height are known to be on the chain still. */
  readonly intactHeight?: number;
  /** If this is false, the transaction is asked for even though its block is intact. */
  readonly isListed?: (tx: Tx) => boolean;
}

/**
 * Yields each transaction that is no longer in its block, with its new place if it has one. A block that is still on the
 * chain proves that all before it are, so this usually takes one request.
 */
export async function* findRolledBack<Tx extends SeenInBlock>(
  newestFirst: readonly Tx[],
  blockfrost: Blockfrost,
  { intactHeight = -1, isListed = () => true }: Known<Tx> = {},
): AsyncGenerator<{ tx: Tx; place: (TxPlace & SeenInBlock) | undefined }> {
  for (const tx of newestFirst) {
    if (tx.height <= intactHeight && isListed(tx)) continue;
    const place = await blockfrost.placeOf(tx.hash);
    const isIntact = place?.blockHash === tx.blockHash;
    intactHeight = isIntact ? tx.height : -1;
    if (!isIntact) yield { tx, place };
  }
}
