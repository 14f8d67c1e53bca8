// A backup is the bot's database as one plain SQLite file. In practice mode the practice chain's is packed inside it.

import {
  appendFileSync,
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  createReadStream,
  existsSync,
  fsyncSync,
  linkSync,
  mkdtempSync,
  openSync,
  renameSync,
  rmSync,
} from "node:fs";
import { dirname, join } from "node:path";
import Sqlite from "better-sqlite3";
import { z } from "zod";
import { CHAIN_FILE, hasTable, refuseDamage, STORE_FILE, settingIn } from "./data-file-checks.js";
import { carryOver, liveKeysIn, revocationsIn } from "./keep-revocations-across-restore.js";
import { MIGRATIONS } from "./migrations.js";
import { type Database, formatOf, openToRead, readDatabase } from "./sqlite-open-and-query.js";

const PACKED_CHAIN = "packed_practice_chain";
const PIECE_BYTES = 4 * 1024 * 1024;
const ALL_PAGES = 2 ** 31 - 1;
const OWNER_ONLY = 0o600;

/** Whether this is a practice game's backup that no bot has started on yet. */
export const hasPackedChain = (db: Database): boolean => hasTable(db, PACKED_CHAIN);

async function change(path: string, work: (db: Database) => unknown): Promise<void> {
  const db = new Sqlite(path, { fileMustExist: true });
  try {
    await work(db);
  } finally {
    db.close();
  }
}

/** A checked copy of a database as it was at one moment. */
async function snapshot(from: string, to: string): Promise<void> {
  const db = openToRead(from);
  try {
    // In one step, because a copy in several starts over whenever the bot writes. The bot does not wait for it.
    await db.backup(to, { progress: () => ALL_PAGES });
    await change(to, (copy) => {
      // So that reading the copy needs no side files.
      copy.pragma("journal_mode = DELETE");
      refuseDamage(copy);
    });
  } catch (error) {
    throw new Error(`Cannot copy ${from}: ${error instanceof Error ? error.message : String(error)}.`);
  } finally {
    db.close();
  }
}

async function pack(db: Database, chainPath: string): Promise<void> {
  db.exec(`BEGIN; CREATE TABLE ${PACKED_CHAIN} (id INTEGER PRIMARY KEY, piece BLOB NOT NULL) STRICT`);
  const insert = db.prepare(`INSERT INTO ${PACKED_CHAIN} (piece) VALUES (?)`);
  for await (const piece of createReadStream(chainPath, { highWaterMark: PIECE_BYTES })) insert.run(piece);
  db.exec("COMMIT");
}

/** Writes the packed chain to a new file, and checks it. */
function unpack(storePath: string, to: string): void {
  readDatabase(storePath, (db) => {
    for (const piece of db.prepare(`SELECT piece FROM ${PACKED_CHAIN} ORDER BY id`).pluck().iterate()) {
      appendFileSync(to, z.instanceof(Buffer).parse(piece));
    }
  });
  readDatabase(to, refuseDamage);
}

