import { z } from "zod";
import { storedAmount, storedCell } from "../schemas/field-types.js";
import type { Queries } from "./sqlite-open-and-query.js";

export const REMINDER_KINDS = ["ready", "pellet", "mined", "ending"] as const;

export type ReminderKind = (typeof REMINDER_KINDS)[number];

export const reminderSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("ready"), readyAtMs: z.number() }),
  z.object({ kind: z.literal("pellet"), cell: storedCell, by: z.string() }),
  z.object({ kind: z.literal("mined"), by: z.string(), minedLovelace: storedAmount }),
  z.object({ kind: z.literal("ending") }),
]);

/** What a pilot is told about one of their ships. `by` is the other ship. */
export type Reminder = Readonly<z.output<typeof reminderSchema>>;

const kindRow = z.object({ kind: z.enum(REMINDER_KINDS) }).transform(({ kind }) => kind);

export class ReminderTables {
  constructor(private readonly sql: Queries) {}

  switchedOff(accountId: number): ReminderKind[] {
    return this.sql.all(kindRow, "SELECT kind FROM reminders_off WHERE account_id = ?", accountId);
  }

  set(accountId: number, kind: ReminderKind, isOn: boolean): void {
    const sql = isOn
      ? "DELETE FROM reminders_off WHERE account_id = ? AND kind = ?"
      : "REPLACE INTO reminders_off VALUES (?, ?)";
    this.sql.run(sql, accountId, kind);
  }

  /** Notes that the account has been told of the occasion. False if it had been before. */
  note(accountId: number, occasion: string, nowMs: number): boolean {
    return this.sql.run("INSERT OR IGNORE INTO reminded VALUES (?, ?, ?)", accountId, occasion, nowMs) > 0;
  }

  prune(beforeMs: number): void {
    this.sql.run("DELETE FROM reminded WHERE sent_ms < ?", beforeMs);
  }
}
