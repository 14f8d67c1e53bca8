// The data folder: whether the bot could start on it, judged without changing it.

import { accessSync, constants, existsSync, statfsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { DEVNET_MIGRATIONS } from "../../devnet/migrations.js";
import { hasPackedChain } from "../../store/backup-and-restore.js";
import { botIdOf, CHAIN_FILE, hasTable, refuseDamage, STORE_FILE, settingIn } from "../../store/data-file-checks.js";
import { isFolderLocked, LOCK_FILE } from "../../store/data-folder-lock.js";
import { MIGRATIONS } from "../../store/migrations.js";
import { Maintenance } from "../../store/pruning-and-statistics.js";
import { type Database, formatOf, Queries, readDatabase } from "../../store/sqlite-open-and-query.js";
import { messageOf } from "../settings/logger.js";
import { about, type CheckContext, type Finding, type FolderState } from "./finding.js";

const LITTLE_ROOM_MIB = 100;
const RESTORE = "Stop the bot, and run asteria-bot restore with your latest backup.";

const { ok, warning, wrong } = about("DATA_DIR");

function isAllowed(path: string, rights: number): boolean {
  try {
    accessSync(path, rights);
    return true;
  } catch {
    return false;
  }
}

const nearestTo = (path: string): string =>
  existsSync(path) || dirname(path) === path ? path : nearestTo(dirname(path));

/** What keeps the bot from making or writing its files. */
function obstacleIn(folder: string): Finding | undefined {
  const { R_OK, W_OK, X_OK } = constants;
  const nearest = nearestTo(folder);
  const give = "Give it to the user that runs the bot, or set DATA_DIR to another folder.";
  if (!statSync(nearest).isDirectory()) return wrong(`${nearest} is not a folder.`, "Set DATA_DIR to a folder.");
  if (!isAllowed(nearest, W_OK | X_OK)) return wrong(`This user cannot write to ${nearest}.`, give);
  for (const path of [STORE_FILE, CHAIN_FILE, LOCK_FILE].map((name) => join(folder, name)).filter(existsSync)) {
    if (!statSync(path).isFile()) return wrong(`${path} is not a file.`, "Move it out of the folder.");
    if (!isAllowed(path, R_OK | W_OK)) return wrong(`This user cannot write to ${path}.`, give);
  }
  return undefined;
}

function checkRoom(folder: string): Finding[] {
  const { bavail, bsize } = statfsSync(nearestTo(folder));
  const freeMib = Math.floor((bavail * bsize) / 2 ** 20);
  return freeMib < LITTLE_ROOM_MIB ? [warning(`Its disk has only ${freeMib} MiB free.`, "Make room on it.")] : [];
}

/** Reads a sound database of a known format, or gives what is the matter with it. */
function examine<T>(path: string, formats: number, read: (db: Database) => T): { found?: T; fault?: Finding } {
  if (!existsSync(path)) return {};
  try {
    return readDatabase(path, (db) => {
      const format = formatOf(db);
      if (format > formats) {
        const text = `${path} has format ${format}, and this release reads up to ${formats}.`;
        return { fault: wrong(text, "Upgrade asteria-bot, or restore a backup that this release made.") };
      }
      refuseDamage(db);
      return { found: read(db) };
    });
  } catch (error) {
    return { fault: wrong(messageOf(error), RESTORE) };
  }
}

/** The output that holds the practice round's pot script, which no two practice chains share. */
function practiceRoundIn(db: Database, table: "rounds" | "genesis"): unknown {
  const sql = `SELECT manifest ->> '$.scripts.pot.reference' FROM ${table} WHERE id IN ('genesis', 1)`;
  return hasTable(db, table) ? db.prepare(sql).pluck().get() : undefined;
}

function readStore(db: Database) {
  const secret = settingIn(db, "secret");
  return {
    network: settingIn(db, "network"),
    botId: secret && botIdOf(secret),
    lastWebhookMs: hasTable(db, "webhooks") ? new Maintenance(new Queries(db)).lastWebhookMs() : undefined,
    practiceRound: practiceRoundIn(db, "rounds"),
    isPacked: hasPackedChain(db),
  };
}

function checkChain(folder: string, practiceRound: unknown): Finding | undefined {
  const path = join(folder, CHAIN_FILE);
  const { found, fault } = examine(path, DEVNET_MIGRATIONS.length, (db) => practiceRoundIn(db, "genesis"));
  if (fault || practiceRound === undefined || practiceRound === found) return fault;
  return wrong(
    `${path} is ${existsSync(path) ? `not the chain that ${STORE_FILE} was played on` : "missing"}.`,
    `${RESTORE} Or delete both databases, to start the practice game afresh.`,
  );
}

export function checkFolder({ settings, faults }: CheckContext): { findings: Finding[]; folderState: FolderState } {
  const folder = resolve(settings.DATA_DIR);
  const obstacle = obstacleIn(folder);
  if (obstacle) return { findings: [obstacle], folderState: { isRunning: false } };

  const isRunning = isFolderLocked(folder);
  const { found, fault } = examine(join(folder, STORE_FILE), MIGRATIONS.length, readStore);
  // An id that cannot be read leaves the network unknown, which is not the same as practice mode.
  const network = faults.has("BLOCKFROST_PROJECT_ID") ? found?.network : settings.network;
  const held = found?.network === "devnet" ? "a practice game" : `games on ${found?.network}`;
  const isForeign = found?.network !== undefined && (network ? found.network !== network : found.network === "devnet");
  const foreign = wrong(
    `${folder} holds ${held}, but the settings say ${network === "devnet" ? "practice mode" : (network ?? "to use BLOCKFROST_URL")}.`,
    "Give each network its own DATA_DIR, or correct BLOCKFROST_PROJECT_ID.",
  );
  const problems = [
    fault,
    isForeign ? foreign : undefined,
    network === "devnet" && !isForeign && !found?.isPacked ? checkChain(folder, found?.practiceRound) : undefined,
  ].filter((finding) => finding !== undefined);

  const state = found?.network
    ? `${folder} holds ${held}, and the bot is ${isRunning ? "running" : "not running"}.`
    : `${folder} holds no game yet, and can be written.`;
  return {
    findings: [...(problems.length > 0 ? problems : [ok(state)]), ...checkRoom(folder)],
    folderState: {
      isRunning,
      network: isForeign ? undefined : found?.network,
      botId: found?.botId,
      lastWebhookMs: isForeign ? undefined : found?.lastWebhookMs,
    },
  };
}
