import { z } from "zod";
import type { Action } from "../schemas/all-actions.js";
import { storedAmount } from "../schemas/field-types.js";
import type { Account } from "./accounts.js";
import { jsonColumn, rowOf, storedFlag, textColumn, toJson } from "./json-columns.js";
import { RowCache } from "./row-cache.js";
import type { Queries } from "./sqlite-open-and-query.js";

const stateSchema = z.enum(["draft", "built", "pending", "confirmed", "settled", "failed", "expired"]);

export type IntentState = z.output<typeof stateSchema>;

/**
 * `unsigned`: the link ran out. `cancelled`: its owner withdrew the draft. `timed-out`: the tip passed the upper bound.
 * `overtaken`: another transaction took the ship, pellet or pot first. `orphaned`: it was built on a transaction that
 * did not land. `rejected`: the node called it invalid.
 */
export const failureSchema = z.enum(["unsigned", "cancelled", "timed-out", "overtaken", "orphaned", "rejected"]);

export type Failure = z.output<typeof failureSchema>;

const txSchema = z.object({
  hash: z.string(),
  /** Unsigned until the intent is pending. */
  cbor: z.string(),
  signers: z.array(z.string()).readonly(),
  upperSlot: z.number(),
  cost: z.object({
    feeLovelace: storedAmount,
    depositLovelace: storedAmount,
    entryFeeLovelace: storedAmount,
    minedLovelace: storedAmount,
    potLovelace: storedAmount,
    budgetLovelace: storedAmount.default(0n),
    sentLovelace: storedAmount.default(0n),
  }),
  /** An address of the wallet whose key has to sign, which the signature therefore proves. */
  signerAddress: z.string(),
  /** The game objects that it spends. */
  needs: z.array(z.string()).readonly(),
  /** The node's last answer, and when that came. Until there is one, the transaction is sent again and again. */
  standing: z.enum(["unsent", "taken", "refused"]),
  sentMs: z.number(),
  /** Where it was found, if it is in no round. A round's view keeps that for its own. */
  block: z.object({ height: z.number(), hash: z.string() }).optional(),
});

export type IntentTx = Readonly<z.output<typeof txSchema>>;

const intentRowOf = (actionSchema: z.ZodType<Action>) =>
  rowOf({
    id: z.number(),
    /** Absent if it has to do with no round, such as a transfer. */
    roundId: z.string().optional(),
    accountId: z.number().optional(),
    channelId: z.number().optional(),
    /** The moderator's job that this is one transaction of. */
    choreId: z.number().optional(),
    /** The lost intent that this one is the redraft of. */
    replaces: z.number().optional(),
    action: jsonColumn(actionSchema),
    /** Autopilot signs it, from the ship's cockpit. */
    isFlown: storedFlag,
    state: stateSchema,
    txHash: z.string().optional(),
    tx: jsonColumn<IntentTx>(txSchema).optional(),
    failure: failureSchema.optional(),
    createdMs: z.number(),
  }).transform(({ choreId: jobId, ...rest }) => ({ ...rest, jobId }));

/** The record of one action, from draft to settled. One that the bot only saw on the chain has no account or channel. */
export type Intent = Readonly<z.output<ReturnType<typeof intentRowOf>>>;

/** An action, and who asks for it. */
export type NewIntent = Pick<Intent, "action" | "roundId" | "accountId" | "channelId"> &
  Partial<Pick<Intent, "jobId" | "isFlown" | "txHash" | "replaces">>;

/** On its way to the chain, or on it. */
export function isSent({ state }: Pick<Intent, "state">): boolean {
  return state === "pending" || state === "confirmed" || state === "settled";
}

/** No signature for it has passed through this bot, or the node turned that transaction away. */
export function isUnsigned({ state, failure }: Intent): boolean {
  return state === "draft" || state === "built" || failure === "unsigned" || failure === "cancelled";
}

