import { z } from "zod";
import { onlyColumn } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

const stateCountRow = z.object({ state: z.string(), count: z.number() });

const DEAD_DRAFTS =
  "SELECT id FROM intents WHERE state = 'expired' AND failure IN ('unsigned', 'cancelled') AND changed_ms < ?";

/** What running the bot asks of the database, as opposed to playing the game. */
export class Maintenance {
  constructor(private readonly sql: Queries) {}

  /** Forgets the intents that ran out unsigned before a time. Whatever was signed is a lasting record, and stays. */
  pruneDrafts(beforeMs: number): void {
    this.sql.atomically(() => {
      this.sql.run(`UPDATE intents SET replaces = NULL WHERE replaces IN (${DEAD_DRAFTS})`, beforeMs);
      this.sql.run(`DELETE FROM intents WHERE id IN (${DEAD_DRAFTS})`, beforeMs);
    });
  }

  /** Forgets the bytes of the transactions that ran out unsigned before a time, and that no block could take since a slot. */
  dropDeadTxs(beforeMs: number, slot: number): void {
    const sql = `UPDATE intents SET tx = NULL WHERE id IN (${DEAD_DRAFTS}) AND chore_id IS NULL AND tx ->> 'upperSlot' <= ?`;
    this.sql.run(sql, beforeMs, slot);
  }

  /** For an intent that was never signed. Its hash stays. */
  dropTx(intentId: number): void {
    this.sql.run("UPDATE intents SET tx = NULL WHERE id = ?", intentId);
  }

  /** Forgets what was read from the chain, so that all of it is read again. Gives how many transactions. */
  emptyView(): number {
    return this.sql.atomically(() => {
      this.sql.run("DELETE FROM objects");
      this.sql.run("UPDATE rounds SET synced_height = 0");
      return this.sql.run("DELETE FROM chain_txs");
    });
  }

  /** A state that no intent is in is left out. */
  intentsByState(): Map<string, number> {
    const rows = this.sql.all(stateCountRow, "SELECT state, count(*) AS count FROM intents GROUP BY state");
    return new Map(rows.map(({ state, count }) => [state, count]));
  }

  /** When the latest genuine webhook came, if any ever has. */
  lastWebhookMs(): number | undefined {
    return this.sql.one(onlyColumn(z.number().optional()), "SELECT max(received_ms) FROM webhooks");
  }
}
