// What an earlier release stored must open whole. The rows here are written out as format 1 had them, and never by
// today's code, which would follow any change of shape.
import { createHash } from "node:crypto";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseManifest } from "../../src/chain/manifest.js";
import { MIGRATIONS } from "../../src/store/migrations.js";
import { openStore } from "../../src/store/open-all-tables.js";
import { formatOf, readDatabase } from "../../src/store/sqlite-open-and-query.js";
import { scratchFolder } from "../support/folders.js";

const [KEY, SCRIPT] = ["a1", "b2"].map((byte) => byte.repeat(28));
const [SECRET, BLOCK, FOUNDING, LINK] = ["c3", "d4", "e5", "f6"].map((byte) => byte.repeat(32));
const ADDRESS = "addr_test1vz6lf4zmaq8kn7ssw80zcgn5fg4sfpm06xwsyypa6rdendg5jk4pt";
const AT_MS = 1_797_832_164_000;
const hashOf = (n) => String(n).padStart(64, "0");

const [ship, roundId] = ["SHIP0", "friday"];
const cell = { x: 5, y: -2 };
const prizes = [{ unit: `${SCRIPT}4d494e`, amount: 500n }];
const role = { hash: SCRIPT, reference: `${FOUNDING}#1` };

const TERMS = {
  rules: {
    ...{ leastDistance: 10, tankFuel: 30, startingFuel: 30, fuelPerStep: 1 },
    ...{ speed: { steps: 1, ms: 30_000 }, minePercent: 50, entryFeeLovelace: 3_000_000n },
  },
  startMs: AT_MS,
  endMs: AT_MS + 7_200_000,
  tournament: { depositLovelace: 2_600_000n },
};
const MANIFEST = {
  ...{ format: 1, edition: "asteria-bot", name: "Friday", network: "devnet", ...TERMS },
  markers: { pot: `${SCRIPT}504f54`, pellet: `${SCRIPT}50454c4c4554` },
  scripts: { pot: role, ship: role, pellet: role, shipPolicy: role, fuelPolicy: role },
  tournament: { ...role, ...TERMS.tournament },
  origin: { seed: `${FOUNDING}#0`, moderator: KEY, vault: "590100" },
};
const PELLETS = [{ cell, fuel: 120, prizes }];
const UTXO = { address: ADDRESS, value: [["lovelace", 1_245_590n]], datum: "d87980", scriptHash: SCRIPT };
const EVENTS = [
  { type: "create", ship, cell, fuel: 30, potLovelace: 503_000_000n },
  { type: "move", ship, cell, fuel: 18, from: { x: 10, y: 5 }, readyAtMs: AT_MS },
  { type: "gather", ship, cell, fuel: 30, amount: 12, prizes },
  { type: "mine", ship, cell, fuel: 23, minedLovelace: 251_500_000n, potLovelace: 251_500_000n },
  { type: "quit", ship, cell, fuel: 23 },
];
const ACTIONS = [
  { type: "create", cell },
  { type: "move", ship, cell },
  { type: "gather", ship, amount: 12 },
  ...["mine", "quit"].map((type) => ({ type, ship })),
  { type: "register", cell },
  { type: "unregister", registrations: [`${FOUNDING}#2`] },
  ...["deploy", "admit", "close"].map((type) => ({ type })),
  { type: "adventure", step: "start", isShared: true },
  { type: "adventure", step: "right", isShared: true, startId: 11 },
];
const [DRAFT_ID, FAILED_ID] = [ACTIONS.length + 1, ACTIONS.length + 2];
const TX = {
  ...{ hash: FOUNDING, cbor: "84a0a0f5f6", signers: [KEY], upperSlot: 131_176_293, signerAddress: ADDRESS },
  cost: {
    feeLovelace: 325_928n,
    depositLovelace: -1_245_590n,
    entryFeeLovelace: 1n,
    minedLovelace: 2n,
    potLovelace: 3n,
  },
  ...{ needs: [`${FOUNDING}#0`], standing: "taken", sentMs: AT_MS, block: { height: 56, hash: BLOCK } },
};
const premise = { ship, stood: { cell, fuel: 18 }, pellet: { cell, fuel: 120 }, goal: { x: 0, y: 0 } };
const PRESSES = [
  { type: "command", line: "ship gather ship:SHIP0", roundId, premise },
  { type: "skip", untilMs: AT_MS, line: "ship mine", roundId },
  { type: "show-link", subject: { kind: "intent", id: DRAFT_ID } },
  { type: "practice-sign", subject: { kind: "chore", id: 1 } },
  { type: "answer-join", accountId: 2, yes: true },
];
const NOTICES = [
  ...["confirmed", "rolled-back"].map((type) => ({
    type,
    roundId,
    txHash: FOUNDING,
    event: EVENTS[1],
    pilotName: "Ada",
  })),
  { type: "lost", roundId, accountId: 1, action: ACTIONS[0], failure: "overtaken", redraftId: DRAFT_ID },
  { type: "handed-over", roundId, ship, pilotName: "Ada" },
  { type: "entered", roundId, accountId: 1, isIn: true },
  { type: "admitted", roundId, ships: [ship], isUndone: false },
  { type: "card", roundId, words: "Doors open at eight!" },
  { type: "milestone", roundId, milestone: "last-call" },
  ...[
    { kind: "ready", readyAtMs: AT_MS },
    { kind: "pellet", cell, by: "SHIP1" },
    { kind: "mined", by: "SHIP1", minedLovelace: 5n },
    { kind: "ending" },
  ].map((reminder) => ({ type: "reminder", roundId, accountId: 1, ship, reminder })),
  { type: "stride", intentId: 12, isUndone: false },
  { type: "join-asked", accountId: 2, ownerId: 1 },
  { type: "join-answered", yes: false },
];