const SENT = "state IN ('pending', 'confirmed', 'settled')";

export class IntentTable {
  readonly #row: z.ZodType<Intent>;
  readonly #pending: RowCache<Intent>;

  constructor(
    private readonly sql: Queries,
    actionSchema: z.ZodType<Action>,
  ) {
    this.#row = intentRowOf(actionSchema);
    this.#pending = new RowCache(
      sql,
      "intents",
      () => this.inState("pending"),
      (id) => sql.first(this.#row, "SELECT * FROM intents WHERE id = ? AND state = 'pending'", id),
    );
  }

  add(draft: NewIntent, nowMs: number): Intent {
    const { roundId, accountId, channelId, jobId, action, isFlown = false, txHash, replaces } = draft;
    return this.sql.one(
      this.#row,
      `INSERT INTO intents (round_id, account_id, channel_id, chore_id, action, is_flown, state, tx_hash, replaces, created_ms, changed_ms)
       VALUES (?, ?, ?, ?, ?, ?, 'draft', ?, ?, ?, ?) RETURNING *`,
      ...[roundId, accountId, channelId, jobId, toJson(action), Number(isFlown), txHash, replaces, nowMs, nowMs],
    );
  }

  /** For `IntentTransitions` alone, which decides what may follow what. */
  save({ id, action, state, txHash, tx, failure }: Intent, nowMs: number): void {
    this.sql.run(
      "UPDATE intents SET action = ?, state = ?, tx_hash = ?, tx = ?, failure = ?, changed_ms = ? WHERE id = ?",
      ...[toJson(action), state, txHash, tx && toJson(tx), failure, nowMs, id],
    );
  }