/** Makes a finished file private and lasting, before it gets its real name. */
function seal(path: string): void {
  chmodSync(path, OWNER_ONLY);
  const descriptor = openSync(path, "r+");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Unfinished files lie in a private folder on the same disk as their place, so that one step puts them there. */
async function withWorkshop<T>(parent: string, work: (workshop: string) => Promise<T>): Promise<T> {
  const workshop = mkdtempSync(join(parent, ".unfinished-"));
  try {
    return await work(workshop);
  } finally {
    rmSync(workshop, { recursive: true, force: true });
  }
}

function placeNew(from: string, to: string): void {
  try {
    // Unlike a rename, a link never replaces a file that has appeared meanwhile.
    linkSync(from, to);
  } catch (error) {
    if (existsSync(to)) throw error;
    // Some file systems have no links.
    renameSync(from, to);
  }
}

/** Safe beside a running bot. The file appears whole and checked, or not at all. Gives the network that it is of. */
export function writeBackup(folder: string, file: string, mayReplace: boolean): Promise<string> {
  return withWorkshop(dirname(file), async (workshop) => {
    const [copy, chainCopy] = [join(workshop, STORE_FILE), join(workshop, CHAIN_FILE)];
    // The chain second. To the bot a newer chain is only downtime, but an older one has lost what it recorded.
    await snapshot(join(folder, STORE_FILE), copy);
    const [network, isPacked] = readDatabase(copy, (db) => [settingIn(db, "network"), hasPackedChain(db)] as const);
    if (network === undefined) throw new Error(`${join(folder, STORE_FILE)} holds no game.`);
    if (network === "devnet" && !isPacked) {
      if (!existsSync(join(folder, CHAIN_FILE))) throw new Error(`${join(folder, CHAIN_FILE)} is missing.`);
      await snapshot(join(folder, CHAIN_FILE), chainCopy);
      await change(copy, async (db) => {
        await pack(db, chainCopy);
        refuseDamage(db);
      });
    }
    seal(copy);
    (mayReplace ? renameSync : placeNew)(copy, file);
    return network;
  });
}

/** Moves databases, with their side files, to a new folder inside theirs. Gives that folder, if there were any. */
function setAside(folder: string, names: readonly string[]): string | undefined {
  const found = names
    .flatMap((name) => ["", "-wal", "-shm", "-journal"].map((suffix) => name + suffix))
    .filter((name) => existsSync(join(folder, name)));
  if (found.length === 0) return undefined;
  const aside = mkdtempSync(join(folder, "replaced-"));
  for (const name of found) renameSync(join(folder, name), join(aside, name));
  return aside;
}

/**
 * Gives a restored practice game its chain back, under the folder's lock. If it is cut short, the next call does it
 * again. Gives where a chain that was in the way went.
 */
export async function unpackChain(folder: string): Promise<string | undefined> {
  const storePath = join(folder, STORE_FILE);
  if (!existsSync(storePath) || !readDatabase(storePath, hasPackedChain)) return undefined;
  return withWorkshop(folder, async (workshop) => {
    const chainCopy = join(workshop, CHAIN_FILE);
    unpack(storePath, chainCopy);
    seal(chainCopy);
    const aside = setAside(folder, [CHAIN_FILE]);
    renameSync(chainCopy, join(folder, CHAIN_FILE));
    await change(storePath, (db) => db.exec(`DROP TABLE ${PACKED_CHAIN}`));
    return aside;
  });
}

function refuseUnfit(file: string, network: string | undefined): void {
  const { own, format, isPacked } = readDatabase(file, (db) => {
    refuseDamage(db);
    return { own: settingIn(db, "network"), format: formatOf(db), isPacked: hasPackedChain(db) };
  });
  if (own === undefined || (own === "devnet" && !isPacked)) throw new Error(`${file} is not a backup of asteria-bot.`);
  if (network ? own !== network : own === "devnet") {
    throw new Error(`${file} holds games on ${own}, but the settings say ${network ?? "to use BLOCKFROST_URL"}.`);
  }
  if (format > MIGRATIONS.length) throw new Error(`${file} was made by a newer release. Upgrade asteria-bot.`);
  // Its latest changes would be left behind.
  if (existsSync(`${file}-wal`)) throw new Error(`${file} is a database in use. Copy it with asteria-bot backup.`);
}

export interface Restored {
  /** Where the old files went. */
  readonly aside: string | undefined;
  readonly liveKeys: number;
  /** Whether the old database could be read for what was revoked since the backup. */
  readonly keepsRevocations: boolean;
}

/**
 * Under the folder's lock. Nothing is touched until the backup has passed its checks. With no `network`, any but the
 * practice network will do, and the next start compares it with the API's.
 */
export function restoreBackup(file: string, folder: string, network: string | undefined): Promise<Restored> {
  refuseUnfit(file, network);
  return withWorkshop(folder, async (workshop) => {
    const copy = join(workshop, STORE_FILE);
    copyFileSync(file, copy, constants.COPYFILE_EXCL);
    // The backup may be read-only, and its copy with it.
    chmodSync(copy, OWNER_ONLY);
    const revocations = revocationsIn(join(folder, STORE_FILE));
    if (revocations) await change(copy, (db) => carryOver(revocations, db));
    const liveKeys = readDatabase(copy, liveKeysIn);
    seal(copy);
    if (network === "devnet") unpack(copy, join(workshop, CHAIN_FILE));
    const aside = setAside(folder, [STORE_FILE, CHAIN_FILE]);
    // The one step that restores: the chain is still packed inside, should anything stop us after it.
    renameSync(copy, join(folder, STORE_FILE));
    await unpackChain(folder);
    return { aside, liveKeys, keepsRevocations: revocations !== undefined };
  });
}
