/** The bot's own database. See `openDatabase` before changing this list. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

  CREATE TABLE rounds (
    id TEXT PRIMARY KEY,
    manifest TEXT NOT NULL,
    synced_height INTEGER NOT NULL DEFAULT 0
  ) STRICT;

  CREATE TABLE milestones (
    round_id TEXT NOT NULL REFERENCES rounds,
    name TEXT NOT NULL,
    PRIMARY KEY (round_id, name)
  ) STRICT;

  -- The view of the chain: these two tables can be rebuilt from it.
  CREATE TABLE chain_txs (
    round_id TEXT NOT NULL REFERENCES rounds,
    hash TEXT NOT NULL,
    height INTEGER NOT NULL,
    position INTEGER NOT NULL,
    block_hash TEXT NOT NULL,
    slot INTEGER NOT NULL,
    fee_lovelace INTEGER NOT NULL,
    events TEXT NOT NULL,
    PRIMARY KEY (round_id, hash)
  ) STRICT;
  CREATE INDEX chain_txs_in_order ON chain_txs (round_id, height, position);
  CREATE INDEX chain_txs_that_mine ON chain_txs (round_id, height, position) WHERE instr(events, '"type":"mine"');

  CREATE TABLE objects (
    round_id TEXT NOT NULL REFERENCES rounds,
    ref TEXT NOT NULL,
    utxo TEXT NOT NULL,
    made_by TEXT NOT NULL,
    spent_by TEXT,
    PRIMARY KEY (round_id, ref)
  ) STRICT;
  CREATE INDEX objects_by_maker ON objects (round_id, made_by);
  CREATE INDEX objects_by_spender ON objects (round_id, spent_by);

  CREATE TABLE accounts (
    id INTEGER PRIMARY KEY,
    platform TEXT NOT NULL,
    user_id TEXT NOT NULL,
    name TEXT NOT NULL,
    wallet_key TEXT,
    wallet_address TEXT,
    UNIQUE (platform, user_id)
  ) STRICT;
  CREATE INDEX accounts_by_wallet ON accounts (wallet_key);

  CREATE TABLE join_requests (
    account_id INTEGER PRIMARY KEY REFERENCES accounts,
    wallet_key TEXT NOT NULL,
    wallet_address TEXT NOT NULL,
    expires_ms INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE pilots (
    round_id TEXT NOT NULL REFERENCES rounds,
    ship TEXT NOT NULL,
    account_id INTEGER REFERENCES accounts,
    holder_key TEXT,
    holder_address TEXT,
    PRIMARY KEY (round_id, ship)
  ) STRICT;
  CREATE INDEX pilots_by_account ON pilots (account_id);
  CREATE INDEX pilots_by_holder ON pilots (holder_key);

  CREATE TABLE channels (
    id INTEGER PRIMARY KEY,
    platform TEXT NOT NULL,
    channel_id TEXT NOT NULL,
    community_id TEXT,
    UNIQUE (platform, channel_id)
  ) STRICT;

  CREATE TABLE follows (
    id INTEGER PRIMARY KEY,
    channel_id INTEGER NOT NULL REFERENCES channels,
    round_id TEXT NOT NULL REFERENCES rounds,
    UNIQUE (channel_id, round_id)
  ) STRICT;

  -- A plan comes before its round, whose manifest is known only once the first transaction is built.
  CREATE TABLE plans (
    round_id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    channel_id INTEGER NOT NULL REFERENCES channels,
    terms TEXT NOT NULL,
    pot_lovelace TEXT NOT NULL,
    created_ms INTEGER NOT NULL,
    pellets TEXT NOT NULL
  ) STRICT;

  CREATE TABLE imports (
    round_id TEXT NOT NULL REFERENCES rounds,
    channel_id INTEGER NOT NULL REFERENCES channels,
    created_ms INTEGER NOT NULL,
    PRIMARY KEY (round_id, channel_id)
  ) STRICT;

  CREATE TABLE chores (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    type TEXT NOT NULL,
    round_id TEXT NOT NULL REFERENCES plans,
    account_id INTEGER NOT NULL REFERENCES accounts,
    channel_id INTEGER NOT NULL REFERENCES channels,
    created_ms INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE intents (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    round_id TEXT REFERENCES rounds,
    chore_id INTEGER REFERENCES chores,
    account_id INTEGER REFERENCES accounts,
    channel_id INTEGER REFERENCES channels,
    action TEXT NOT NULL,
    state TEXT NOT NULL,
    tx_hash TEXT,
    tx TEXT,
    failure TEXT,
    replaces INTEGER REFERENCES intents,
    created_ms INTEGER NOT NULL,
    changed_ms INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX intents_by_state ON intents (state, changed_ms);
  CREATE INDEX intents_by_tx ON intents (tx_hash);
  CREATE INDEX intents_by_account ON intents (account_id);
  CREATE INDEX intents_by_replaced ON intents (replaces) WHERE replaces NOT NULL;
  CREATE INDEX intents_of_adventures ON intents (action ->> 'startId') WHERE round_id IS NULL;
  CREATE INDEX intents_outside_rounds ON intents (channel_id) WHERE round_id IS NULL;
  CREATE INDEX intents_of_chores ON intents (round_id) WHERE chore_id NOT NULL;

  CREATE TABLE proofs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    account_id INTEGER NOT NULL REFERENCES accounts,
    challenge TEXT NOT NULL,
    outcome TEXT,
    created_ms INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE links (
    token_hash TEXT PRIMARY KEY,
    kind TEXT NOT NULL,
    subject_id INTEGER NOT NULL,
    created_ms INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE buttons (
    id TEXT PRIMARY KEY,
    account_id INTEGER REFERENCES accounts,
    press TEXT NOT NULL,
    shown_ms INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key TEXT NOT NULL,
    platform TEXT NOT NULL,
    recipient_kind TEXT NOT NULL,
    recipient TEXT NOT NULL,
    notice TEXT NOT NULL,
    is_sealed INTEGER NOT NULL DEFAULT 0,
    tries INTEGER NOT NULL DEFAULT 0,
    created_ms INTEGER NOT NULL,
    due_ms INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX outbox_by_recipient ON outbox (platform, recipient_kind, recipient);
  CREATE INDEX outbox_by_age ON outbox (created_ms);

  CREATE TABLE reminders_off (
    account_id INTEGER NOT NULL REFERENCES accounts,
    kind TEXT NOT NULL,
    PRIMARY KEY (account_id, kind)
  ) STRICT;
  CREATE TABLE reminded (
    account_id INTEGER NOT NULL REFERENCES accounts,
    occasion TEXT NOT NULL,
    sent_ms INTEGER NOT NULL,
    PRIMARY KEY (account_id, occasion)
  ) STRICT;

  CREATE TABLE requests (id INTEGER PRIMARY KEY CHECK (id = 1), day INTEGER NOT NULL, count INTEGER NOT NULL) STRICT;

  CREATE TABLE webhooks (id TEXT PRIMARY KEY, height INTEGER NOT NULL, received_ms INTEGER NOT NULL) STRICT;

  CREATE TABLE playground_messages (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    place TEXT NOT NULL,
    key TEXT UNIQUE,
    message TEXT NOT NULL,
    png BLOB,
    created_ms INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX playground_messages_by_place ON playground_messages (place, id);
  `,
  `
  CREATE TABLE api_keys (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    key_hash TEXT NOT NULL UNIQUE,
    per_minute INTEGER NOT NULL,
    created_ms INTEGER NOT NULL,
    revoked_ms INTEGER
  ) STRICT;
  -- Transactions that a program sent or told of, and that the bot does not hold as a pending intent.
  CREATE TABLE tracked (
    hash TEXT PRIMARY KEY,
    account_id INTEGER NOT NULL REFERENCES accounts,
    state TEXT NOT NULL,
    upper_slot INTEGER,
    height INTEGER,
    block_hash TEXT,
    changed_ms INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX tracked_by_state ON tracked (state);
  CREATE INDEX chain_txs_played ON chain_txs (round_id, height, position) WHERE events != '[]';
  CREATE INDEX chain_txs_by_ship ON chain_txs (round_id, events ->> '$[0].ship');
  CREATE INDEX follows_by_round ON follows (round_id);
  CREATE INDEX webhooks_by_age ON webhooks (received_ms);
  CREATE INDEX links_by_subject ON links (kind, subject_id);
  CREATE INDEX intents_unsigned ON intents (account_id) WHERE state IN ('draft', 'built');
  -- What a person can be named by in a command, such as a Telegram username.
  CREATE TABLE handles (
    platform TEXT NOT NULL,
    handle TEXT NOT NULL,
    account_id INTEGER NOT NULL UNIQUE REFERENCES accounts,
    seen_ms INTEGER NOT NULL,
    PRIMARY KEY (platform, handle)
  ) STRICT;

  ALTER TABLE intents ADD COLUMN is_flown INTEGER NOT NULL DEFAULT 0;
  -- No reference, since a round is switched off while it is still a plan.
  CREATE TABLE autopilot_off (round_id TEXT PRIMARY KEY) STRICT;
  CREATE TABLE engagements (
    round_id TEXT NOT NULL REFERENCES rounds,
    ship TEXT NOT NULL,
    account_id INTEGER NOT NULL REFERENCES accounts,
    owner_key TEXT NOT NULL,
    PRIMARY KEY (round_id, ship)
  ) STRICT;
  CREATE TABLE flights (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    round_id TEXT NOT NULL REFERENCES rounds,
    ship TEXT NOT NULL,
    account_id INTEGER NOT NULL REFERENCES accounts,
    channel_id INTEGER NOT NULL REFERENCES channels,
    legs TEXT NOT NULL,
    goal TEXT,
    deeds_before INTEGER NOT NULL,
    tried_leg INTEGER NOT NULL DEFAULT 0,
    tries INTEGER NOT NULL DEFAULT 0,
    is_done INTEGER NOT NULL DEFAULT 0,
    UNIQUE (round_id, ship)
  ) STRICT;
  `,
];