/** Format 1 wrote amounts as decimal strings. */
const json = (value) => JSON.stringify(value, (_key, item) => (typeof item === "bigint" ? String(item) : item));
const MESSAGE = json({ spans: ["🚀 ", { user: "Ada" }], isAnimated: false, buttons: [] });

const ROWS = {
  settings: Object.entries({ network: "devnet", secret: SECRET }),
  rounds: [[roundId, json(MANIFEST), 81]],
  milestones: [[roundId, "opened"]],
  chain_txs: EVENTS.map((event, n) => [roundId, hashOf(n), 10 + n, 0, BLOCK, 200 + n, 253_999, json([event])]),
  objects: [
    [roundId, `${hashOf(0)}#0`, json(UTXO), hashOf(0), hashOf(1)],
    [roundId, `${hashOf(1)}#0`, json(UTXO), hashOf(1), null],
  ],
  accounts: [
    [1, "discord", "1001", "Ada", KEY, ADDRESS],
    [2, "telegram", "2002", "Bob", null, null],
  ],
  join_requests: [[2, KEY, ADDRESS, AT_MS + 1]],
  pilots: [[roundId, ship, 1, KEY, ADDRESS]],
  channels: [[1, "discord", "3003", "4004"]],
  follows: [[1, 1, roundId]],
  plans: [[roundId, "Friday", 1, json(TERMS), "100000000", AT_MS, json(PELLETS)]],
  imports: [[roundId, 1, AT_MS]],
  chores: [[1, "deploy", roundId, 1, 1, AT_MS]],
  intents: [
    ...ACTIONS.map((action, n) => {
      const round = action.type === "adventure" ? null : roundId;
      const job = action.type === "deploy" ? 1 : null;
      return [n + 1, round, job, 1, 1, json(action), "pending", FOUNDING, json(TX), null, null, AT_MS, AT_MS];
    }),
    [FAILED_ID, roundId, null, 1, 1, json(ACTIONS[0]), "failed", null, null, "overtaken", null, AT_MS, AT_MS],
    [DRAFT_ID, roundId, null, 1, 1, json(ACTIONS[0]), "draft", null, null, null, FAILED_ID, AT_MS, AT_MS],
  ],
  proofs: [[1, 2, "Link this wallet", "asked", AT_MS]],
  links: [[LINK, "intent", DRAFT_ID, AT_MS]],
  buttons: PRESSES.map((press, n) => [`press-${n}`, 1, json(press), AT_MS]),
  outbox: NOTICES.map((notice, n) => [n + 1, `key-${n}`, "discord", "user", `${n}`, json(notice), 1, 2, AT_MS, AT_MS]),
  reminders_off: [[1, "ready"]],
  reminded: [[1, "friday ending SHIP0", AT_MS]],
  requests: [[1, 20_808, 1234]],
  webhooks: [["hook", 11, AT_MS]],
  playground_messages: [[1, "channel general", "key", MESSAGE, Buffer.from("picture"), AT_MS]],
};

/** Gives the file's path, and each table's rows by column name. */
function writeFormat1() {
  const path = join(scratchFolder(), "asteria.db");
  const db = new Sqlite(path);
  db.transaction(() => {
    db.exec(MIGRATIONS[0]);
    db.pragma("user_version = 1");
    for (const [table, rows] of Object.entries(ROWS)) {
      for (const row of rows) db.prepare(`INSERT INTO ${table} VALUES (${row.map(() => "?")})`).run(row);
    }
  })();
  const tables = tablesOf(db);
  db.close();
  return { path, tables };
}

function tablesOf(db) {
  const names = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'").pluck();
  return Object.fromEntries(names.all().map((name) => [name, db.prepare(`SELECT * FROM ${name}`).all()]));
}

