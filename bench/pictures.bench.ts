// What pictures and replays cost in time and memory, beside a plain redraw in the same run.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { GifReader } from "omggif";
import { expect, test } from "vitest";
import { seededRandom } from "../src/game/random.js";
import { renderBoard } from "../src/render/board/render-board.js";
import { DrawingProcess } from "../src/render/drawing-process/drawing-process.js";
import { packScene, sceneKey } from "../src/render/drawing-process/packed-scene.js";
import { warmUpScene } from "../src/render/drawing-process/warm-up-scene.js";
import { readHistory } from "../src/service/pictures/replay-history.js";
import { BACKENDS } from "../test/render/canvas-backends.js";
import { race } from "../test/render/sample-histories.js";
import { crowd, MANY_PELLETS, PRACTICE, ship } from "../test/render/scenes.js";
import { redraw } from "../test/render/unoptimised-drawing.js";
import { startService } from "../test/support/service.js";
import { openWorld } from "../test/support/simulated-network.js";

const TARGET = { ratio: 0.6, kb: 300 };
const VIEWS = { "whole board": "all", "close-up": "action" } as const;
const backends = BACKENDS.filter(({ resources }) => resources);
const [usual] = backends;

/** From dist/, since the loader that the sources need would add to its time and memory. */
const startDrawingProcess = () =>
  new DrawingProcess({
    mainFile: fileURLToPath(new URL("../dist/src/render/drawing-process/child-main.js", import.meta.url)),
  });
const residentMb = ({ pid }: DrawingProcess) =>
  pid && Math.round((Number(execFileSync("ps", ["-o", "rss=", "-p", `${pid}`])) * 1024) / 1e6);
const cpuMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;
/** How long its drawing thread has run, which other load on the machine changes little. Only Linux tells. */
const busyMs = ({ pid }: DrawingProcess) =>
  existsSync(`/proc/${pid}/schedstat`)
    ? Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, "utf8"), 10) / 1e6
    : Number.NaN;
const round1 = (value: number) => Math.round(value * 10) / 10;
const quantile = (values: number[], share: number) =>
  round1(values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]);

async function timed(work: () => unknown, clock = () => performance.now()): Promise<number> {
  const start = clock();
  await work();
  return clock() - start;
}

function fleet(ships: number, framing) {
  const [scene, random] = [crowd(MANY_PELLETS, framing), seededRandom("fleet")];
  const axis = () => Math.round(random() * 120 - 60);
  const more = Array.from({ length: ships - 200 }, (_, n) => ship(200 + n, axis(), axis(), n % 6, `Pilot ${n}`));
  return { ...scene, ships: [...scene.ships, ...more] };
}

/** Another ship has moved at each turn, so no two pictures are alike. */
function moved(scene, turn: number) {
  const mover = scene.ships[(turn * 7) % scene.ships.length];
  const cell = { x: mover.cell.x + 1, y: mover.cell.y - 2 };
  const ships = scene.ships.map((one) => (one === mover ? { ...one, cell } : one));
  return { ...scene, ships, highlight: { type: "move", shipName: mover.name, from: mover.cell, cell } };
}

test("a picture after one ship moved, among 200 ships and 849 pellets", async () => {
  const [drawer, rows] = [startDrawingProcess(), {}];
  for (const [view, framing] of Object.entries(VIEWS)) {
    const board = fleet(200, framing);
    const compare = async (title: string, draw, backend, clock?) => {
      const [ours, plain, sizes] = [[], [], []];
      for (let turn = 0; turn < 30; turn++) {
        const scene = moved(board, turn);
        ours.push(await timed(async () => sizes.push((await draw(scene)).png.length), clock));
        plain.push(await timed(async () => (await redraw(scene, backend)).image.toBuffer("image/png"), clock));
      }
      // The first ten warm both up.
      const [ms, baselineMs] = [ours, plain].map((times) => quantile(times.slice(10), 0.5));
      const [ratio, kb] = [Number((ms / baselineMs).toFixed(2)), Math.ceil(Math.max(...sizes) / 1000)];
      const isMet = ratio <= TARGET.ratio && kb < TARGET.kb;
      rows[`${view}, ${title}`] = { ms, baselineMs, ratio, kb, target: `${TARGET.ratio}x, ${TARGET.kb} KB`, isMet };
    };
    await compare(
      `${usual.name}, as the bot waits`,
      (scene) => drawer.picture(packScene(scene), "asked"),
      usual.resources.backend,
    );
    for (const { name, resources } of backends)
      await compare(`${name}, CPU`, (scene) => renderBoard(scene, resources), usual.resources.backend, cpuMs);
  }
  drawer.restart();
  if (usual.name !== "node-canvas") console.log("node-canvas is not installed, so the baseline cannot use it.");
  console.log(`Medians. The baseline is a full redraw with ${usual.name} and its default encoder.`);
  console.table(rows);
});

