import { z } from "zod";
import { rowOf, textColumn } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

const channelRow = rowOf({
  id: z.number(),
  platform: z.string(),
  channelId: z.string(),
  communityId: z.string().optional(),
});

/** A place where commands are typed. One with no community is a private chat. */
export type Channel = Readonly<z.output<typeof channelRow>>;

const referenceRow = z.object({ name: z.string(), from: z.string() });

export class ChannelTable {
  constructor(private readonly sql: Queries) {}

  find(platform: string, channelId: string): Channel | undefined {
    const sql = "SELECT * FROM channels WHERE platform = ? AND channel_id = ?";
    return this.sql.first(channelRow, sql, platform, channelId);
  }

  /** Finds or adds the channel. */
  seen(platform: string, channelId: string, communityId: string | undefined): Channel {
    const sql = "INSERT INTO channels (platform, channel_id, community_id) VALUES (?, ?, ?) RETURNING *";
    return this.find(platform, channelId) ?? this.sql.one(channelRow, sql, platform, channelId, communityId);
  }

  get(id: number): Channel {
    return this.sql.one(channelRow, "SELECT * FROM channels WHERE id = ?", id);
  }

  /** Makes it the channel's latest round. */
  follow(id: number, roundId: string): void {
    this.sql.run("REPLACE INTO follows (channel_id, round_id) VALUES (?, ?)", id, roundId);
  }

  /** False if it was not followed. */
  unfollow(id: number, roundId: string): boolean {
    return this.sql.run("DELETE FROM follows WHERE channel_id = ? AND round_id = ?", id, roundId) > 0;
  }

  unfollowAll(id: number): void {
    this.sql.run("DELETE FROM follows WHERE channel_id = ?", id);
  }

  /**
   * Gives one channel all that was another's: its follows, its drafts and the plans by which its community owns rounds.
   * The receiving channel's own rounds stay its latest. The old row remains, since a command that is under way may hold its id.
   */
  transferTo(fromId: number, toId: number): void {
    const own = this.followed(toId);
    // Asked of the schema, so that a table added later cannot be forgotten here.
    const references = this.sql.all(
      referenceRow,
      `SELECT tables.name, keys."from" FROM sqlite_schema AS tables, pragma_foreign_key_list(tables.name) AS keys
       WHERE tables.type = 'table' AND keys."table" = 'channels'`,
    );
    for (const { name, from } of references)
      this.sql.run(`UPDATE OR REPLACE "${name}" SET "${from}" = ? WHERE "${from}" = ?`, toId, fromId);
    for (const roundId of own.toReversed()) this.follow(toId, roundId);
  }

  /** The ids of the channel's rounds, the latest first. */
  followed(id: number): string[] {
    return this.sql.all(textColumn, "SELECT round_id FROM follows WHERE channel_id = ? ORDER BY id DESC", id);
  }

  /** The ids of the rounds that any channel of a community follows. */
  followedIn(platform: string, communityId: string): string[] {
    return this.sql.all(
      textColumn,
      `SELECT DISTINCT round_id FROM follows JOIN channels ON channels.id = follows.channel_id
       WHERE platform = ? AND community_id = ?`,
      ...[platform, communityId],
    );
  }

  following(roundId: string): Channel[] {
    const sql = "SELECT channels.* FROM follows JOIN channels ON channels.id = follows.channel_id WHERE round_id = ?";
    return this.sql.all(channelRow, sql, roundId);
  }
}
