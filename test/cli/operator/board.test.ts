import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { loadPresets } from "../../../src/cli/settings/load-round-presets.js";
import { PACKAGE_ROOT, readPackageFile } from "../../../src/files/package-files.js";
import { scratchFolder } from "../../support/folders.js";

const TSX = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

function board(cwd, line) {
  const program = ["--import", TSX, join(PACKAGE_ROOT, "src/cli/main.ts"), "board", ...line.split(" ")];
  const { status, stdout, stderr } = spawnSync(process.execPath, program, { cwd, encoding: "utf8" });
  return { status, stdout, stderr };
}

describe("asteria-bot board", () => {
  test("generates a board that it then checks and draws, whatever the settings are", () => {
    const folder = folderWith({ ".env": "not a setting" });
    expect(board(folder, "generate --preset sprint --seed a -o a.csv").status).toBe(0);
    expect(board(folder, "generate --preset sprint --seed a").stdout).toBe(readFileSync(join(folder, "a.csv"), "utf8"));
    expect(board(folder, "check a.csv --preset sprint").stdout).toContain("Winnable within the 15 min");
    expect(board(folder, "render a.csv -o a.png --preset sprint").status).toBe(0);
    expect(readFileSync(join(folder, "a.png")).subarray(1, 4).toString()).toBe("PNG");
  });

  test("prints only JSON to standard output, and its warnings beside it", () => {
    const csv = `fuel,x,y,prize_policy,prize_name,prize_amount\n5,1,1\n7,1,1,${"ab".repeat(28)},ab,9\n`;
    const { status, stdout, stderr } = board(folderWith({ "a.csv": csv }), "check a.csv --json");
    expect([status, JSON.parse(stdout)]).toEqual([0, { pellets: 2, fuel: 12, prizes: 1, winnable: true }]);
    expect(stderr).toContain("(1, 1) on lines 2 and 3");
  });

  test("calls a board not winnable when its only route takes too long, and shows that route", () => {
    const folder = folderWith({ "a.csv": "fuel,x,y\n1,10,0\n1,8,0\n1,6,0\n1,4,0\n" });
    expect(board(folder, "check a.csv --preset sprint").stdout.split("\n")).toEqual([
      "4 pellets, 4 fuel, 0 prizes.",
      "Not winnable within the 15 min of the sprint preset.",
      "A ship can win in 20 min, with 11 signatures:",
      "start at (16, 0) → (10, 0) +1 fuel → (8, 0) +1 fuel → (6, 0) +1 fuel → (4, 0) +1 fuel → Asteria.",
      "",
    ]);
  });

  test.each([
    ["check bad.csv --json", 'bad.csv cannot be used as a board.\nThe board has 1 bad row:\nLine 2: x "a" is not'],
    ["check absent.csv", "Could not read absent.csv: no such file or directory."],
    ["check bad.csv --preset marathon", "There is no preset named marathon. Choose from classic, odyssey, sprint."],
    ["render bad.csv -o bad.csv", "The picture's name must end in .png."],
    ["generate -o absent/a.csv", "Could not write absent/a.csv: no such file or directory."],
    ["generate --pellets 10001", "Give a whole number from 1 to 10000."],
    ["generate --preset odyssey --pellets 2", "The odyssey preset needs at least 3 pellets."],
  ])("%s fails, and says why", (line, words) => {
    const { status, stdout, stderr } = board(folderWith({ "bad.csv": "fuel,x,y\n1,a,1" }), line);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain(words);
    expect(stderr).not.toContain("could not start");
  });
});

describe("a preset of one's own", () => {
  const sprint = readPackageFile("data/presets/sprint.json");

  test("takes its file's name", () => {
    expect([...loadPresets(folderWith({ "Friday.json": `\ufeff${sprint}`, "notes.txt": "" })).keys()]).toEqual([
      "friday",
    ]);
  });

  test("is refused by file and field", () => {
    const folder = folderWith({ "friday.json": sprint.replace('"rings"', '"stars"') });
    expect(() => loadPresets(folder)).toThrow(/friday\.json cannot be used.*board\.shape/s);
  });
});
