import { z } from "zod";
import type { Queries } from "./database.js";
import { choreTypeSchema } from "./json.js";

const choreRow = z
  .object({
    id: z.number(),
    type: choreTypeSchema,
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
export type StoredChore = Readonly<z.output<typeof choreRow>>;

export class ChoreTable {
  constructor(private readonly sql: Queries) {}

  add({ type, roundId, accountId, channelId, createdMs }: Omit<StoredChore, "id">): StoredChore {
    return this.sql.one(
      choreRow,
      "INSERT INTO chores (type, round_id, account_id, channel_id, created_ms) VALUES (?, ?, ?, ?, ?) RETURNING *",
      ...[type, roundId, accountId, channelId, createdMs],
    );
  }

  get(id: number): StoredChore | undefined {
    return this.sql.first(choreRow, "SELECT * FROM chores WHERE id = ?", id);
  }
}
