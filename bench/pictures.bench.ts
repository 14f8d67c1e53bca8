// What pictures cost: fonts for names in other scripts, and replays. A stall is the longest that other work had to wait.
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { GifReader } from "omggif";
import { expect, test } from "vitest";
import { renderBoard } from "../src/render/board.js";
import { defaultBackend } from "../src/render/canvas.js";
import { MOST_REPLAY_BYTES, renderReplay } from "../src/render/replay.js";
import { readHistory } from "../src/service/replay-history.js";
import { race } from "../test/render/histories.js";
import { crowd, FIRST_GAME, longRoute, MANY_PELLETS, PRACTICE, ship } from "../test/render/scenes.js";
import { startService } from "../test/support/service.js";
import { openWorld } from "../test/support/world.js";

const rows: Record<string, object> = {};

async function measure(title: string, work: () => Promise<object>): Promise<void> {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await sleep(5);
  const [startMs, startRss] = [performance.now(), process.memoryUsage.rss()];
  const startCpu = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(startCpu);
  const ms = Math.round(performance.now() - startMs);
  await sleep(5);
  delays.disable();
  const addedMb = Math.round((process.memoryUsage.rss() - startRss) / 1e6);
  rows[title] = {
    ms,
    cpuMs: Math.round((user + system) / 1000),
    stallMs: Math.round(delays.max / 1e6),
    addedMb,
    ...result,
  };
}

const still = async (scene) => ({ kb: Math.round((await renderBoard(scene)).png.length / 1000) });
const named = (names: string[]) =>
  still({ ...PRACTICE, ships: names.map((name, n) => ship(n, (n % 6) * 5 - 12, Math.floor(n / 6) * 5 - 12, 9, name)) });

async function replay(history) {
  const { gif } = await renderReplay(history);
  expect(gif.length).toBeLessThan(MOST_REPLAY_BYTES);
  return { kb: Math.round(gif.length / 1000), frames: new GifReader(gif).numFrames() };
}

test("pictures", async () => {
  const service = await startService(await openWorld());
  await still(FIRST_GAME.move);
  await measure("a board with Latin names", () => named(["Maya"]));
  await measure("a route of 40 legs", () => still(longRoute()));
  await measure("the first name that needs shaping", () => named(["张伟"]));
  await measure("the first emoji", () => named(["🚀"]));
  const scripts = ["さくら", "김민준", "مريم", "שרה", "प्रिया", "น้ำฝน"];
  await measure("six more scripts", () => named(scripts));
  await measure("those six again", () => named(scripts));
  const spread = (n: number) =>
    Array.from({ length: 64 }, (_, k) =>
      String.fromCodePoint((k % 3 ? 0x4e00 : 0xac00) + (((n * 64 + k) * 97) % (k % 3 ? 20_000 : 11_000))),
    );
  await measure("36 names that need most CJK files", () =>
    named(Array.from({ length: 36 }, (_, n) => `の${spread(n).join("")}`.slice(n % 2))),
  );

  const ships = [ship(0, 14, 9, 30, "Maya"), ship(1, -16, 4, 30, "Bo"), ship(2, 3, -18, 30), ship(3, -9, -12, 30)];
  const [small, large] = [race({ ...PRACTICE, ships }, 30, 9), race(crowd(MANY_PELLETS, "all"), 3000, 5)];
  await measure("a replay of 4 ships", () => replay(small));
  await measure("a replay of 200 ships, 849 pellets, 3,000 events", () => replay(large));

  // Every second transaction replaces a pellet, as gathering does.
  const [{ store, game }, round] = [service, service.round()];
  let pellet = game.rounds.objects(round).find(({ kind }) => kind === "pellet").utxo;
  store.atomically(() => {
    for (let n = 0; n < 10_000; n++) {
      const events = [{ type: "gather", ship: `SHIP${n % 200}`, cell: { x: 5, y: 5 }, fuel: 9, amount: 1, prizes: [] }];
      const tx = { hash: `tx${n}`, height: 1e6 + n, index: 0, blockHash: "b", slot: n, feeLovelace: 0n, events };
      const made = { ...pellet, ref: `tx${n}#0` };
      store.view.add(round.id, tx, n % 2 ? [pellet] : [], n % 2 ? [made] : []);
      if (n % 2) pellet = made;
    }
  });
  await measure("reading 10,000 transactions", async () => ({
    moments: (await readHistory(store.view, round, new Map())).moments.length,
  }));
  console.log(`Drawn with ${(await defaultBackend()).name}`);
  console.table(rows);
});
