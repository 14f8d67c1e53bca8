import { z } from "zod";
import { rowOf } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

export interface LinkedWallet {
  /** The hash of the payment key that was proved. */
  readonly key: string;
  readonly address: string;
}

/** One user of one platform. Accounts that share a wallet are one person. */
export type Account = Readonly<z.output<typeof accountRow>>;

/** The platform of a wallet that has logged in to the HTTP API. It has no chat name, and cannot be written to. */
export const API_PLATFORM = "api";

export function isApiUser({ platform }: Pick<Account, "platform">): boolean {
  return platform === API_PLATFORM;
}

export function isSamePerson(a: Account, b: Account): boolean {
  return a.id === b.id || (a.wallet !== undefined && a.wallet.key === b.wallet?.key);
}

const accountRow = rowOf({
  id: z.number(),
  platform: z.string(),
  userId: z.string(),
  name: z.string(),
  walletKey: z.string().optional(),
  walletAddress: z.string().optional(),
}).transform(({ walletKey: key, walletAddress: address, ...rest }) => ({
  ...rest,
  wallet: key && address ? { key, address } : undefined,
}));

const requestRow = z
  .object({ account_id: z.number(), wallet_key: z.string(), wallet_address: z.string() })
  .transform((row) => ({ accountId: row.account_id, wallet: { key: row.wallet_key, address: row.wallet_address } }));

/** An account that proved a wallet which another had linked first, and waits for that one's yes. */
export type JoinRequest = z.output<typeof requestRow>;

const handleRow = z
  .object({ handle: z.string(), seen_ms: z.number() })
  .transform((row) => ({ name: row.handle, seenMs: row.seen_ms }));

/** What a platform lets a person be named by, such as a Telegram username. In lower case, with no `@`. */
export type Handle = z.output<typeof handleRow>;

export class AccountTable {
  constructor(private readonly sql: Queries) {}

  /** Finds or adds the account, and keeps its name current. */
  seen(platform: string, userId: string, name: string): Account {
    const known = this.find(platform, userId);
    if (known?.name === name) return known;
    return this.sql.one(
      accountRow,
      `INSERT INTO accounts (platform, user_id, name) VALUES (?, ?, ?)
       ON CONFLICT DO UPDATE SET name = excluded.name RETURNING *`,
      platform,
      userId,
      name,
    );
  }

  /** Accounts are never removed, so every stored id names one. */
  get(id: number): Account {
    return this.sql.one(accountRow, "SELECT * FROM accounts WHERE id = ?", id);
  }

  find(platform: string, userId: string): Account | undefined {
    return this.sql.first(accountRow, "SELECT * FROM accounts WHERE platform = ? AND user_id = ?", platform, userId);
  }

  /** Whatever the case of its letters from A to Z. */
  withUserIdLike(platform: string, userId: string, most: number): Account[] {
    const sql = "SELECT * FROM accounts WHERE platform = ? AND user_id = ? COLLATE NOCASE ORDER BY id LIMIT ?";
    return this.sql.all(accountRow, sql, platform, userId, most);
  }

  withHandle(platform: string, handle: string): Account | undefined {
    const sql = "SELECT * FROM accounts WHERE id = (SELECT account_id FROM handles WHERE platform = ? AND handle = ?)";
    return this.sql.first(accountRow, sql, platform, handle);
  }

  handleOf(id: number): Handle | undefined {
    return this.sql.first(handleRow, "SELECT * FROM handles WHERE account_id = ?", id);
  }

  /** In place of the account's earlier handle, and of the handle's earlier account. */
  setHandle({ id, platform }: Account, handle: Handle | undefined): void {
    if (handle) this.sql.run("REPLACE INTO handles VALUES (?, ?, ?, ?)", platform, handle.name, id, handle.seenMs);
    else this.sql.run("DELETE FROM handles WHERE account_id = ?", id);
  }

  /** The chat accounts. */
  withWallet(key: string): Account[] {
    const sql = "SELECT * FROM accounts WHERE wallet_key = ? AND platform != ? ORDER BY id";
    return this.sql.all(accountRow, sql, key, API_PLATFORM);
  }

  /** The chat accounts that have a wallet. */
  linked(): Account[] {
    const sql = "SELECT * FROM accounts WHERE wallet_key NOT NULL AND platform != ? ORDER BY id";
    return this.sql.all(accountRow, sql, API_PLATFORM);
  }

  setWallet(id: number, wallet: LinkedWallet | undefined): void {
    const sql = "UPDATE accounts SET wallet_key = ?, wallet_address = ? WHERE id = ?";
    this.sql.run(sql, wallet?.key, wallet?.address, id);
  }

  requestJoin({ accountId, wallet }: JoinRequest, expiresMs: number): void {
    this.sql.run("REPLACE INTO join_requests VALUES (?, ?, ?, ?)", accountId, wallet.key, wallet.address, expiresMs);
  }

  joinRequestBy(accountId: number, nowMs: number): JoinRequest | undefined {
    const sql = "SELECT * FROM join_requests WHERE account_id = ? AND expires_ms > ?";
    return this.sql.first(requestRow, sql, accountId, nowMs);
  }

  joinRequestsFor(key: string, nowMs: number): JoinRequest[] {
    return this.sql.all(requestRow, "SELECT * FROM join_requests WHERE wallet_key = ? AND expires_ms > ?", key, nowMs);
  }

  dropJoinRequest(accountId: number): void {
    this.sql.run("DELETE FROM join_requests WHERE account_id = ?", accountId);
  }
}
