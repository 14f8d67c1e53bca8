import { LRUCache } from "lru-cache";
import { z } from "zod";
import { MAJOR, readCbor } from "../chain/ledger/cbor-reader.js";
import { readOutput, writeOutput } from "../chain/ledger/output-cbor.js";
import { outputItems, readBody, splitTx, type TxBody } from "../chain/ledger/tx-cbor.js";
import { WITNESS } from "../chain/ledger/tx-fields.js";
import type { Utxo } from "../chain/ledger/utxo.js";
import { nullColumn } from "../store/json-columns.js";
import type { Queries } from "../store/sqlite-open-and-query.js";

const KEPT_TXS = 200;
const KEPT_OUTPUTS = 2000;

const blockRow = z.object({ height: z.number(), hash: z.string(), slot: z.number() });
const txRow = z.object({
  hash: z.string(),
  cbor: z.string(),
  height: nullColumn(z.number()),
  position: nullColumn(z.number()),
});
const codeRow = z.object({ code: z.string() });
const outputRow = z.object({
  ref: z.string(),
  cbor: z.string(),
  made_height: nullColumn(z.number()),
  spent_by: nullColumn(z.string()),
  spent_height: nullColumn(z.number()),
});

export type Block = Readonly<z.output<typeof blockRow>>;
/** With no height, it is in the mempool. */
export type TxRecord = Readonly<z.output<typeof txRow>>;
export type OutputRecord = Readonly<z.output<typeof outputRow>>;

export interface DecodedTx {
  readonly body: TxBody;

  readonly redeemers: number;
  readonly isValid: boolean;
}

export interface PageRequest {
  readonly limit: number;
  readonly offset: number;
  readonly order: "asc" | "desc";
}

export function utxoIn({ ref, cbor }: Pick<OutputRecord, "ref" | "cbor">): Utxo {
  return { ref, ...readOutput(readCbor(cbor)) };
}

function decodeTx(cbor: string): DecodedTx {
  const { body: written, witnessSet, isValid } = splitTx(readCbor(cbor));
  const body = readBody(written);
  const redeemers = witnessSet.fields().get(WITNESS.redeemers);
  const listed = redeemers?.major === MAJOR.map ? redeemers.entries() : redeemers?.list();
  return { body, redeemers: listed?.length ?? 0, isValid: isValid.boolean() };
}

