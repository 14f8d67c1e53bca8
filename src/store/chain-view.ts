import { z } from "zod";
import type { GameEvent } from "../game/board-types.js";
import { storedAmount } from "../schemas/field-types.js";
import { eventSchema, jsonColumn, numberColumn, rowOf, textColumn, toJson } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

export interface StoredUtxo {
  readonly ref: string;
  readonly address: string;
  readonly value: ReadonlyMap<string, bigint>;
  readonly datum?: string | undefined;
  readonly scriptHash?: string | undefined;
}

const txRow = rowOf({
  hash: z.string(),
  height: z.number(),
  position: z.number(),
  blockHash: z.string(),
  slot: z.number(),
  feeLovelace: z.number().transform(BigInt),
  events: jsonColumn<readonly GameEvent[]>(z.array(eventSchema)),
}).transform(({ position: index, ...rest }) => ({ ...rest, index }));

export type SeenTx = Readonly<z.output<typeof txRow>>;

const utxoRow = z
  .object({
    ref: z.string(),
    utxo: jsonColumn(
      z.object({
        address: z.string(),
        value: z.array(z.tuple([z.string(), storedAmount])),
        datum: z.string().optional(),
        scriptHash: z.string().optional(),
      }),
    ),
  })
  .transform(({ ref, utxo }): StoredUtxo => ({ ...utxo, ref, value: new Map(utxo.value) }));

const placeRow = z.object({ hash: z.string(), height: z.number(), blockHash: z.string() });

/** Each round's transactions and game objects, as far as the chain has been read. */
export class ViewTables {
  constructor(private readonly sql: Queries) {}

  /** The result is the same in whatever order transactions are added. Adding one again updates its place. */
  add(roundId: string, tx: SeenTx, spent: readonly StoredUtxo[], made: readonly StoredUtxo[]): void {
    this.sql.run(
      "REPLACE INTO chain_txs VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
      ...[roundId, tx.hash, tx.height, tx.index, tx.blockHash, tx.slot, tx.feeLovelace, toJson(tx.events)],
    );
    for (const { ref, address, value, datum, scriptHash } of [...spent, ...made]) {
      this.sql.run(
        "INSERT OR IGNORE INTO objects (round_id, ref, utxo, made_by) VALUES (?, ?, ?, ?)",
        ...[roundId, ref, toJson({ address, value: [...value], datum, scriptHash }), ref.split("#")[0]],
      );
    }
    for (const { ref } of spent) {
      this.sql.run("UPDATE objects SET spent_by = ? WHERE round_id = ? AND ref = ?", tx.hash, roundId, ref);
    }
  }

  /** In whatever order: an output that a later transaction spent stays, marked as spent, until that one goes too. */
  remove(roundId: string, hash: string): void {
    this.sql.run("DELETE FROM chain_txs WHERE round_id = ? AND hash = ?", roundId, hash);
    this.sql.run("DELETE FROM objects WHERE round_id = ? AND made_by = ? AND spent_by IS NULL", roundId, hash);
    this.sql.run(
      "DELETE FROM objects WHERE round_id = ? AND spent_by = ? AND made_by NOT IN (SELECT hash FROM chain_txs WHERE round_id = ?)",
      ...[roundId, hash, roundId],
    );
    this.sql.run("UPDATE objects SET spent_by = NULL WHERE round_id = ? AND spent_by = ?", roundId, hash);
  }

  /** The references of the game objects that are there now, oldest first. */
  unspent(roundId: string): string[] {
    const sql = "SELECT ref FROM objects WHERE round_id = ? AND spent_by IS NULL ORDER BY rowid";
    return this.sql.all(textColumn, sql, roundId);
  }

