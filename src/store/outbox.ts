import { z } from "zod";
import { STOP_REASONS } from "../game/autopilot-limits-and-legs.js";
import type { Action } from "../schemas/all-actions.js";
import { storedCell } from "../schemas/field-types.js";
import { topUpSchema } from "../schemas/race-actions.js";
import { failureSchema } from "./intents.js";
import {
  eventSchema,
  jsonColumn,
  numberColumn,
  rowOf,
  stanceSchema,
  storedFlag,
  textColumn,
  toJson,
} from "./json-columns.js";
import { reminderSchema } from "./reminders.js";
import { milestoneSchema } from "./rounds.js";
import type { Queries } from "./sqlite-open-and-query.js";

const happened = { roundId: z.string(), txHash: z.string(), event: eventSchema, pilotName: z.string().optional() };

const noticeSchemaOf = (actionSchema: z.ZodType<Action>) =>
  z.discriminatedUnion("type", [
    z.object({ type: z.literal("confirmed"), ...happened }),
    z.object({ type: z.literal("rolled-back"), ...happened }),
    z.object({
      type: z.literal("lost"),
      roundId: z.string().optional(),
      accountId: z.number(),
      action: actionSchema,
      failure: failureSchema,
      /** The draft that replaces it, and needs only a signature. */
      redraftId: z.number().optional(),
    }),
    z.object({
      type: z.literal("handed-over"),
      roundId: z.string(),
      ship: z.string(),
      pilotName: z.string().optional(),
    }),
    z.object({ type: z.literal("entered"), roundId: z.string(), accountId: z.number(), isIn: z.boolean() }),
    z.object({ type: z.literal("admitted"), roundId: z.string(), ships: z.array(z.string()), isUndone: z.boolean() }),
    z.object({ type: z.literal("card"), roundId: z.string(), words: z.string().optional() }),
    z.object({ type: z.literal("milestone"), roundId: z.string(), milestone: milestoneSchema }),
    z.object({
      type: z.literal("reminder"),
      roundId: z.string(),
      accountId: z.number(),
      ship: z.string(),
      reminder: reminderSchema,
    }),
    /** Its intent's kind gives the words. Adventures and tips are stored under names of their own. */
    z.object({ type: z.enum(["outcome", "stride", "tip"]), intentId: z.number(), isUndone: z.boolean() }),
    z.object({
      type: z.literal("autopilot"),
      roundId: z.string(),
      accountId: z.number(),
      ship: z.string(),
      /** Whether the transaction made a cockpit, or took one back. */
      isOn: z.boolean(),
      topUp: topUpSchema.optional(),
      isUndone: z.boolean(),
    }),
    z.object({
      type: z.literal("halted"),
      roundId: z.string(),
      accountId: z.number(),
      ship: z.string(),
      halt: z.object({ why: z.enum(STOP_REASONS), pellet: stanceSchema.optional() }),
      /** Where its route led. A single command has none. */
      goal: storedCell.optional(),
    }),
    z.object({ type: z.literal("join-asked"), accountId: z.number(), ownerId: z.number() }),
    z.object({ type: z.literal("join-answered"), yes: z.boolean() }),
  ]);

/** Something to tell people. It becomes words and a picture when it is delivered. */
export type Notice = Readonly<z.output<ReturnType<typeof noticeSchemaOf>>>;

export interface Recipient {
  readonly platform: string;
  readonly kind: "channel" | "user";
  /** The platform's own id. */
  readonly id: string;
}

const queuedRowOf = (actionSchema: z.ZodType<Action>) =>
  rowOf({
    id: z.number(),
    key: z.string(),
    platform: z.string(),
    recipientKind: z.enum(["channel", "user"]),
    recipient: z.string(),
    notice: jsonColumn(noticeSchemaOf(actionSchema)),
    /** Its post may have been sent already, so no notice may join or leave it. They all have the same key. */
    isSealed: storedFlag,
    tries: z.number(),
    createdMs: z.number(),
    dueMs: z.number(),
  }).transform(({ platform, recipientKind: kind, recipient: id, ...rest }) => ({
    ...rest,
    to: { platform, kind, id },
  }));

/** A notice that waits for one recipient. */
export type QueuedNotice = Readonly<z.output<ReturnType<typeof queuedRowOf>>>;

const FOR_RECIPIENT = "platform = ? AND recipient_kind = ? AND recipient = ?";
const columnsOf = ({ platform, kind, id }: Recipient): string[] => [platform, kind, id];

