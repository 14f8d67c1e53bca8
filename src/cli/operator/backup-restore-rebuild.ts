// The commands that work on the data folder.

import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Command } from "commander";
import { type Restored, restoreBackup, writeBackup } from "../../store/backup-and-restore.js";
import { CHAIN_FILE, refuseOtherNetwork, STORE_FILE } from "../../store/data-file-checks.js";
import { LOCK_FILE, lockFolder, makeFolder } from "../../store/data-folder-lock.js";
import type { Store } from "../../store/open-all-tables.js";
import { count } from "../../words/format-amounts-and-names.js";
import { requireNetwork } from "../settings/ask-api-for-network.js";
import type { Settings } from "../settings/settings.js";

const isThere = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** Throws if there is no database. */
export function storePathIn({ DATA_DIR }: Settings): string {
  const path = join(DATA_DIR, STORE_FILE);
  if (!existsSync(path)) throw new Error(`There is no ${path}. Set DATA_DIR to the folder that the bot uses.`);
  return path;
}

/** It takes no lock. API keys need none, because the bot reads them and the tokens' salt at every request. */
export async function withStore<T>(settings: Settings, work: (store: Store) => T): Promise<T> {
  const path = join(settings.DATA_DIR, STORE_FILE);
  const network = requireNetwork(settings);
  refuseOtherNetwork(path, network);
  makeFolder(settings.DATA_DIR);
  const { openStore } = await import("../../store/open-all-tables.js");
  const store = openStore(path, network);
  try {
    return work(store);
  } finally {
    store.close();
  }
}

async function whileStopped<T>({ DATA_DIR }: Settings, work: () => Promise<T>): Promise<T> {
  const unlock = lockFolder(DATA_DIR, "Stop it first.");
  try {
    return await work();
  } finally {
    unlock();
  }
}

async function backup(settings: Settings, file: string, mayReplace: boolean): Promise<void> {
  storePathIn(settings);
  const folder = dirname(file);
  if (!existsSync(folder) || !statSync(folder).isDirectory()) throw new Error(`There is no folder ${folder}.`);
  const isOwnName = [STORE_FILE, CHAIN_FILE, LOCK_FILE].includes(basename(file).replace(/-(wal|shm|journal)$/, ""));
  if (isOwnName && realpathSync(folder) === realpathSync(settings.DATA_DIR)) {
    throw new Error(`${file} is one of the bot's own files. Choose another name.`);
  }
  if (existsSync(file) && !statSync(file).isFile()) throw new Error(`${file} is not a file. Name a file to write.`);
  if (isThere(file) && !mayReplace) throw new Error(`${file} exists already. Choose another name, or add --force.`);

  const network = await writeBackup(settings.DATA_DIR, file, mayReplace);
  const what = network === "devnet" ? "the practice game and its chain" : `the games on ${network}`;
  console.log(`Saved ${what} to ${file} (${count(statSync(file).size, "byte")}), and checked the copy.`);
}

function describeKeys({ liveKeys, keepsRevocations }: Restored): string {
  if (liveKeys === 0) return "No API key is live.";
  const live = `${count(liveKeys, "API key")} ${liveKeys === 1 ? "is" : "are"} live.`;
  return keepsRevocations
    ? `${live} Any that was revoked since the backup stays revoked.`
    : `${live} There was no readable database to tell what was revoked since the backup, so check: asteria-bot apikey list`;
}

async function restore(settings: Settings, file: string): Promise<void> {
  const { DATA_DIR, network } = settings;
  if (!existsSync(file) || !statSync(file).isFile()) throw new Error(`There is no file ${file}.`);
  makeFolder(DATA_DIR);
  const restored = await whileStopped(settings, () => restoreBackup(file, DATA_DIR, network));
  console.log(`Restored ${file} to ${DATA_DIR}. The bot catches up with the chain when it starts.`);
  console.log(describeKeys(restored));
  if (restored.aside) console.log(`What was there before is in ${restored.aside}. Delete it once all is well.`);
}

async function rebuild(settings: Settings): Promise<void> {
  // Before the lock's file is made in that folder.
  refuseOtherNetwork(storePathIn(settings), requireNetwork(settings));
  const forgotten = await whileStopped(settings, () => withStore(settings, (store) => store.maintenance.emptyView()));
  console.log(`Emptied the view of the chain. The next start reads its ${count(forgotten, "transaction")} again.`);
}

export function dataCommands(settings: () => Settings): Command[] {
  return [
    new Command("backup")
      .description("copy the data folder to one file, whether the bot is running or not")
      .argument("<file>")
      .option("--force", "replace the file if it exists")
      .action((file: string, { force }: { force?: true }) => backup(settings(), file, force === true)),
    new Command("restore")
      .description("put a backup in the data folder, with the bot stopped")
      .argument("<file>")
      .action((file: string) => restore(settings(), file)),
    new Command("rebuild")
      .description("have the next start read every round from the chain again, with the bot stopped")
      .action(() => rebuild(settings())),
  ];
}