/** The practice chain's blocks, transactions and outputs. It validates nothing: `Ledger` does that. */
export class ChainStore {
  readonly #decoded = new LRUCache<string, DecodedTx>({ max: KEPT_TXS, memoMethod: decodeTx });
  readonly #utxos = new LRUCache<string, Utxo, OutputRecord>({
    max: KEPT_OUTPUTS,
    memoMethod: (_ref, _stale, { context }) => utxoIn(context),
  });

  constructor(private readonly sql: Queries) {}

  /** Cached, because a new transaction is decoded many times. Throws if the CBOR is not a transaction. */
  decode(cbor: string): DecodedTx {
    return this.#decoded.memo(cbor);
  }

  /** Like the function `utxoIn`, but cached. Some outputs, such as reference scripts, are read very often. */
  utxoIn(record: OutputRecord): Utxo {
    return this.#utxos.memo(record.ref, { context: record });
  }

  /** An output that no transaction made. */
  addFirstFunds(utxo: Utxo): void {
    this.sql.run(
      "INSERT OR IGNORE INTO outputs (ref, address, cbor, made_by, made_height) VALUES (?, ?, ?, '', 0)",
      ...[utxo.ref, utxo.address, writeOutput(utxo)],
    );
  }

  addToMempool(cbor: string): string {
    const { body } = this.decode(cbor);
    const { hash, spent, outputs } = body;
    const written = outputItems(body);
    this.sql.run("INSERT INTO txs (hash, cbor) VALUES (?, ?)", hash, cbor);
    for (const ref of spent) this.sql.run("UPDATE outputs SET spent_by = ? WHERE ref = ?", hash, ref);
    for (const [index, { ref, address, script }] of outputs.entries()) {
      this.sql.run(
        "INSERT INTO outputs (ref, address, cbor, made_by) VALUES (?, ?, ?, ?)",
        ...[ref, address, written[index]?.cbor, hash],
      );
      if (script) this.sql.run("INSERT OR IGNORE INTO scripts VALUES (?, ?)", script.hash, script.code);
    }
    return hash;
  }

  addBlock({ height, hash, slot }: Block, txs: readonly TxRecord[]): void {
    this.sql.run("INSERT INTO blocks VALUES (?, ?, ?)", height, hash, slot);
    for (const [position, tx] of txs.entries()) {
      this.sql.run("UPDATE txs SET height = ?, position = ? WHERE hash = ?", height, position, tx.hash);
      this.sql.run("UPDATE outputs SET made_height = ? WHERE made_by = ?", height, tx.hash);
      this.sql.run("UPDATE outputs SET spent_height = ? WHERE spent_by = ?", height, tx.hash);
    }
  }

  /** Takes out the mempool and every block above a height, and gives their transactions, oldest first. */
  removeAbove(height: number): TxRecord[] {
    const txs = this.sql.all(txRow, "SELECT * FROM txs WHERE height IS NULL OR height > ? ORDER BY id", height);
    for (const { hash } of txs) {
      this.sql.run("DELETE FROM txs WHERE hash = ?", hash);
      this.sql.run("DELETE FROM outputs WHERE made_by = ?", hash);
      this.sql.run("UPDATE outputs SET spent_by = NULL, spent_height = NULL WHERE spent_by = ?", hash);
    }
    this.sql.run("DELETE FROM blocks WHERE height > ?", height);
    return txs;
  }

  mempool(): TxRecord[] {
    return this.sql.all(txRow, "SELECT * FROM txs WHERE height IS NULL ORDER BY id");
  }

  txsIn(height: number): TxRecord[] {
    return this.sql.all(txRow, "SELECT * FROM txs WHERE height = ? ORDER BY position", height);
  }

  tx(hash: string): TxRecord | undefined {
    return this.sql.first(txRow, "SELECT * FROM txs WHERE hash = ?", hash);
  }

  /** By hash or height. Only blocks with transactions are kept. */
  block(id: string | number): Block | undefined {
    return this.sql.first(blockRow, `SELECT * FROM blocks WHERE ${typeof id === "number" ? "height" : "hash"} = ?`, id);
  }

  output(ref: string): OutputRecord | undefined {
    return this.sql.first(outputRow, "SELECT * FROM outputs WHERE ref = ?", ref);
  }

  script(hash: string): string | undefined {
    return this.sql.first(codeRow, "SELECT code FROM scripts WHERE hash = ?", hash)?.code;
  }

  /** Whether any output has ever held a token of the policy. It reads them all, so it is for rare use. */
  hasSeen(policy: string): boolean {
    return !!this.sql.first(outputRow, "SELECT * FROM outputs WHERE instr(cbor, ?)", policy);
  }

  /** Whether any block has paid to the address. */
  isUsed(address: string): boolean {
    return !!this.sql.first(outputRow, "SELECT * FROM outputs WHERE address = ? AND made_height NOT NULL", address);
  }

  /** As of the last block. Like the real service, it knows nothing of the mempool. */
  unspentAt(address: string, { limit, offset, order }: PageRequest): OutputRecord[] {
    return this.sql.all(
      outputRow,
      `SELECT * FROM outputs WHERE address = ? AND spent_height IS NULL AND made_height NOT NULL
       ORDER BY rowid ${order} LIMIT ? OFFSET ?`,
      ...[address, limit, offset],
    );
  }

  /** As of the last block: the outputs whose bytes contain these, such as a policy or a stake key. It reads them all. */
  unspentWith(hex: string): Utxo[] {
    // Filters by `spent_by`, which has an index, so that spent outputs are not read.
    const sql = `SELECT * FROM outputs WHERE rowid IN (
        SELECT rowid FROM outputs WHERE spent_by IS NULL
        UNION SELECT rowid FROM outputs WHERE spent_by IN (SELECT hash FROM txs WHERE height IS NULL)
      ) AND made_height NOT NULL AND instr(cbor, ?) ORDER BY rowid`;
    return this.sql.all(outputRow, sql, hex).map(utxoIn);
  }

  /** What a new transaction may spend: the mempool counts. */
  spendableAt(address: string): OutputRecord[] {
    const sql = "SELECT * FROM outputs WHERE address = ? AND spent_height IS NULL AND spent_by IS NULL";
    return this.sql.all(outputRow, sql, address);
  }

  /** Both ends are a height and a position in the block, and are included. */
  txsAt(
    address: string,
    from: [number, number],
    to: [number, number],
    { limit, offset, order }: PageRequest,
  ): TxRecord[] {
    return this.sql.all(
      txRow,
      `SELECT * FROM txs WHERE hash IN (
         SELECT made_by FROM outputs WHERE address = ? AND made_height >= ?
         UNION SELECT spent_by FROM outputs WHERE address = ? AND spent_height >= ?
       ) AND (height, position) BETWEEN (?, ?) AND (?, ?)
       ORDER BY id ${order} LIMIT ? OFFSET ?`,
      ...[address, from[0], address, from[0], ...from, ...to, limit, offset],
    );
  }
}