function openFormat1() {
  const store = openStore(writeFormat1().path, "devnet");
  onTestFinished(store.close);
  return store;
}

test("migration 1 is the text that was released", () => {
  expect(createHash("sha256").update(MIGRATIONS[0]).digest("hex")).toBe(
    "100a641bc8ebe07271e180a81bc37cc346e68d784a186dceb0c8f0ef54048111",
  );
});

describe("a database of format 1", () => {
  test("comes to today's format with every row of every table as it was", () => {
    const { path, tables } = writeFormat1();
    expect(Object.keys(tables).sort()).toEqual(Object.keys(ROWS).sort());
    openStore(path, "devnet").close();
    readDatabase(path, (db) => {
      expect(formatOf(db)).toBe(MIGRATIONS.length);
      expect(tablesOf(db)).toMatchObject(tables);
      expect(db.pragma("foreign_key_check")).toEqual([]);
    });
  });

  test("gives its rounds, and what it had read of the chain", () => {
    const { rounds, plans, jobs, imports, view } = openFormat1();
    const [round] = rounds.all();
    expect([round.syncedHeight, parseManifest(round.manifestJson)]).toEqual([81, MANIFEST]);
    expect(rounds.hasPassed(roundId, "opened")).toBe(true);
    expect(plans.get(roundId)).toMatchObject({ name: "Friday", terms: TERMS, potLovelace: 100_000_000n });
    expect(plans.pellets(roundId)).toEqual(PELLETS);
    expect(jobs.get(1)).toMatchObject({ type: "deploy", roundId, accountId: 1 });
    expect(imports.ofRound(roundId)).toEqual([{ roundId, channelId: 1, createdMs: AT_MS }]);
    expect(view.txsFrom(roundId, 0).flatMap(({ events }) => events)).toEqual(EVENTS.toReversed());
    const ref = `${hashOf(1)}#0`;
    expect(view.unspent(roundId)).toEqual([ref]);
    expect(view.output(roundId, ref)).toEqual({ ...UTXO, ref, value: new Map(UTXO.value) });
  });

  test("gives its people, their ships and their channels", () => {
    const { accounts, pilots, channels, reminders } = openFormat1();
    const wallet = { key: KEY, address: ADDRESS };
    const ada = accounts.find("discord", "1001");
    expect(ada).toMatchObject({ name: "Ada", wallet });
    expect(accounts.joinRequestsFor(KEY, AT_MS)).toEqual([{ accountId: 2, wallet }]);
    expect(pilots.shipsOf(ada)).toEqual([{ roundId, ship }]);
    expect(channels.followed(channels.find("discord", "3003").id)).toEqual([roundId]);
    expect(reminders.switchedOff(ada.id)).toEqual(["ready"]);
  });

  test("gives every kind of intent, as signed by hand and with no budget or payment in its cost", () => {
    const { intents } = openFormat1();
    const tx = { ...TX, cost: { ...TX.cost, budgetLovelace: 0n, sentLovelace: 0n } };
    expect(intents.pending()).toEqual(ACTIONS.map((action) => expect.objectContaining({ action, tx, isFlown: false })));
    expect(intents.adventureActionsAfter(11).map(({ id }) => id)).toEqual([12]);
    expect(intents.get(FAILED_ID)).toMatchObject({ state: "failed", failure: "overtaken" });
    expect(intents.replacing(FAILED_ID)).toMatchObject({ id: DRAFT_ID, state: "draft" });
  });

  test("keeps its links, its buttons and its undelivered posts", () => {
    const { secret, links, buttons, outbox, transcripts } = openFormat1();
    expect(secret).toBe(SECRET);
    expect(links.subjectOf(LINK)).toEqual({ kind: "intent", id: DRAFT_ID });
    expect(links.proof(1)).toMatchObject({ accountId: 2, outcome: "asked" });
    expect(PRESSES.map((_, n) => buttons.get(`press-${n}`).press)).toEqual(PRESSES);
    expect(outbox.heads().map(({ notice }) => notice)).toEqual(NOTICES);
    expect(transcripts.list("channel general")).toMatchObject([{ json: MESSAGE, hasPicture: true }]);
  });

  test("has autopilot allowed in its rounds, and takes what is new", () => {
    const { autopilot, apiKeys, intents } = openFormat1();
    expect(autopilot.isOff(roundId)).toBe(false);
    const { key, secret } = apiKeys.add("pilot", 120, AT_MS);
    expect(apiKeys.withSecret(secret)).toEqual(key);
    const flown = intents.add({ roundId, accountId: 1, action: ACTIONS[1], isFlown: true }, AT_MS);
    expect(flown).toMatchObject({ id: FAILED_ID + 1, isFlown: true });
  });
});
