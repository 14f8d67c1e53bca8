import { afterEach, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../../support/bot.js";
import { type DiscordServer, type DiscordUser, startDiscordServer } from "../../support/discord/server.js";
import { MANAGE_SERVER } from "../../support/discord/user.js";
import { eventually, pngSize } from "../../support/local-api.js";

test("a wrong token stops the start with the name of the setting, and not its value", async () => {
  const discord = await startDiscordServer();
  onTestFinished(discord.close);
  const error = await startTestBot({ env: { ...discord.env, DISCORD_TOKEN: "mistyped-token" } }).catch((e) => e);
  expect(error.message).toContain("refused DISCORD_TOKEN");
  expect(error.message).not.toContain("mistyped-token");
});

describe("on Discord", () => {
  let discord: DiscordServer;
  let bot: TestBot;
  let ada: DiscordUser;
  let channel: string;

  beforeEach(async () => {
    discord = await startDiscordServer();
    bot = await startTestBot({ env: discord.env });
    ada = discord.addUser("Ada");
    channel = discord.addChannel();
  });

  afterEach(async () => {
    await bot.stop();
    await discord.close();
    expect(discord.violations).toEqual([]);
    // "[secret]" would mean that only the log's own scrubber had stopped a leak.
    expect(bot.log.join("")).not.toMatch(/\/sign\/|token-for-tests|interaction-token|\[secret\]/);
  });

  /** Runs a command, signs it, and gives the confirmation that everyone sees. */
  async function play(user, path, options = {}, where = channel) {
    const before = discord.messages(where).length;
    const reply = await user.press(await user.run(where, path, options), PRACTICE_BUTTON);
    expect(reply.text).toMatch(/^Signed and sent/);
    const confirmation = await eventually(() => discord.messages(where)[before]);
    await bot.skip(1000);
    return confirmation;
  }

  test("a player wins half the pot, and the channel sees each action with a picture and no signing link", async () => {
    await play(ada, "ship create", { x: 10, y: 5 });
    expect((await bot.round()).potLovelace).toBe("503000000");
    await play(ada, "ship move", { x: 5, y: -2 });
    await play(ada, "ship gather");
    await play(ada, "ship move", { x: 0, y: 0 });
    await play(ada, "ship mine");
    expect((await bot.round()).potLovelace).toBe("251500000");

    const seenByBob = discord.addUser("Bob").reads(channel);
    expect(seenByBob.map(({ text }) => text)).toEqual([
      expect.stringMatching(/Ada.*joined at \(10, 5\).*503 ADA/s),
      expect.stringMatching(/Ada.*moved from \(10, 5\) to \(5, -2\)/),
      expect.stringMatching(/Ada.*gathered 12 fuel/),
      expect.stringMatching(/Ada.*moved from \(5, -2\) to .*\(0, 0\)/),
      expect.stringMatching(/Ada.*won 251\.5 ADA/),
    ]);
    for (const { image } of seenByBob) {
      expect(pngSize(image.png).width).toBeGreaterThan(100);
      expect(image.alt).toMatch(/\w/);
    }
    expect(JSON.stringify(seenByBob.map(({ text, buttons }) => [text, buttons]))).not.toContain("/sign/");
  });

  test("the asker alone gets a signing link, and it is live", async () => {
    const { buttons } = await ada.run(channel, "ship create");
    const { url } = buttons.find((button) => button.url);
    expect(url).toContain(`${bot.url}/sign/`);
    expect((await fetch(`${url}/state`)).status).toBe(200);
    expect(discord.messages(channel)).toEqual([]);
  });

  test("another user cannot sign with my button, even knowing its id", async () => {
    const offer = await ada.run(channel, "ship create", { x: 10, y: 5 });
    const { id } = offer.buttons.find(({ label }) => label === PRACTICE_BUTTON);
    const bob = discord.addUser("Bob");
    expect(await bob.pressId(offer, id)).toMatchObject({
      text: expect.stringContaining("someone else's"),
      onlyFor: bob.id,
    });
    expect((await ada.press(offer, PRACTICE_BUTTON)).text).toMatch(/^Signed and sent/);
  });

  test.each(["@everyone <b>", "<@123> **x** https://a.b"])(
    "a player nicknamed %s is announced as typed and pings nobody",
    async (nickname) => {
      const { text, styles, pings, previews } = await play(discord.addUser("Eve", { nickname }), "ship create");
      expect(text).toContain(`${nickname} (SHIP0)`);
      expect({ styles, pings, previews }).toEqual({
        styles: [{ kind: "bold", text: "503 ADA" }],
        pings: [],
        previews: [],
      });
    },
  );

  test("the board is public, and the answer to its button is for the presser alone", async () => {
    const board = await ada.run(channel, "board");
    await discord.addUser("Bob").press(board, "My ship");
    expect(ada.reads(channel)).toEqual([board]);
    expect(discord.messages(channel)).toMatchObject([{ image: { alt: expect.any(String) } }]);
  });

  test("a public command that is refused leaves nothing in the channel", async () => {
    await ada.run(channel, "help");
    // Setting the bot's clock back uses up her allowance of commands.
    bot.passTime(-3_600_000);
    expect((await ada.run(channel, "board")).text).toContain("a lot of commands");
    expect(discord.messages(channel)).toEqual([]);
  });

  test("a player can play in direct messages", async () => {
    expect((await play(ada, "ship create", { x: 10, y: 5 }, ada.dm)).text).toContain("Ada (SHIP0)");
  });

  test("every command is deferred before it is answered, and answered", async () => {
    const paths = discord.commands().flatMap(({ name, options }) => {
      const subcommands = options.filter(({ type }) => type === 1);
      const leaves = subcommands.map((sub) => ({ path: `${name} ${sub.name}`, options: sub.options }));
      return leaves.length > 0 ? leaves : [{ path: name, options }];
    });
    expect(paths.map(({ path }) => path)).toEqual(expect.arrayContaining(["ship move", "wallet show", "help"]));
    const mo = discord.addUser("Mo", { permissions: MANAGE_SERVER });
    for (const { path, options } of paths) {
      const before = discord.requests.length;
      const required = options
        .filter((option) => option.required)
        .map(({ name, type, choices, min_value = 1 }) => [name, type === 6 ? mo : (choices?.[0].value ?? min_value)]);
      expect((await mo.run(channel, path, Object.fromEntries(required))).text, path).not.toContain("went wrong");
      // The post of an earlier command may come in between.
      const first = discord.requests.slice(before).find(({ line }) => !line.startsWith("POST /channels/"));
      expect(first, path).toMatchObject({
        line: expect.stringMatching(/callback$/),
        body: { type: 5 },
      });
    }
  });

  test("an answer that Discord refuses is logged without its link, and the next command is served", async () => {
    discord.failNext(/^PATCH/, 400, {
      code: 200000,
      message: "Blocked: http://127.0.0.1/sign/abcdefghijklmnopqrstuvwx",
    });
    ada.send(channel, "ship create");
    await expect.poll(() => bot.log.join("")).toContain("Could not answer on Discord");
    expect((await ada.run(channel, "help")).text).toContain("/ship create");
  });

  test("a confirmation that meets a rate limit arrives later, once", async () => {
    discord.failNext(/^POST \/channels/, 429, {
      message: "You are being rate limited.",
      retry_after: 1,
      global: false,
    });
    await play(ada, "ship create");
    expect(discord.messages(channel)).toHaveLength(1);
  });
});
