import { z } from "zod";
import type { Queries } from "./database.js";
import { nullColumn } from "./json.js";

const channelRow = z
  .object({ id: z.number(), platform: z.string(), channel_id: z.string(), community_id: nullColumn(z.string()) })
  .transform((row) => ({
    id: row.id,
    platform: row.platform,
    channelId: row.channel_id,
    communityId: row.community_id,
  }));

/** A place where commands are typed. One with no community is a private chat. */
export type Channel = Readonly<z.output<typeof channelRow>>;

const roundIdRow = z.object({ round_id: z.string() });

export class ChannelTable {
  constructor(private readonly sql: Queries) {}

  /** Finds or adds the channel. */
  seen(platform: string, channelId: string, communityId: string | undefined): Channel {
    return (
      this.sql.first(channelRow, "SELECT * FROM channels WHERE platform = ? AND channel_id = ?", platform, channelId) ??
      this.sql.one(
        channelRow,
        "INSERT INTO channels (platform, channel_id, community_id) VALUES (?, ?, ?) RETURNING *",
        platform,
        channelId,
        communityId,
      )
    );
  }

  get(id: number): Channel {
    return this.sql.one(channelRow, "SELECT * FROM channels WHERE id = ?", id);
  }

  follow(id: number, roundId: string): void {
    this.sql.run("INSERT OR IGNORE INTO follows (channel_id, round_id) VALUES (?, ?)", id, roundId);
  }

  /** The id of the round that the channel took up last. */
  followed(id: number): string | undefined {
    const sql = "SELECT round_id FROM follows WHERE channel_id = ? ORDER BY id DESC";
    return this.sql.first(roundIdRow, sql, id)?.round_id;
  }

  following(roundId: string): Channel[] {
    const sql = "SELECT channels.* FROM follows JOIN channels ON channels.id = follows.channel_id WHERE round_id = ?";
    return this.sql.all(channelRow, sql, roundId);
  }
}
