import { z } from "zod";
import { MODERATOR_SCHEMAS } from "../schemas/moderator-actions.js";
import { rowOf } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

const jobRow = rowOf({
  id: z.number(),
  type: z.enum(MODERATOR_SCHEMAS.map(({ stored }) => stored.shape.type.value)),
  roundId: z.string(),
  accountId: z.number(),
  channelId: z.number(),
  createdMs: z.number(),
});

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
