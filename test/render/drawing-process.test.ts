import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, describe, expect, it } from "vitest";
import { renderBoard } from "../../src/render/board/render-board.js";
import { DrawingProcess, defaultDrawingProcess } from "../../src/render/drawing-process/drawing-process.js";
import { JobQueue } from "../../src/render/drawing-process/job-queue.js";
import { packHistory } from "../../src/render/drawing-process/packed-history.js";
import { packScene } from "../../src/render/drawing-process/packed-scene.js";
import { race } from "./sample-histories.js";
import { AWKWARD, EMPTY, FIRST_GAME, ship } from "./scenes.js";

const BUILT = new URL("../../dist/src/render/drawing-process/", import.meta.url);
const scene = packScene(EMPTY);
const history = race({ ...EMPTY, ships: [ship(0, 10, 0, 9)] }, 1, 9);
const folder = mkdtempSync(join(tmpdir(), "drawing-"));
afterAll(() => rmSync(folder, { recursive: true }));

const built = (options = {}) =>
  new DrawingProcess({ mainFile: fileURLToPath(new URL("child-main.js", BUILT)), ...options });

function running(source: string, options = {}): DrawingProcess {
  const mainFile = join(folder, "program.mjs");
  writeFileSync(mainFile, source);
  return new DrawingProcess({ mainFile, ...options });
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe("the drawing process", () => {
  it("draws what this process would", async () => {
    const [there, here] = [
      await defaultDrawingProcess().picture(packScene(AWKWARD), "asked"),
      await renderBoard(AWKWARD),
    ];
    expect([there.png.equals(here.png), there.alt]).toEqual([true, here.alt]);
  });

  it("says why a picture failed, and goes on to the next", async () => {
    const drawer = defaultDrawingProcess();
    const [broken, next] = [drawer.picture({ ...scene, names: "[" }, "asked"), drawer.picture(scene, "asked")];
    await expect(broken).rejects.toThrow(/^The picture could not be drawn: SyntaxError/);
    expect((await next).alt).toContain("0 ships");
  });

  it("starts with the first job, refuses one too many, and loses none when it is killed", async () => {
    const drawer = built({ mostWaiting: 2 });
    expect(drawer.pid).toBeUndefined();
    const jobs = (["post", "post", "asked"] as const).map((queue) => drawer.picture(scene, queue));
    await expect(drawer.picture(scene, "post")).rejects.toThrow("2 pictures are waiting to be drawn already");
    const killed = drawer.pid;
    process.kill(killed, "SIGKILL");
    for (const { png } of await Promise.all(jobs)) expect(png.toString("latin1", 1, 4)).toBe("PNG");

    // Ctrl-C reaches both processes.
    const { pid } = drawer;
    process.kill(pid, "SIGINT");
    await drawer.picture(scene, "post");
    expect([drawer.pid, pid === killed]).toEqual([pid, false]);
    drawer.restart();
  });

  it("is ended once it holds too much memory, but not before it has done some work", async () => {
    const drawer = built({ mostResidentBytes: 1, leastJobs: 2 });
    await drawer.picture(scene, "asked");
    const { pid } = drawer;
    expect(isAlive(pid)).toBe(true);
    expect((await drawer.picture(scene, "asked")).alt).toContain("0 ships");
    await expect.poll(() => isAlive(pid)).toBe(false);
  });

  it.each([
    ["crashes", "process.exit(7);", {}, "exit code 7"],
    ["hangs", "setInterval(() => {}, 1000);", { timeoutMs: 50 }, "it did not answer"],
  ])("is given up on when it %s every time", async (_, source, options, cause) => {
    const drawer = running(source, options);
    await expect(drawer.picture(scene, "asked")).rejects.toThrow(`draws pictures failed 2 times: ${cause}.`);
    expect(drawer.pid).toBeUndefined();
  });

  it("keeps the built program alive while it draws, and no longer", async () => {
    const script = `
      const at = (file) => import(new URL(file, "${BUILT}"));
      const [{ DrawingProcess }, { packScene }, { warmUpScene }] = await Promise.all(["drawing-process.js", "packed-scene.js", "warm-up-scene.js"].map(at));
      console.log((await new DrawingProcess().picture(packScene(warmUpScene("action")), "asked")).alt);`;
    // This also waits for the drawing process, which shares the program's stderr.
    const { stdout, stderr } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script]);
    expect([stdout, stderr]).toEqual([expect.stringMatching(/^Map of Rehearsal/), ""]);
  });
});

describe("its job queue", () => {
  it("serves people first, a post after every four, and both before a replay that is under way", async () => {
    const replay = await packHistory(history);
    const finished: number[] = [];
    const jobQueue = new JobQueue(({ id, ...rest }) => finished.push("drawing" in rest ? id : -1));
    jobQueue.add({ id: 0, queue: "replay", history: replay });
    for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    for (const id of [1, 2]) jobQueue.add({ id, queue: "post", scene });
    for (const id of [3, 4, 5, 6, 7]) jobQueue.add({ id, queue: "asked", scene: packScene(FIRST_GAME.create) });
    await expect.poll(() => finished).toEqual([3, 4, 5, 6, 1, 7, 2, 0]);
  });
});
