import { z } from "zod";
import type { Queries } from "./database.js";
import { jobTypeSchema } from "./json.js";

const jobRow = z
  .object({
    id: z.number(),
    type: jobTypeSchema,
    round_id: z.string(),
    account_id: z.number(),
    channel_id: z.number(),
    created_ms: z.number(),
  })
  .transform((row) => ({
    id: row.id,
    type: row.type,
    roundId: row.round_id,
    accountId: row.account_id,
    channelId: row.channel_id,
    createdMs: row.created_ms,
  }));

/** A moderator's request. Each of its transactions is an intent. */
export type ModeratorJob = Readonly<z.output<typeof jobRow>>;

export class ModeratorJobTable {
  constructor(private readonly sql: Queries) {}

  add({ type, roundId, accountId, channelId, createdMs }: Omit<ModeratorJob, "id">): ModeratorJob {
    return this.sql.one(
      jobRow,
      "INSERT INTO chores (type, round_id, account_id, channel_id, created_ms) VALUES (?, ?, ?, ?, ?) RETURNING *",
      ...[type, roundId, accountId, channelId, createdMs],
    );
  }

  get(id: number): ModeratorJob | undefined {
    return this.sql.first(jobRow, "SELECT * FROM chores WHERE id = ?", id);
  }
}
