import { join } from "node:path";
import { expect, test } from "vitest";
import { inDatabase, running } from "../cli/support.js";
import { scratchFolder } from "../support/folders.js";

const DAY_MS = 24 * 3_600_000;

test("a week after they ran out, unsigned drafts are forgotten, and nothing that was signed is", async () => {
  const DATA_DIR = scratchFolder();
  const path = join(DATA_DIR, "asteria.db");
  const bot = await running({ DATA_DIR });
  await bot.user("alice").play("/ship create 10 5");
  for (const name of ["old", "recent", "late", "fresh"]) await bot.user(name).say("/ship create");
  await bot.stop();

  const owner = "(SELECT name FROM accounts WHERE id = account_id)";
  inDatabase(path, (db) => {
    const end = db.prepare(`UPDATE intents SET state = 'expired', failure = ?, changed_ms = ? WHERE ${owner} = ?`);
    end.run("unsigned", Date.now() - 8 * DAY_MS, "old");
    end.run("unsigned", Date.now() - 6 * DAY_MS, "recent");
    end.run("timed-out", Date.now() - 80 * DAY_MS, "late");
    db.exec(`UPDATE intents SET changed_ms = 0, replaces = (SELECT id FROM intents WHERE ${owner} = 'old')
             WHERE ${owner} = 'alice'`);
    db.exec("DELETE FROM webhooks; INSERT INTO webhooks VALUES ('older', 1, 1000), ('latest', 2, 2000)");
  });

  await (await running({ DATA_DIR })).stop();
  const column = (sql) => inDatabase(path, (db) => db.prepare(sql).pluck().all());
  expect(column(`SELECT ${owner} FROM intents WHERE account_id NOT NULL ORDER BY id`)).toEqual([
    ...["alice", "recent", "late", "fresh"],
  ]);
  expect(column("SELECT id FROM webhooks")).toEqual(["latest"]);
});
