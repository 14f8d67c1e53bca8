import { z } from "zod";
import { rowOf, storedFlag } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

/** A place keeps this many messages, and their pictures. */
const MESSAGES_PER_PLACE = 200;

const messageRow = rowOf({ id: z.number(), json: z.string(), hasPicture: storedFlag, createdMs: z.number() });
const pngRow = z.object({ png: z.instanceof(Buffer).nullable() });

export type StoredMessage = Readonly<z.output<typeof messageRow>>;

const COLUMNS = "id, message AS json, png IS NOT NULL AS has_picture, created_ms";

/** What was said in the playground, which has no platform to remember it. A place is a channel or a user's inbox. */
export class TranscriptTable {
  constructor(private readonly sql: Queries) {}

  /** A second message with the same `key` is not added: the first is returned. */
  add(place: string, key: string | undefined, json: string, picture: Buffer | undefined, nowMs: number): StoredMessage {
    return this.sql.atomically(() => {
      const added = this.sql.one(
        messageRow,
        `INSERT INTO playground_messages (place, key, message, png, created_ms) VALUES (?, ?, ?, ?, ?)
         ON CONFLICT (key) DO UPDATE SET key = key RETURNING ${COLUMNS}`,
        ...[place, key, json, picture, nowMs],
      );
      this.sql.run(
        `DELETE FROM playground_messages WHERE place = ? AND id <=
           (SELECT id FROM playground_messages WHERE place = ? ORDER BY id DESC LIMIT 1 OFFSET ?)`,
        ...[place, place, MESSAGES_PER_PLACE],
      );
      return added;
    });
  }

  /** Oldest first. */
  list(place: string): StoredMessage[] {
    return this.sql.all(messageRow, `SELECT ${COLUMNS} FROM playground_messages WHERE place = ? ORDER BY id`, place);
  }

  /** A PNG or a GIF, whatever the column is called. */
  picture(id: number): Buffer | undefined {
    return this.sql.first(pngRow, "SELECT png FROM playground_messages WHERE id = ?", id)?.png ?? undefined;
  }
}