test("pictures of 1,000 ships, alone and while replays are drawn", async () => {
  const [drawer, times, memory] = [startDrawingProcess(), {}, {}];
  const draw = (scene) => drawer.picture(packScene(scene), "asked");
  const first = () => timed(() => draw(fleet(1000, "action")));
  const coldMs = await first();
  drawer.restart();
  for (const framing of Object.values(VIEWS)) await draw(warmUpScene(framing));
  const warmedMs = await first();
  memory["warmed up"] = residentMb(drawer);

  let turn = 0;
  const sample = async (title: string) => {
    for (const [view, framing] of Object.entries(VIEWS)) {
      const [board, waits, shares, busy] = [fleet(1000, framing), [], [], []];
      for (let count = 0; count < 100; count++) {
        const [scene, startBusyMs, startMs] = [moved(board, turn++), busyMs(drawer), performance.now()];
        const packed = packScene(scene);
        sceneKey(packed);
        const picture = drawer.picture(packed, "asked");
        shares.push(performance.now() - startMs);
        await picture;
        waits.push(performance.now() - startMs);
        busy.push(busyMs(drawer) - startBusyMs);
        await sleep(10 + (count % 7) * 5);
      }
      times[`${view}, ${title}`] = {
        p50Ms: quantile(waits, 0.5),
        p99Ms: quantile(waits, 0.99),
        busyP50Ms: quantile(busy, 0.5),
        busyP99Ms: quantile(busy, 0.99),
        mainThreadMs: quantile(shares, 0.5),
      };
    }
    memory[`after ${turn} pictures, ${title}`] = residentMb(drawer);
  };
  await sample("alone");
  const history = race(fleet(1000, "all"), 4000, 5);
  let isReplaying = true;
  const replaying = (async () => {
    while (isReplaying) await drawer.replay(history);
  })();
  await sample("during replays");
  isReplaying = false;
  await replaying;
  await sample("alone again");
  drawer.restart();
  console.log(
    `With ${usual.name}. The first picture takes ${round1(coldMs)} ms, or ${round1(warmedMs)} ms after the warm-up.`,
  );
  console.table(times);
  console.log("The drawing process's resident memory, in MB:");
  console.table(memory);
});

test("names in other scripts, and replays", async () => {
  const [drawer, rows] = [startDrawingProcess(), {}];
  /** A stall is the longest that the bot's other work had to wait. */
  async function measure(title: string, work: () => Promise<object>): Promise<void> {
    const delays = monitorEventLoopDelay({ resolution: 1 });
    delays.enable();
    await sleep(5);
    const result = {};
    const ms = await timed(async () => Object.assign(result, await work()));
    await sleep(5);
    delays.disable();
    rows[title] = {
      ms: round1(ms),
      stallMs: Math.round(delays.max / 1e6),
      processMb: residentMb(drawer) ?? "replaced",
      ...result,
    };
  }
  const named = (names: string[]) => async () => {
    const ships = names.map((name, n) => ship(n, (n % 6) * 5 - 12, Math.floor(n / 6) * 5 - 12, 9, name));
    return { kb: Math.round((await drawer.picture(packScene({ ...PRACTICE, ships }), "asked")).png.length / 1000) };
  };
  const replay = (history) => async () => {
    const { gif } = await drawer.replay(history);
    return { kb: Math.round(gif.length / 1000), frames: new GifReader(gif).numFrames() };
  };

  await named(["Bo"])();
  await measure("a board with Latin names", named(["Maya"]));
  const ships = [ship(0, 14, 9, 30, "Maya"), ship(1, -16, 4, 30, "Bo"), ship(2, 3, -18, 30), ship(3, -9, -12, 30)];
  await measure("a replay of 4 ships", replay(race({ ...PRACTICE, ships }, 30, 9)));
  await measure("a replay of 200 ships and 3,000 events", replay(race(fleet(200, "all"), 3000, 5)));
  await measure("a replay of 1,000 ships and 4,000 events", replay(race(fleet(1000, "all"), 4000, 5)));
  await measure("the first name that needs shaping", named(["张伟"]));
  const scripts = ["🚀", "さくら", "김민준", "مريم", "שרה", "प्रिया", "น้ำฝน"];
  await measure("emoji and six more scripts", named(scripts));
  await measure("those again", named(scripts));
  const spread = (n: number) =>
    Array.from({ length: 64 }, (_, k) =>
      String.fromCodePoint((k % 3 ? 0x4e00 : 0xac00) + (((n * 64 + k) * 97) % (k % 3 ? 20_000 : 11_000))),
    );
  await measure(
    "36 names that need most CJK files",
    named(Array.from({ length: 36 }, (_, n) => `の${spread(n).join("")}`.slice(n % 2))),
  );

  const service = await startService(await openWorld());
  const [{ store, game }, round] = [service, service.round()];
  store.atomically(() => {
    for (let n = 0; n < 1000; n++) {
      const { id } = store.accounts.seen("discord", `user${n}`, `Pilot ${n}`);
      store.pilots.set(round.id, `SHIP${n}`, { accountId: id, holderKey: undefined, holderAddress: undefined });
    }
  });
  const lookups = [];
  for (let n = 0; n < 50; n++) lookups.push(await timed(() => store.pilots.names(round.id), cpuMs));
  rows["the names of 1,000 pilots, which each picture asks for, CPU"] = { ms: quantile(lookups, 0.5) };
  const drawn = await game.pictures.ofBoard(round);
  await measure("an unchanged board", async () => {
    expect(await game.pictures.ofBoard(round)).toBe(drawn);
    return {};
  });
  // Every second transaction replaces a pellet, as gathering does.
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
  // Work that fell due during those writes is no part of the reading.
  await sleep(300);
  await measure("reading 10,000 transactions", async () => ({
    moments: (await readHistory(store.view, round, new Map())).moments.length,
  }));
  drawer.restart();
  console.table(rows);
});
