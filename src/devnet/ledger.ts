import { z } from "zod";
import { blake2b } from "../chain/ledger/crypto.js";
import { NETWORKS, slotAt } from "../chain/ledger/networks-and-slots.js";
import type { Queries } from "../store/sqlite-open-and-query.js";
import { type Block, ChainStore, type TxRecord } from "./chain-store.js";
import { validate } from "./validate-tx.js";

const anchorRow = z.object({
  height: z.number(),
  slot: z.number(),
  wall_ms: z.number(),
  block_ms: z.number(),
  skipped_ms: z.number(),
  fork: z.number(),
});

export interface LedgerOptions {
  readonly blockMs: number;
  readonly wallMs: () => number;
  /** Called for each block that has transactions, once it is stored. */
  readonly onBlock: (block: Block) => void;
}

/** The practice chain: a mempool, blocks, and a clock that can be pushed ahead. Whoever owns it calls `forge` in time. */
export class Ledger {
  readonly records: ChainStore;
  #tip: Block;
  /** The hash of the block before the tip. Unknown right after a start or a rollback. */
  previousHash: string | undefined;
  #skippedMs: number;
  /** Counts rollbacks, so that a block which replaces another has a hash of its own. */
  #fork: number;

  constructor(
    private readonly sql: Queries,
    private readonly options: LedgerOptions,
  ) {
    this.records = new ChainStore(sql);
    const anchor = sql.first(anchorRow, "SELECT * FROM anchor");
    this.#skippedMs = anchor?.skipped_ms ?? 0;
    this.#fork = anchor?.fork ?? 0;
    // At least as many blocks as were forged since, so that no client ever sees the height fall.
    const missed = anchor ? Math.max(0, Math.ceil((options.wallMs() - anchor.wall_ms) / anchor.block_ms)) : 0;
    this.#tip = this.#blockAt((anchor?.height ?? 0) + missed + 1, Math.max(anchor?.slot ?? 0, this.#slotNow()));
    this.#saveAnchor();
  }

  get tip(): Block {
    return this.#tip;
  }

  /** Puts a valid transaction in the mempool. */
  submit(cbor: string): { hash: string } | { error: string } {
    const error = validate(cbor, this.#tip.slot, this.records);
    return error === undefined ? { hash: this.sql.atomically(() => this.records.addToMempool(cbor)) } : { error };
  }

  /** Makes the next block. An empty one writes nothing. */
  forge(): void {
    const waiting = this.records.mempool().map(({ cbor }) => this.records.decode(cbor).body);
    // Blocks may come faster than slots, and the mempool lets in what is valid from the slot after the tip.
    const slot = Math.max(this.#tip.slot, this.#slotNow(), ...waiting.map((body) => body.lowerSlot ?? 0));
    const block = this.#blockAt(this.#tip.height + 1, slot);
    this.previousHash = this.#tip.hash;
    this.#tip = block;
    if (waiting.length === 0) return;

    const txs = this.sql.atomically(() => {
      const hasExpired = waiting.some((body) => (body.upperSlot ?? Number.POSITIVE_INFINITY) <= slot);
      if (hasExpired) this.#resubmit(this.records.removeAbove(block.height));
      const included = this.records.mempool();
      if (included.length > 0) this.records.addBlock(block, included);
      this.#saveAnchor();
      return included;
    });
    if (txs.length > 0) this.options.onBlock(block);
  }

  /** Skips time. What waits in the mempool gets its block first, as it would have had the time really passed. */
  advance(ms: number): void {
    this.forge();
    this.#skippedMs += ms;
    this.forge();
    this.#saveAnchor();
  }

  /** Undoes blocks. Their transactions return to the mempool, unless `drop` is set. Time does not go back. */
  rollback(blocks: number, drop: boolean): void {
    this.sql.atomically(() => {
      const height = this.#tip.height - blocks;
      const undone = this.records.removeAbove(height);
      this.#fork++;
      this.previousHash = undefined;
      this.#tip = { ...(this.records.block(height) ?? this.#blockAt(height, 0)), slot: this.#tip.slot };
      this.#resubmit(undone.filter((tx) => !drop || tx.height === undefined));
      this.#saveAnchor();
    });
  }

  /** Those that are no longer valid fall out, and so does whatever depended on them. */
  #resubmit(txs: readonly TxRecord[]): void {
    for (const { cbor } of txs) this.submit(cbor);
  }

  #slotNow(): number {
    return slotAt(NETWORKS.devnet, this.options.wallMs() + this.#skippedMs);
  }

  #blockAt(height: number, slot: number): Block {
    return { height, slot, hash: blake2b(Buffer.from(`${this.#fork} ${height} ${slot}`), 32) };
  }

  #saveAnchor(): void {
    const { wallMs, blockMs } = this.options;
    this.sql.run(
      "REPLACE INTO anchor VALUES (1, ?, ?, ?, ?, ?, ?)",
      ...[this.#tip.height, this.#tip.slot, wallMs(), blockMs, this.#skippedMs, this.#fork],
    );
  }
}