  get(id: number): Intent | undefined {
    return this.sql.first(this.#row, "SELECT * FROM intents WHERE id = ?", id);
  }

  /** Two drafts of one action can build the very same transaction. The one that was signed comes first. */
  withTx(hash: string): Intent[] {
    const sql = "SELECT * FROM intents WHERE tx_hash = ? ORDER BY state NOT IN ('pending', 'confirmed', 'settled'), id";
    return this.sql.all(this.#row, sql, hash);
  }

  /** In the order in which they reached the state. */
  inState(state: IntentState, sinceMs = 0): Intent[] {
    const sql = "SELECT * FROM intents WHERE state = ? AND changed_ms >= ? ORDER BY changed_ms, id";
    return this.sql.all(this.#row, sql, state, sinceMs);
  }

  /** The very same list for as long as none of them changes. */
  pending(): readonly Intent[] {
    return this.#pending.all();
  }

  /** Nothing unless it was confirmed or settled at this time or later. */
  landedSince(id: number, sinceMs: number): Intent | undefined {
    const sql = "SELECT * FROM intents WHERE id = ? AND state IN ('confirmed', 'settled') AND changed_ms >= ?";
    return this.sql.first(this.#row, sql, id, sinceMs);
  }

  replacing(id: number): Intent | undefined {
    return this.sql.first(this.#row, "SELECT * FROM intents WHERE replaces = ?", id);
  }

  unsignedRedrafts(accountId: number | undefined): Intent[] {
    const sql = "SELECT * FROM intents WHERE account_id = ? AND replaces NOT NULL AND state IN ('draft', 'built')";
    return this.sql.all(this.#row, sql, accountId);
  }

  /** The account's draft of this very action, if it has one with no transaction and no link. */
  idleDraft({ roundId, accountId, action, isFlown = false }: NewIntent): Intent | undefined {
    const sql = `SELECT * FROM intents WHERE account_id = ? AND state IN ('draft', 'built') AND state = 'draft'
      AND round_id IS ? AND action = ? AND is_flown = ?
      AND NOT EXISTS (SELECT 1 FROM links WHERE kind = 'intent' AND subject_id = intents.id) ORDER BY id DESC`;
    return this.sql.first(this.#row, sql, accountId, roundId, toJson(action), Number(isFlown));
  }

  /** The account's unsigned drafts that have a signing link, oldest first. */
  linkedDrafts(accountId: number): Intent[] {
    const sql = `SELECT * FROM intents WHERE account_id = ? AND state IN ('draft', 'built')
      AND EXISTS (SELECT 1 FROM links WHERE kind = 'intent' AND subject_id = intents.id) ORDER BY id`;
    return this.sql.all(this.#row, sql, accountId);
  }

  /** Whether a transaction of the ship is on its way or, in `confirmed`, could still be rolled back. */
  hasShipIn(state: "pending" | "confirmed", roundId: string, ship: string): boolean {
    const sql = "SELECT id FROM intents WHERE state = ? AND round_id = ? AND action ->> 'ship' = ? LIMIT 1";
    return this.sql.hasRow(sql, state, roundId, ship);
  }

  roundsWith(state: IntentState): string[] {
    return this.sql.all(
      textColumn,
      "SELECT DISTINCT round_id FROM intents WHERE state = ? AND round_id NOT NULL",
      state,
    );
  }

  outsideRounds(state: IntentState): Intent[] {
    return this.sql.all(this.#row, "SELECT * FROM intents WHERE state = ? AND round_id IS NULL ORDER BY id", state);
  }

  /** The sent starts of shared or of solo adventures, by one account or in one channel. Oldest first. */
  adventureStarts(isShared: boolean, by: "account_id" | "channel_id", id: number): Intent[] {
    const sql = `SELECT * FROM intents WHERE ${by} = ? AND round_id IS NULL
                 AND action ->> 'step' = 'start' AND action ->> 'isShared' = ? AND ${SENT} ORDER BY id`;
    return this.sql.all(this.#row, sql, id, Number(isShared));
  }

  /** The sent actions that followed a start. */
  adventureActionsAfter(startId: number): Intent[] {
    const sql = `SELECT * FROM intents WHERE action ->> 'startId' = ? AND round_id IS NULL AND ${SENT}`;
    return this.sql.all(this.#row, sql, startId);
  }

  /** Confirmed at this height or below, and not yet settled. */
  confirmedUpTo(roundId: string, height: number): Intent[] {
    const sql = `SELECT intents.* FROM intents CROSS JOIN chain_txs USING (round_id)
      WHERE state = 'confirmed' AND round_id = ? AND hash = tx_hash AND height <= ?`;
    return this.sql.all(this.#row, sql, roundId, height);
  }

  /** Those that count as being on the chain though the view does not hold them, newest first. */
  unseen(roundId: string): Intent[] {
    const sql = `SELECT * FROM intents WHERE state IN ('confirmed', 'settled') AND round_id = ?
      AND tx_hash NOT IN (SELECT hash FROM chain_txs WHERE round_id = ?) ORDER BY id DESC`;
    return this.sql.all(this.#row, sql, roundId, roundId);
  }

  /** Every intent of a round's jobs, oldest first. */
  ofJobs(roundId: string): Intent[] {
    const sql = "SELECT * FROM intents WHERE round_id = ? AND chore_id NOT NULL ORDER BY id";
    return this.sql.all(this.#row, sql, roundId);
  }

  /** What the person behind an account has signed, newest first. With `beforeId`, only what is older than that intent. */
  signedBy({ id, wallet }: Account, limit: number, beforeId = Number.MAX_SAFE_INTEGER): Intent[] {
    return this.sql.all(
      this.#row,
      `SELECT * FROM intents WHERE account_id IN (SELECT id FROM accounts WHERE id = ? OR wallet_key = ?) AND id < ?
       AND state NOT IN ('draft', 'built') AND coalesce(failure, '') NOT IN ('unsigned', 'cancelled') ORDER BY id DESC LIMIT ?`,
      ...[id, wallet?.key, beforeId, limit],
    );
  }
}
