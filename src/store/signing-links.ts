import { z } from "zod";
import { rowOf } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

export const subjectSchema = z.object({ kind: z.enum(["intent", "chore", "proof"]), id: z.number() });

/** What a link asks a wallet to sign: an intent's transaction, a job's several, or a proof that the wallet is the user's. */
export type Subject = Readonly<z.output<typeof subjectSchema>>;

const proofRow = rowOf({
  id: z.number(),
  accountId: z.number(),
  challenge: z.string(),
  outcome: z.enum(["linked", "asked"]).optional(),
  createdMs: z.number(),
});

/** A request to link a wallet. It has no outcome until its challenge is signed, which can happen once. */
export type Proof = Readonly<z.output<typeof proofRow>>;

export class LinkTables {
  constructor(private readonly sql: Queries) {}

  add(tokenHash: string, { kind, id }: Subject, nowMs: number): void {
    this.sql.run("INSERT INTO links VALUES (?, ?, ?, ?)", tokenHash, kind, id, nowMs);
  }

  subjectOf(tokenHash: string): Subject | undefined {
    return this.sql.first(subjectSchema, "SELECT kind, subject_id AS id FROM links WHERE token_hash = ?", tokenHash);
  }

  addProof(accountId: number, challenge: string, nowMs: number): Proof {
    const sql = "INSERT INTO proofs (account_id, challenge, created_ms) VALUES (?, ?, ?) RETURNING *";
    return this.sql.one(proofRow, sql, accountId, challenge, nowMs);
  }

  proof(id: number): Proof | undefined {
    return this.sql.first(proofRow, "SELECT * FROM proofs WHERE id = ?", id);
  }

  settleProof(id: number, outcome: NonNullable<Proof["outcome"]>): void {
    this.sql.run("UPDATE proofs SET outcome = ? WHERE id = ?", outcome, id);
  }

  prune(beforeMs: number): void {
    this.sql.run("DELETE FROM links WHERE created_ms < ?", beforeMs);
    this.sql.run("DELETE FROM proofs WHERE created_ms < ?", beforeMs);
  }
}
