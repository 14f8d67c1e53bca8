import { z } from "zod";
import { storedCell } from "../schemas/field-types.js";
import { jsonColumn, rowOf, toJson } from "./json-columns.js";
import { subjectSchema } from "./signing-links.js";
import type { Queries } from "./sqlite-open-and-query.js";

const fuelAt = z.object({ cell: storedCell, fuel: z.number() }).optional();
const lineFields = {
  line: z.string(),
  roundId: z.string().optional(),
  /** What the line takes for granted. If that has changed, it is not run. */
  premise: z.object({ ship: z.string(), stood: fuelAt, pellet: fuelAt, goal: storedCell.optional() }).optional(),
  /** What pressing it settles, which nobody can type. */
  chosen: z
    .object({
      /** The account that the line's person option means. */
      personId: z.number().optional(),
      /** The pilot was warned of this move, and wants it flown. */
      isSure: z.boolean().optional(),
      /** The pilot wants to sign, though the ship has a cockpit. */
      isByHand: z.boolean().optional(),
      /** The digest of the route that was shown, and is to be flown. */
      route: z.string().optional(),
    })
    .optional(),
};

const pressSchema = z.discriminatedUnion("type", [
  /** Runs the line as if it had been typed, in the round that the button was shown for. */
  z.object({ type: z.literal("command"), ...lineFields }),
  /** Moves practice time on to a moment, and then runs the line. */
  z.object({ type: z.literal("skip"), untilMs: z.number(), ...lineFields }),
  z.object({ type: z.literal("show-link"), subject: subjectSchema }),
  z.object({ type: z.literal("practice-sign"), subject: subjectSchema }),
  z.object({ type: z.literal("answer-join"), accountId: z.number(), yes: z.boolean() }),
]);

/** What a button does. */
export type Press = Readonly<z.output<typeof pressSchema>>;

const buttonRow = rowOf({ ownerId: z.number().optional(), press: jsonColumn(pressSchema) });

/** A button with no owner is anybody's. */
export type StoredButton = z.output<typeof buttonRow>;

/** Most messages show buttons that were shown just before, and noting that each time would wait for the disk. */
const NOTED_EVERY_MS = 3_600_000;

export class ButtonTable {
  constructor(private readonly sql: Queries) {}

  /** An id always stands for the same button. */
  put(id: string, { ownerId, press }: StoredButton, nowMs: number): void {
    const sql = `INSERT INTO buttons VALUES (?, ?, ?, ?)
      ON CONFLICT DO UPDATE SET shown_ms = excluded.shown_ms WHERE shown_ms < excluded.shown_ms - ${NOTED_EVERY_MS}`;
    this.sql.run(sql, id, ownerId, toJson(press), nowMs);
  }

  get(id: string): StoredButton | undefined {
    return this.sql.first(buttonRow, "SELECT account_id AS owner_id, press FROM buttons WHERE id = ?", id);
  }

  prune(beforeMs: number): void {
    this.sql.run("DELETE FROM buttons WHERE shown_ms < ?", beforeMs - NOTED_EVERY_MS);
  }
}