export class OutboxTable {
  readonly #row: z.ZodType<QueuedNotice>;

  constructor(
    private readonly sql: Queries,
    actionSchema: z.ZodType<Action>,
  ) {
    this.#row = queuedRowOf(actionSchema);
  }

  add(key: string, to: Recipient, notice: Notice, nowMs: number): void {
    this.sql.run(
      `INSERT INTO outbox (key, platform, recipient_kind, recipient, notice, created_ms, due_ms)
       VALUES (?, ?, ?, ?, ?, ?, ?)`,
      ...[key, to.platform, to.kind, to.id, toJson(notice), nowMs, nowMs],
    );
  }

  /** Each recipient's oldest notice, the oldest first. */
  heads(): QueuedNotice[] {
    return this.sql.all(
      this.#row,
      `SELECT * FROM outbox WHERE id IN (SELECT min(id) FROM outbox GROUP BY platform, recipient_kind, recipient)
       ORDER BY id`,
    );
  }

  /** The recipient's later notices about a round, in order. */
  behind({ id, to }: QueuedNotice, roundId: string, most: number): QueuedNotice[] {
    return this.sql.all(
      this.#row,
      `SELECT * FROM outbox WHERE ${FOR_RECIPIENT} AND id > ? AND notice ->> 'roundId' = ? ORDER BY id LIMIT ?`,
      ...[...columnsOf(to), id, roundId, most],
    );
  }

  /** The later notices that have its key, in order. */
  sealedWith({ id, to, key }: QueuedNotice): QueuedNotice[] {
    const sql = `SELECT * FROM outbox WHERE ${FOR_RECIPIENT} AND id > ? AND key = ? ORDER BY id`;
    return this.sql.all(this.#row, sql, ...columnsOf(to), id, key);
  }

  seal(id: number, key: string): void {
    this.sql.run("UPDATE outbox SET key = ?, is_sealed = 1 WHERE id = ?", key, id);
  }

  count(): number {
    return this.sql.one(numberColumn, "SELECT count(*) AS count FROM outbox");
  }

  /**
   * Removes what a recipient has over `most`, and gives how many. Routine news goes first, oldest first. The oldest
   * notice and sealed ones may be on their way, and stay.
   */
  trim(to: Recipient, most: number): number {
    const who = columnsOf(to);
    const excess =
      this.sql.one(numberColumn, `SELECT count(*) AS count FROM outbox WHERE ${FOR_RECIPIENT}`, ...who) - most;
    if (excess <= 0) return 0;
    return this.sql.run(
      `WITH waiting AS (SELECT * FROM outbox WHERE ${FOR_RECIPIENT}),
            undone AS (SELECT notice ->> 'txHash' FROM waiting WHERE notice ->> 'type' = 'rolled-back')
       DELETE FROM outbox WHERE id IN (
         SELECT id FROM waiting WHERE NOT is_sealed AND id > (SELECT min(id) FROM waiting)
         ORDER BY notice ->> 'type' = 'confirmed' AND notice ->> '$.event.type' != 'mine'
           AND notice ->> 'txHash' NOT IN undone DESC, id
         LIMIT ?)`,
      ...[...who, excess],
    );
  }

  postpone(id: number, dueMs: number): void {
    this.sql.run("UPDATE outbox SET tries = tries + 1, due_ms = ? WHERE id = ?", dueMs, id);
  }

  /** The notices are due at once at their new address. */
  readdress(from: Recipient, toId: string, nowMs: number): void {
    const sql = `UPDATE outbox SET recipient = ?, due_ms = ? WHERE ${FOR_RECIPIENT}`;
    this.sql.run(sql, toId, nowMs, ...columnsOf(from));
  }

  remove(id: number): void {
    this.sql.run("DELETE FROM outbox WHERE id = ?", id);
  }

  /** Gives how many there were. */
  removeAll(to: Recipient): number {
    return this.sql.run(`DELETE FROM outbox WHERE ${FOR_RECIPIENT}`, ...columnsOf(to));
  }

  /** Removes the posts that hold a notice from before a time, but for those with these keys. Gives how many notices. */
  removeOlder(timeMs: number, keptKeys: readonly string[]): number {
    const sql = "SELECT DISTINCT key FROM outbox WHERE created_ms < ?";
    const keys = this.sql.all(textColumn, sql, timeMs).filter((key) => !keptKeys.includes(key));
    if (keys.length === 0) return 0;
    return this.sql.run("DELETE FROM outbox WHERE key IN (SELECT value FROM json_each(?))", JSON.stringify(keys));
  }
}
