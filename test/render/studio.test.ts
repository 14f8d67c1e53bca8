import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, describe, expect, it } from "vitest";
import { renderBoard } from "../../src/render/board.js";
import { Desk } from "../../src/render/studio/desk.js";
import { packHistory } from "../../src/render/studio/packed-history.js";
import { packScene } from "../../src/render/studio/packed-scene.js";
import { defaultStudio, Studio } from "../../src/render/studio/studio.js";
import { race } from "./histories.js";
import { AWKWARD, EMPTY, FIRST_GAME, ship } from "./scenes.js";

const BUILT = new URL("../../dist/src/render/studio/", import.meta.url);
const scene = packScene(EMPTY);
const history = race({ ...EMPTY, ships: [ship(0, 10, 0, 9)] }, 1, 9);
const folder = mkdtempSync(join(tmpdir(), "studio-"));
afterAll(() => rmSync(folder, { recursive: true }));

const built = (options = {}) => new Studio({ program: fileURLToPath(new URL("main.js", BUILT)), ...options });

function running(source: string, options = {}): Studio {
  const program = join(folder, "program.mjs");
  writeFileSync(program, source);
  return new Studio({ program, ...options });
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
    const [there, here] = [await defaultStudio().picture(packScene(AWKWARD), "asked"), await renderBoard(AWKWARD)];
    expect([there.png.equals(here.png), there.alt]).toEqual([true, here.alt]);
  });

  it("says why a picture failed, and goes on to the next", async () => {
    const studio = defaultStudio();
    const [broken, next] = [studio.picture({ ...scene, names: "[" }, "asked"), studio.picture(scene, "asked")];
    await expect(broken).rejects.toThrow(/^The picture could not be drawn: SyntaxError/);
    expect((await next).alt).toContain("0 ships");
  });

  it("starts with the first order, refuses one too many, and loses none when it is killed", async () => {
    const studio = built({ mostWaiting: 2 });
    expect(studio.pid).toBeUndefined();
    const orders = (["post", "post", "asked"] as const).map((lane) => studio.picture(scene, lane));
    await expect(studio.picture(scene, "post")).rejects.toThrow("2 pictures are waiting to be drawn already");
    const killed = studio.pid;
    process.kill(killed, "SIGKILL");
    for (const { png } of await Promise.all(orders)) expect(png.toString("latin1", 1, 4)).toBe("PNG");

    // Ctrl-C reaches both processes.
    const { pid } = studio;
    process.kill(pid, "SIGINT");
    await studio.picture(scene, "post");
    expect([studio.pid, pid === killed]).toEqual([pid, false]);
    studio.restart();
  });

  it("is ended once it holds too much memory, but not before it has done some work", async () => {
    const studio = built({ mostResidentBytes: 1, leastDeliveries: 2 });
    await studio.picture(scene, "asked");
    const { pid } = studio;
    expect(isAlive(pid)).toBe(true);
    expect((await studio.picture(scene, "asked")).alt).toContain("0 ships");
    await expect.poll(() => isAlive(pid)).toBe(false);
  });

  it.each([
    ["crashes", "process.exit(7);", {}, "exit code 7"],
    ["hangs", "setInterval(() => {}, 1000);", { patienceMs: 50 }, "it did not answer"],
  ])("is given up on when it %s every time", async (_, source, options, cause) => {
    const studio = running(source, options);
    await expect(studio.picture(scene, "asked")).rejects.toThrow(`draws pictures failed 2 times: ${cause}.`);
    expect(studio.pid).toBeUndefined();
  });

  it("keeps the built program alive while it draws, and no longer", async () => {
    const script = `
      const at = (file) => import(new URL(file, "${BUILT}"));
      const [{ Studio }, { packScene }, { rehearsal }] = await Promise.all(["studio.js", "packed-scene.js", "rehearsal.js"].map(at));
      console.log((await new Studio().picture(packScene(rehearsal("action")), "asked")).alt);`;
    // This also waits for the drawing process, which shares the program's stderr.
    const { stdout, stderr } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script]);
    expect([stdout, stderr]).toEqual([expect.stringMatching(/^Map of Rehearsal/), ""]);
  });
});

describe("its desk", () => {
  it("serves people first, a post after every four, and both before a replay that is under way", async () => {
    const replay = await packHistory(history);
    const delivered: number[] = [];
    const desk = new Desk(({ id, ...rest }) => delivered.push("drawing" in rest ? id : -1));
    desk.take({ id: 0, lane: "replay", history: replay });
    for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    for (const id of [1, 2]) desk.take({ id, lane: "post", scene });
    for (const id of [3, 4, 5, 6, 7]) desk.take({ id, lane: "asked", scene: packScene(FIRST_GAME.create) });
    await expect.poll(() => delivered).toEqual([3, 4, 5, 6, 1, 7, 2, 0]);
  });
});