  /** Those of `unspent` that are newer than an object, spent since or not. Nothing if the view has no such object. */
  unspentAfter(roundId: string, ref: string): string[] | undefined {
    const row = this.sql.first(numberColumn, "SELECT rowid FROM objects WHERE round_id = ? AND ref = ?", roundId, ref);
    const sql = "SELECT ref FROM objects WHERE round_id = ? AND spent_by IS NULL AND rowid > ? ORDER BY rowid";
    return row === undefined ? undefined : this.sql.all(textColumn, sql, roundId, row);
  }

  /** For a reference from `unspent`. */
  output(roundId: string, ref: string): StoredUtxo {
    return this.sql.one(utxoRow, "SELECT * FROM objects WHERE round_id = ? AND ref = ?", roundId, ref);
  }

  tx(roundId: string, hash: string): SeenTx | undefined {
    return this.sql.first(txRow, "SELECT * FROM chain_txs WHERE round_id = ? AND hash = ?", roundId, hash);
  }

  /** Newest first. */
  txsFrom(roundId: string, height: number): SeenTx[] {
    const sql = "SELECT * FROM chain_txs WHERE round_id = ? AND height >= ? ORDER BY height DESC, position DESC";
    return this.sql.all(txRow, sql, roundId, height);
  }

  /** The same, but only where they lie, which is far quicker to read. */
  placesFrom(roundId: string, height: number): Pick<SeenTx, "hash" | "height" | "blockHash">[] {
    const sql = `SELECT hash, height, block_hash AS blockHash FROM chain_txs WHERE round_id = ? AND height >= ?
                 ORDER BY height DESC, position DESC`;
    return this.sql.all(placeRow, sql, roundId, height);
  }

  /** The next in the chain's order, or with none given the first. */
  txAfter(roundId: string, before: Pick<SeenTx, "height" | "index"> | undefined): SeenTx | undefined {
    const sql =
      "SELECT * FROM chain_txs WHERE round_id = ? AND (height, position) > (?, ?) ORDER BY height, position LIMIT 1";
    return this.sql.first(txRow, sql, roundId, before?.height ?? -1, before?.index ?? -1);
  }

  /** The game objects that a transaction made, spent since or not. */
  madeBy(roundId: string, hash: string): StoredUtxo[] {
    return this.sql.all(utxoRow, "SELECT * FROM objects WHERE round_id = ? AND made_by = ?", roundId, hash);
  }

  /** The references of the game objects that a transaction spent. */
  spentBy(roundId: string, hash: string): string[] {
    const sql = "SELECT ref FROM objects WHERE round_id = ? AND spent_by = ?";
    return this.sql.all(textColumn, sql, roundId, hash);
  }

  /** The objects at an address that were spent in this slot or later. */
  spentFrom(roundId: string, address: string, slot: number): StoredUtxo[] {
    const sql = `SELECT objects.* FROM chain_txs CROSS JOIN objects USING (round_id)
                 WHERE round_id = ? AND slot >= ? AND spent_by = hash AND utxo ->> 'address' = ?`;
    return this.sql.all(utxoRow, sql, roundId, slot, address);
  }

  /** In how many transactions a ship acted. */
  playedCount(roundId: string): number {
    const sql = "SELECT count(*) AS count FROM chain_txs WHERE round_id = ? AND events != '[]'";
    return this.sql.one(numberColumn, sql, roundId);
  }

  lastPlayed(roundId: string): SeenTx | undefined {
    const sql = "SELECT * FROM chain_txs WHERE round_id = ? AND events != '[]' ORDER BY height DESC, position DESC";
    return this.sql.first(txRow, sql, roundId);
  }

  lastEvent(roundId: string): GameEvent | undefined {
    return this.lastPlayed(roundId)?.events.at(-1);
  }

  /** Each mining, in order. */
  wins(roundId: string): Extract<GameEvent, { type: "mine" }>[] {
    const sql = `SELECT * FROM chain_txs WHERE round_id = ? AND instr(events, '"type":"mine"') ORDER BY height, position`;
    return this.sql.all(txRow, sql, roundId).flatMap(({ events }) => events.filter((event) => event.type === "mine"));
  }
}
