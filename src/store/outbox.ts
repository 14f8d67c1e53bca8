import { z } from "zod";
import type { Queries } from "./database.js";
import { failureSchema } from "./intents.js";
import { actionSchema, eventSchema, jsonColumn, toJson } from "./json.js";
import { milestoneSchema } from "./rounds.js";

const happened = { roundId: z.string(), txHash: z.string(), event: eventSchema, pilotName: z.string().optional() };

const noticeSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("confirmed"), ...happened }),
  z.object({ type: z.literal("rolled-back"), ...happened }),
  z.object({
    type: z.literal("lost"),
    roundId: z.string(),
    accountId: z.number(),
    action: actionSchema,
    failure: failureSchema,
    /** The draft that stands in for it, and needs only a signature. */
    redraftId: z.number().optional(),
  }),
  z.object({ type: z.literal("handed-over"), roundId: z.string(), ship: z.string(), pilotName: z.string().optional() }),
  z.object({ type: z.literal("entered"), roundId: z.string(), accountId: z.number(), isIn: z.boolean() }),
  z.object({ type: z.literal("admitted"), roundId: z.string(), ships: z.array(z.string()), isUndone: z.boolean() }),
  z.object({ type: z.literal("card"), roundId: z.string(), words: z.string().optional() }),
  z.object({ type: z.literal("milestone"), roundId: z.string(), milestone: milestoneSchema }),
  z.object({ type: z.literal("join-asked"), accountId: z.number(), ownerId: z.number() }),
  z.object({ type: z.literal("join-answered"), yes: z.boolean() }),
]);

/** Something to tell people. It becomes words and a picture when it is delivered. */
export type Notice = Readonly<z.output<typeof noticeSchema>>;

export interface Recipient {
  readonly platform: string;
  readonly kind: "channel" | "user";
  /** The platform's own id. */
  readonly id: string;
}

const letterRow = z
  .object({
    id: z.number(),
    key: z.string(),
    platform: z.string(),
    recipient_kind: z.enum(["channel", "user"]),
    recipient: z.string(),
    notice: jsonColumn(noticeSchema),
    tries: z.number(),
    created_ms: z.number(),
    due_ms: z.number(),
  })
  .transform(({ platform, recipient_kind, recipient, created_ms, due_ms, ...rest }) => ({
    ...rest,
    to: { platform, kind: recipient_kind, id: recipient },
    createdMs: created_ms,
    dueMs: due_ms,
  }));

/** A notice that waits for one recipient. */
export type Letter = Readonly<z.output<typeof letterRow>>;

export class OutboxTable {
  constructor(private readonly sql: Queries) {}

  add(key: string, to: Recipient, notice: Notice, nowMs: number): void {
    this.sql.run(
      `INSERT INTO outbox (key, platform, recipient_kind, recipient, notice, created_ms, due_ms)
       VALUES (?, ?, ?, ?, ?, ?, ?)`,
      ...[key, to.platform, to.kind, to.id, toJson(notice), nowMs, nowMs],
    );
  }

  /** Each recipient's oldest letter. */
  heads(): Letter[] {
    return this.sql.all(
      letterRow,
      "SELECT * FROM outbox WHERE id IN (SELECT min(id) FROM outbox GROUP BY platform, recipient_kind, recipient)",
    );
  }

  count(): number {
    return this.sql.one(z.object({ count: z.number() }), "SELECT count(*) AS count FROM outbox").count;
  }

  postpone(id: number, dueMs: number): void {
    this.sql.run("UPDATE outbox SET tries = tries + 1, due_ms = ? WHERE id = ?", dueMs, id);
  }

  remove(id: number): void {
    this.sql.run("DELETE FROM outbox WHERE id = ?", id);
  }
}
