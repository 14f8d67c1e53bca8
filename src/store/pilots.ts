import { z } from "zod";
import { type Account, API_PLATFORM } from "./accounts.js";
import { rowOf, textColumn } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

const pilotRow = rowOf({
  accountId: z.number().optional(),
  holderKey: z.string().optional(),
  holderAddress: z.string().optional(),
});

/** Who flies a ship: the account that last signed for it here, and where its pilot token was last seen. */
export type Pilot = z.output<typeof pilotRow>;

const shipRow = rowOf({ roundId: z.string(), ship: z.string() });
const nameRow = z.object({ ship: z.string(), name: z.string().nullable() });

const NAMED = `
  SELECT ship, coalesce(
    (SELECT name FROM accounts WHERE id = account_id),
    (SELECT name FROM accounts WHERE wallet_key = holder_key AND platform != '${API_PLATFORM}' ORDER BY id)
  ) AS name FROM pilots WHERE round_id = ?`;

export class PilotTable {
  /** By round. Every picture needs them all. */
  readonly #names = new Map<string, ReadonlyMap<string, string>>();

  constructor(private readonly sql: Queries) {
    for (const table of ["pilots", "accounts"]) sql.onChange(table, () => this.#names.clear());
  }

  get(roundId: string, ship: string): Pilot | undefined {
    return this.sql.first(pilotRow, "SELECT * FROM pilots WHERE round_id = ? AND ship = ?", roundId, ship);
  }

  set(roundId: string, ship: string, { accountId, holderKey, holderAddress }: Pilot): void {
    this.sql.run("REPLACE INTO pilots VALUES (?, ?, ?, ?, ?)", roundId, ship, accountId, holderKey, holderAddress);
  }

  /** The ships of the person behind an account, burnt ones too. The one that acted last comes first. */
  shipsOf({ id, wallet }: Account): { roundId: string; ship: string }[] {
    return this.sql.all(
      shipRow,
      `SELECT * FROM pilots
       WHERE holder_key = ? OR account_id IN (SELECT id FROM accounts WHERE id = ? OR wallet_key = ?)
       ORDER BY rowid DESC`,
      ...[wallet?.key, id, wallet?.key],
    );
  }

  /** The names of a round's ships whose pilot token was last seen with one of these payment keys, burnt ones too. */
  heldBy(roundId: string, keys: readonly string[]): string[] {
    const sql = `SELECT ship FROM pilots WHERE round_id = ? AND holder_key IN (SELECT value FROM json_each(?))
                 ORDER BY rowid DESC`;
    return this.sql.all(textColumn, sql, roundId, JSON.stringify(keys));
  }

  nameOf(roundId: string, ship: string): string | undefined {
    return this.sql.first(nameRow, `${NAMED} AND ship = ?`, roundId, ship)?.name ?? undefined;
  }

  /** Chat names by ship, for the pilots whom the bot knows. The very same map until a pilot or an account changes. */
  names(roundId: string): ReadonlyMap<string, string> {
    const names =
      this.#names.get(roundId) ??
      new Map(this.sql.all(nameRow, NAMED, roundId).flatMap(({ ship, name }) => (name ? [[ship, name]] : [])));
    this.#names.set(roundId, names);
    return names;
  }
}
