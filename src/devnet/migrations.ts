/** The practice chain's database. See `openDatabase` before changing this list. */
export const DEVNET_MIGRATIONS: readonly string[] = [
  `
  -- The tip when something last happened. Empty blocks are not stored: their number follows from the time since.
  CREATE TABLE anchor (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    height INTEGER NOT NULL,
    slot INTEGER NOT NULL,
    wall_ms INTEGER NOT NULL,
    block_ms INTEGER NOT NULL,
    skipped_ms INTEGER NOT NULL,
    fork INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE blocks (height INTEGER PRIMARY KEY, hash TEXT NOT NULL UNIQUE, slot INTEGER NOT NULL) STRICT;

  -- A transaction with no height is in the mempool.
  CREATE TABLE txs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    hash TEXT NOT NULL UNIQUE,
    cbor TEXT NOT NULL,
    height INTEGER,
    position INTEGER
  ) STRICT;
  CREATE INDEX txs_by_height ON txs (height);

  CREATE TABLE outputs (
    ref TEXT PRIMARY KEY,
    address TEXT NOT NULL,
    cbor TEXT NOT NULL,
    made_by TEXT NOT NULL,
    made_height INTEGER,
    spent_by TEXT,
    spent_height INTEGER
  ) STRICT;
  CREATE INDEX outputs_by_address ON outputs (address, spent_height);
  CREATE INDEX outputs_by_address_and_height ON outputs (address, made_height);
  CREATE INDEX outputs_by_maker ON outputs (made_by);
  CREATE INDEX outputs_by_spender ON outputs (spent_by);

  CREATE TABLE scripts (hash TEXT PRIMARY KEY, code TEXT NOT NULL) STRICT;

  -- Play-money keys.
  CREATE TABLE wallets (owner TEXT PRIMARY KEY, seed BLOB NOT NULL) STRICT;

  CREATE TABLE genesis (id INTEGER PRIMARY KEY CHECK (id = 1), manifest TEXT NOT NULL, height INTEGER NOT NULL) STRICT;
  `,
];
