import { z } from "zod";
import type { Queries } from "./database.js";
import type { Intent } from "./intents.js";
import { nullColumn } from "./json-columns.js";

const registeredRow = z
  .object({
    hash: z.string(),
    account_id: z.number(),
    state: z.enum(["pending", "confirmed", "settled", "expired"]),
    upper_slot: nullColumn(z.number()),
    height: nullColumn(z.number()),
    block_hash: nullColumn(z.string()),
    changed_ms: z.number(),
  })
  .transform(({ hash, account_id, state, upper_slot, height, block_hash, changed_ms }) => ({
    hash,
    state,
    accountId: account_id,
    upperSlot: upper_slot,
    block: height === undefined || block_hash === undefined ? undefined : { height, hash: block_hash },
    changedMs: changed_ms,
  }));

/** A transaction that the bot looks for by its hash, on a program's word. */
export type RegisteredTx = Readonly<z.output<typeof registeredRow>>;

export class RegisteredTxTable {
  constructor(private readonly sql: Queries) {}

  put({ hash, accountId, state, upperSlot, block, changedMs }: RegisteredTx): void {
    this.sql.run(
      "REPLACE INTO tracked VALUES (?, ?, ?, ?, ?, ?, ?)",
      ...[hash, accountId, state, upperSlot, block?.height, block?.hash, changedMs],
    );
  }

  get(hash: string): RegisteredTx | undefined {
    return this.sql.first(registeredRow, "SELECT * FROM tracked WHERE hash = ?", hash);
  }

  /** Whether a draft's transaction may have been sent past the bot, on its owner's word. Building it afresh could pay twice. */
  holds({ state, txHash, accountId }: Intent): boolean {
    const claim = (state === "built" || state === "draft") && txHash !== undefined ? this.get(txHash) : undefined;
    return claim !== undefined && claim.state !== "expired" && claim.accountId === accountId;
  }

  /** Those whose state may still change. */
  open(): RegisteredTx[] {
    return this.sql.all(
      registeredRow,
      "SELECT * FROM tracked WHERE state IN ('pending', 'confirmed') ORDER BY changed_ms",
    );
  }

  remove(hash: string): void {
    this.sql.run("DELETE FROM tracked WHERE hash = ?", hash);
  }

  prune(beforeMs: number): void {
    this.sql.run("DELETE FROM tracked WHERE state IN ('settled', 'expired') AND changed_ms < ?", beforeMs);
  }
}
