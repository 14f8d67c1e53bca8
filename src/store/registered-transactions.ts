import { z } from "zod";
import type { Intent } from "./intents.js";
import { rowOf } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

const registeredRow = rowOf({
  hash: z.string(),
  accountId: z.number(),
  state: z.enum(["pending", "confirmed", "settled", "expired"]),
  upperSlot: z.number().optional(),
  height: z.number().optional(),
  blockHash: z.string().optional(),
  changedMs: z.number(),
}).transform(({ height, blockHash: hash, ...rest }) => ({
  ...rest,
  block: height === undefined || hash === undefined ? undefined : { height, hash },
}));

/** A transaction that the bot looks for by its hash, because a client says that it has sent it. */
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

  /** Whether a draft's owner says that its transaction was sent without the bot. Building it afresh could pay twice. */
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
