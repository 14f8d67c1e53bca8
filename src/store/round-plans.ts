import { z } from "zod";
import type { Placement } from "../game/board-types.js";
import type { Terms } from "../game/rules.js";
import { rulesSchema } from "../game/rules-schema.js";
import { storedAmount, storedCell, storedPrizes } from "../schemas/field-types.js";
import { jsonColumn, rowOf, toJson } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

const termsSchema = z.object({
  rules: rulesSchema,
  startMs: z.number(),
  endMs: z.number(),
  tournament: z.object({ depositLovelace: storedAmount }).optional(),
});

const planRow = rowOf({
  roundId: z.string(),
  name: z.string(),
  /** Where it was asked for. That channel's community owns the round. */
  channelId: z.number(),
  terms: jsonColumn<Terms>(termsSchema),
  potLovelace: storedAmount,
  createdMs: z.number(),
});

/** A round as its moderator asked for it. It says what is left to deploy, and whose round it is. */
export type RoundPlan = Readonly<z.output<typeof planRow>>;

const pelletsRow = z.object({
  pellets: jsonColumn(z.array(z.object({ cell: storedCell, fuel: z.number(), prizes: storedPrizes }))),
});

const COLUMNS = "round_id, name, plans.channel_id, terms, pot_lovelace, created_ms";

export class PlanTable {
  constructor(private readonly sql: Queries) {}

  add({ roundId, name, channelId, terms, potLovelace, createdMs }: RoundPlan, pellets: readonly Placement[]): void {
    this.sql.run(
      "INSERT INTO plans VALUES (?, ?, ?, ?, ?, ?, ?)",
      ...[roundId, name, channelId, toJson(terms), String(potLovelace), createdMs, toJson(pellets)],
    );
  }

  get(roundId: string): RoundPlan | undefined {
    return this.sql.first(planRow, `SELECT ${COLUMNS} FROM plans WHERE round_id = ?`, roundId);
  }

  pellets(roundId: string): Placement[] {
    return this.sql.one(pelletsRow, "SELECT pellets FROM plans WHERE round_id = ?", roundId).pellets;
  }

  /** Newest first. */
  ofCommunity(platform: string, communityId: string): RoundPlan[] {
    return this.sql.all(
      planRow,
      `SELECT ${COLUMNS} FROM plans JOIN channels ON channels.id = plans.channel_id
       WHERE platform = ? AND community_id = ? ORDER BY plans.rowid DESC`,
      ...[platform, communityId],
    );
  }

  /** Those from before a time of which no transaction was ever sent. */
  unsignedBefore(timeMs: number): RoundPlan[] {
    return this.sql.all(
      planRow,
      `SELECT ${COLUMNS} FROM plans WHERE created_ms < ? AND NOT EXISTS
         (SELECT 1 FROM intents WHERE intents.round_id = plans.round_id AND state IN ('pending', 'confirmed', 'settled'))`,
      timeMs,
    );
  }

  /** Takes its links and unsigned transactions with it. Only for a plan of which nothing is on the chain. */
  remove(roundId: string): void {
    for (const table of ["intents", "chores", "plans"])
      this.sql.run(`DELETE FROM ${table} WHERE round_id = ?`, roundId);
  }
}
