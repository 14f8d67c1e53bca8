import { existsSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { call, linkIn, PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";
import { adaAfter, csv, lockedOutputs, practiceAda, roundIds, sign, skipTo } from "../support/rounds.js";
import { signingSteps, TestWallet } from "../support/wallet.js";

const SHARED_BOARD = new URL("../../../shared/data/asteria-pellets.csv", import.meta.url);
let bot: TestBot;

beforeAll(async () => {
  bot = await startTestBot();
});
afterAll(async () => {
  await bot.stop();
  expect(bot.log.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
});

describe("/round create", () => {
  const say = (options: string, file?) => bot.moderator("mo", "previews").say(`/round create ${options}`, file);

  test("shows the board, a way to win and the cost, and puts nothing on the chain", async () => {
    const offer = await say("name:Look preset:sprint pot:100 starts:10m lasts:2h entry:open");
    expect(offer.text).toMatch(/^Open the round Look\nStarts in (10 min|9 min 5\d s): .*\nLasts 2 h/);
    expect(offer.text).toMatch(/A ship can win in .*\nstart at \(.*\+\d+ fuel → Asteria/);
    expect(offer.text).toMatch(/• Pot: 100 ADA.*\n• Deposit: about .*close the round\n• Network fee: about/);
    expect(offer).toMatchObject({ private: true, imageAlt: expect.stringContaining("100 ADA") });
    expect(await roundIds(bot)).toEqual(["genesis"]);
  });

  test.each([
    "name:Friday Night pot:7.5 lasts:90m seed:a",
    '"Friday Night" pot=7,5 lasts=1h30m seed=a',
    "Friday Night, Pot: 7.5 ada, Lasts: 1.5 hours, Seed: a",
    'seed:a lasts:"90 min" pot:₳７.５ name:“Friday  Night”',
    "\u2014name Friday Night \u2014pot 7.5 --lasts 90m --seed a",
  ])("reads %j as the clean form", async (options) => {
    const { text } = await say(options);
    expect(text).toMatch(/^Open the round Friday Night\n.*\nLasts 1 h 30 min/);
    expect(text).toContain("Pot: 7.5 ADA");
  });

  test("overrides each rule by itself, and the round's manifest has them", async () => {
    await sign(
      bot,
      bot.moderator("mo", "overrides"),
      "/round create name:Odd fee:0.5 share:25% distance:7 tank:9 fuel:8 burn:2 speed:5s",
    );
    expect((await bot.round("odd")).rules).toEqual({
      entryFeeLovelace: "500000",
      minePercent: 25,
      leastDistance: 7,
      tankFuel: 9,
      startingFuel: 8,
      fuelPerStep: 2,
      speed: { steps: 1, ms: 5000 },
    });
  });

  test.each([
    ["", "name is missing."],
    ["name:A pot:1", "pot goes from 5 ADA to 10,000,000 ADA."],
    ["name:A lasts:2", "lasts must be a length of time with its unit"],
    ["name:A starts:18:00", "starts must be a wait such as 10m"],
    ["name:A starts:2020-01-01 10:00 UTC", "That start lies in the past."],
    ["name:A starts:31d", "A round must start within 30 days."],
    ["name:A entry:closed", "entry must be one of open, tournament, and closed is not."],
    ["name:A preset:marathon", "There is no preset marathon. Choose from classic, odyssey, sprint."],
    ["name:A prize:5", "This command has no option prize."],
    ["name:A tank:5 fuel:6", "The starting fuel of 6 does not fit a tank of 5."],
    ["name:A preset:odyssey lasts:1h", "The quickest win takes"],
    ["name:A distance:500 pellets:1", "No ship could reach Asteria"],
    [`name:${"x".repeat(41)}`, "name has at most 40 characters."],
  ])("refuses %j, naming the cause", async (options, cause) => {
    const reply = await say(options);
    expect(reply.text).toContain(cause);
    expect(reply.buttons.filter(({ label }) => label !== "Help" && label !== "List rounds")).toEqual([]);
  });

  test("asks about a pot of 1,500 with a button for each reading, unless a button would lose the attached board", async () => {
    const question = await say("name:Big one pot:1,500");
    expect(question.text).toBe("Is 1,500 in the thousands, or a fraction?");
    expect((await bot.moderator("mo", "previews").press(question, "1500 ADA")).text).toMatch(
      /Big one\n.*Pot: 1,500 ADA/s,
    );
    const withFile = await say("name:A pot:1,500", csv("5,1,1"));
    expect(withFile.text).toContain("Write pot with no separator");
    expect(withFile.buttons.map(({ label }) => label)).toEqual(["Help"]);
  });

  test("names a bad row of an attached board, and reports repeated cells", async () => {
    expect((await say("name:A", csv("5,1,1", "lots,2,2"))).text).toMatch(/Line 3.*lots/i);
    expect((await say("name:A", csv("5,1,1", "6,1,1"))).text).toContain("1 cell is repeated: (1, 1) on lines 2 and 3");
    expect((await say("name:A seed:1", csv("5,1,1"))).text).toContain("not both");
  });

  test("a new preview of one name replaces the last, whose button then does nothing", async () => {
    const [first] = [await say("name:Draft pot:10"), await say("name:Draft pot:20")];
    expect((await bot.moderator("mo", "previews").press(first, PRACTICE_BUTTON)).text).toContain("expired");
  });
});

describe("a deployment", () => {
  test.each(["open", "tournament"])(
    "of an %s round costs what the preview said, and closing returns all but the fees",
    async (entry) => {
      const mo = bot.moderator(`mo-${entry}`, entry);
      const { text } = await sign(
        bot,
        mo,
        `/round create name:${entry} pot:100 pellets:30 starts:5m lasts:10m entry:${entry}`,
      );
      const afterOpening = await practiceAda(mo);
      expect(Math.abs(10_000 - afterOpening - adaAfter(text, "You pay"))).toBeLessThan(1);
      expect((await mo.say("/round close")).text).toMatch(/^The round ends in 1\d min.*nobody close it before that/);

      await skipTo(bot, entry, "endMs");
      const closing = (await sign(bot, mo, "/round close")).text;
      const afterClosing = await practiceAda(mo);
      expect(Math.abs(afterClosing - afterOpening - adaAfter(closing, "You receive"))).toBeLessThan(0.5);
      expect(
        Math.abs(10_000 - afterClosing - adaAfter(text, "Network fee") - adaAfter(closing, "Network fee")),
      ).toBeLessThan(0.5);
      expect(await lockedOutputs(bot, entry)).toEqual({ pot: 0, pellets: 0, vault: 0 });
      expect((await mo.say("/round close")).text).toContain("nothing to close");
    },
  );

  async function halfDeployed(name: string) {
    const [mo, wallet] = [bot.moderator(name, name), new TestWallet(`${bot.playgroundUrl}/blockfrost`)];
    await bot.fund(wallet.address, 500_000_000n);
    const rows = Array.from({ length: 90 }, (_, index) => `5,${index % 45},3`);
    const steps = signingSteps(linkIn(await mo.say(`/round create name:${name} pot:100`, csv(...rows))), wallet);
    expect((await steps.state()).progress).toEqual({ sent: 0, total: 4 });
    await steps.sign();
    expect((await steps.sign()).body).toMatchObject({ state: "open", progress: { sent: 2, total: 4 } });
    await bot.skip(0);
    return { mo, wallet, steps };
  }

  async function signAll(steps) {
    while ((await steps.state()).state === "open") expect((await steps.sign()).status).toBe(200);
    await bot.skip(0);
  }

  test("that was interrupted resumes from another link, and a transaction built on both is paid once", async () => {
    const { mo, wallet, steps } = await halfDeployed("paused");
    expect(await roundIds(bot)).not.toContain("paused");
    const again = await mo.say("/round create name:paused pot:100");
    expect(again.text).toContain("half deployed");

    const stale = (await steps.build()).body;
    const resumed = signingSteps(linkIn(await mo.press(again, "Resume paused")), wallet);
    await signAll(resumed);
    expect((await steps.submit(stale)).body.error.code).toBe("stale-build");
    expect(await steps.state()).toMatchObject({ state: "done", progress: { sent: 4, total: 4 } });
    expect(await bot.round("paused")).toMatchObject({ potLovelace: "100000000", pellets: { length: 90 } });
  });

  test("that was abandoned is reclaimed at once, by its creator's wallet alone, and never cost the pot", async () => {
    const { mo, wallet, steps } = await halfDeployed("dropped");
    expect(await wallet.balance()).toBeGreaterThan(400_000_000n);
    const offer = await mo.say("/round close");
    expect((await mo.press(offer, PRACTICE_BUTTON)).text).toMatch(/^Only the wallet that created this round/);

    await signAll(signingSteps(linkIn(offer), wallet));
    expect(await lockedOutputs(bot, "dropped")).toEqual({ pot: 0, pellets: 0, vault: 0 });
    expect(await wallet.balance()).toBeGreaterThan(493_000_000n);
    expect((await steps.build()).body.error.code).toBe("round-closed");
  });

  test("does not begin with a wallet that could not finish it, nor after its start", async () => {
    const wallet = new TestWallet(`${bot.playgroundUrl}/blockfrost`);
    await bot.fund(wallet.address, 120_000_000n);
    const steps = signingSteps(
      linkIn(await bot.moderator("poor", "poor").say("/round create name:Poor pot:100 starts:5m")),
      wallet,
    );
    expect((await steps.build()).body.error.code).toBe("too-little-ada");
    await bot.skip(300);
    expect(await steps.state()).toMatchObject({ state: "failed", status: expect.stringContaining("Nothing was paid") });
  });

  test.skipIf(!existsSync(SHARED_BOARD))(
    "of 849 pellets has play tokens for its prizes (needs asteria-pellets.csv)",
    async () => {
      const mo = bot.moderator("big", "big");
      const { text } = await sign(bot, mo, "/round create name:Big pot:100 starts:1h", readFileSync(SHARED_BOARD));
      expect(text).toContain("849 pellets with 380,479 fuel, and 79 with a prize");
      const { pellets } = (await call(`${bot.url}/api/v1/rounds/big`)).body;
      const fuel = pellets.reduce((total, pellet) => total + pellet.fuel, 0);
      expect([pellets.length, fuel, pellets.filter(({ prizes }) => prizes.length > 0).length]).toEqual([
        849, 380_479, 79,
      ]);
      expect(Math.abs(10_000 - (await practiceAda(mo)) - adaAfter(text, "You pay"))).toBeLessThan(30);
    },
  );
});
