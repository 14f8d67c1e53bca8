import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { parseManifest } from "../../src/chain/manifest.js";
import { call, startTestBot, type TestBot } from "../support/bot.js";
import { manifestAt, relabelled } from "../support/importing-bot.js";
import { sign } from "../support/rounds.js";

describe("what the live map reads", () => {
  let bot: TestBot;
  const ask = (path: string, headers = {}) => fetch(`${bot.url}${path}`, { headers });
  const read = async (part: string, id = "genesis") => (await call(`${bot.url}/rounds/${id}/${part}`)).body;
  const bytesAt = async (path: string) => Buffer.from(await (await ask(path)).arrayBuffer());
  async function play(line: string) {
    await bot.skip(3600);
    await sign(bot, bot.user("Secret Name"), line);
  }
  beforeAll(async () => {
    bot = await startTestBot({ env: { DEVNET_BLOCK_MS: "600000" } });
  });
  afterAll(() => bot.stop());

  test("a round has a page under the strict policy, and an unknown one gets that page with 404", async () => {
    const mapUrl = bot.game.links.mapOf("genesis");
    const [known, unknown] = [await fetch(mapUrl), await ask("/rounds/nowhere")];
    expect([mapUrl, known.status, unknown.status]).toEqual([`${bot.url}/rounds/genesis`, 200, 404]);
    expect(known.headers.get("content-security-policy")).toMatch(
      /^default-src 'none'; script-src 'self'; style-src 'self';/,
    );
    expect(await unknown.text()).toBe(await known.text());
    for (const part of ["state", "ships", "pellets"]) expect((await read(part, "nowhere")).error.code).toBe("no-round");
  });

  test("there is no replay until a ship has joined", async () => {
    expect(await call(`${bot.url}/api/v1/rounds/genesis/replay.gif`)).toMatchObject({
      status: 404,
      body: { error: { code: "no-replay" } },
    });
  });

  test("a move changes the ships' tag alone and says where it began, until a rollback undoes it", async () => {
    await play("/ship create 10 5");
    const before = await read("state");
    expect(before).toMatchObject({ phase: "running", money: "play", verified: true, shareLovelace: "251500000" });
    await play("/ship move 5 -2");
    const { tags } = await read("state");
    expect(tags.pellets).toBe(before.tags.pellets);
    expect(tags.ships).not.toBe(before.tags.ships);
    expect((await read("ships")).ships).toMatchObject([
      { name: "SHIP0", x: 5, y: -2, fuel: 18, from: { x: 10, y: 5 } },
    ]);

    await play("/ship gather");
    expect((await read("state")).tags.pellets).not.toBe(tags.pellets);
    expect((await read("pellets")).pellets).toContainEqual({ x: 5, y: -2, fuel: 108 });

    await bot.skip(3600);
    const height = async () => (await bot.blockfrost("/blocks/latest")).body.height;
    const start = await height();
    await play("/ship move 0 0");
    expect((await read("ships")).ships[0].from).toEqual({ x: 5, y: -2 });
    await bot.rollback((await height()) - start, true);
    const [ship] = (await read("ships")).ships;
    expect(ship).toMatchObject({ x: 5, y: -2 });
    expect(ship.from).not.toEqual({ x: 5, y: -2 });
  });

  test("a layer is compressed for those who accept it, and not sent again to one who has it", async () => {
    const zipped = await ask("/rounds/genesis/pellets");
    const bare = await ask("/rounds/genesis/pellets", { "accept-encoding": "gzip;q=0, br" });
    expect([zipped, bare].map(({ headers }) => headers.get("content-encoding"))).toEqual(["gzip", null]);
    expect(await zipped.text()).toBe(await bare.text());
    const again = await ask("/rounds/genesis/pellets", { "if-none-match": zipped.headers.get("etag") });
    expect([again.status, await again.text()]).toEqual([304, ""]);
  });

  test("nothing that a stranger can fetch depends on a pilot's chat name, or holds a wallet's address", async () => {
    const round = bot.game.rounds.get("genesis");
    const everything = async () => ({
      ships: await read("ships"),
      board: await bytesAt("/api/v1/rounds/genesis/board.png"),
      replay: await bytesAt("/api/v1/rounds/genesis/replay.gif"),
    });
    const [before, inChat] = [await everything(), await bot.game.pictures.ofBoard(round)];
    expect(inChat.alt).toContain("Secret Name");
    expect(before.replay.toString("latin1", 0, 6)).toBe("GIF89a");
    expect(JSON.stringify([before.ships, await read("state"), await read("pellets")])).not.toMatch(/Secret|addr/);

    bot.game.players.meet({
      platform: "playground",
      userId: "Secret Name",
      displayName: "Renamed",
      channelId: "general",
    });
    expect((await bot.game.pictures.ofBoard(round)).png.equals(inChat.png)).toBe(false);
    const after = await everything();
    expect([after.board.equals(before.board), after.replay.equals(before.replay)]).toEqual([true, true]);
  });

  test("a round on other scripts is marked unverified", async () => {
    bot.game.rounds.put("foreign", parseManifest(JSON.stringify(relabelled(await manifestAt(bot)))));
    await bot.game.chainSync.sync();
    expect(await read("state", "foreign")).toMatchObject({ verified: false, phase: "running" });
  });

  test("a view that has not been read for an hour says how old it is, and asking does not read the chain", async () => {
    expect(await read("state")).not.toHaveProperty("staleMs");
    const now = performance.now.bind(performance);
    vi.spyOn(performance, "now").mockImplementation(() => now() + 3_600_000);
    for (const part of ["state", "ships", "pellets"]) await read(part);
    expect((await read("state")).staleMs).toBeGreaterThanOrEqual(3_600_000);
  });
});
