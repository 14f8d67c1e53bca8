import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { STOP_REASONS } from "../../src/game/autopilot-limits-and-legs.js";
import { AUTOPILOT_REFUSALS } from "../../src/game/refusal.js";
import { plain } from "../../src/text/formatted-text.js";
import { routeStopped } from "../../src/words/autopilot-refusals.js";
import { explain } from "../../src/words/refusals.js";
import { buttonId, call, linkIn, PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";
import { startDiscordServer } from "../support/discord/server.js";
import { manifestAt, startImportingBot } from "../support/importing-bot.js";
import { eventually } from "../support/local-api.js";
import { adaAfter, csv, sign, skipTo } from "../support/rounds.js";
import { startTelegramServer } from "../support/telegram/server.js";
import { signingSteps, TestWallet } from "../support/wallet.js";

const ADA = 1_000_000n;
const FLY = "Fly this route";

let bot: TestBot;
let discord: Awaited<ReturnType<typeof startDiscordServer>>;
let telegram: Awaited<ReturnType<typeof startTelegramServer>>;

beforeAll(async () => {
  [discord, telegram] = await Promise.all([startDiscordServer(), startTelegramServer()]);
  bot = await startTestBot({ env: { ...discord.env, ...telegram.env, DEVNET_BLOCK_MS: "10000" } });
});
afterAll(async () => {
  await bot.stop();
  await Promise.all([discord.close(), telegram.close()]);
  expect([...discord.violations, ...telegram.violations]).toEqual([]);
  expect(bot.log.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
});

const labelsOf = ({ buttons }) => buttons.map(({ label }) => label);
const shipsIn = async (round: string) => (await bot.round(round)).ships;
const hasLink = ({ buttons }) => buttons.some(({ url }) => url?.includes("/sign/"));

/** Makes a block, after skipping whatever a route has to wait for. */
async function runChain() {
  const waitMs = bot.game.autopilot.nextMs() - bot.game.clock.tipMs;
  await bot.skip(Number.isFinite(waitMs) ? Math.ceil(waitMs / 1000) : 0);
  // The bot would poll by itself only when the next block is due.
  await bot.game.autopilot.advance();
}

/** Lets the chain run until the channel has such a post. */
async function flyUntil(channel: string, news: RegExp) {
  const find = async () => (await bot.messages(channel)).findLast(({ text }) => news.test(text));
  await expect.poll(async () => (await find()) ?? void (await runChain())).toBeDefined();
  return find();
}

/** A running round in a channel of its name. From (8, 0) the fuel lasts only to the pellet at (4, 0). */
async function smallRound(name: string, board = csv("4,4,0")) {
  const line = `/round create name:${name} pot:100 fee:0 starts:1m lasts:2h distance:8 tank:4 fuel:4 speed:30s`;
  await sign(bot, bot.moderator("mo", name), line, board);
  await skipTo(bot, name, "startMs");
  return (player: string) => bot.user(player, name);
}

test("a sprint is won with exactly one signature, and the winnings arrive at the player's address", async () => {
  await sign(bot, bot.moderator("mo", "dash"), "/round create name:Dash preset:sprint seed:1");
  const [ada, wallet] = [bot.user("Ada", "dash"), new TestWallet(`${bot.playgroundUrl}/blockfrost`)];
  await bot.fund(wallet.address, 20n * ADA);

  const offer = await ada.press(await ada.say("/ship create"), "With autopilot");
  const page = signingSteps(linkIn(offer), wallet);
  for (const told of [offer.text, (await page.state()).details.join("\n")]) {
    expect(told).toMatch(/can move, gather and mine with this one ship until .* UTC/);
    expect(told).toContain("It can do nothing else.");
    expect(told).toContain("your budget of 5 ADA, at most 0.8 ADA for each transaction");
    expect(told).toContain(
      "If the bot's key were stolen, the thief could waste your fuel and this budget, but never take anything.",
    );
  }
  expect((await page.sign()).status).toBe(200);

  const route = await ada.press(await flyUntil("dash", /^🤖 Autopilot is on for Ada/), "Plan a route");
  const started = await ada.press(route, FLY);
  expect(started.text).toMatch(/^Autopilot is flying SHIP0 to Asteria, to mine: [4-9] actions to go\.\nNext: /);
  await ada.press(started, /^Skip ahead/);
  expect((await flyUntil("dash", /^🏆/)).text).toContain("Ada (SHIP0) mined Asteria and won 26 ADA");

  const sent = (await bot.blockfrost(`/addresses/${bot.game.rounds.get("dash").layout.cockpitAddress}/transactions`))
    .body;
  const txs = await Promise.all(sent.map(async ({ tx_hash }) => (await bot.blockfrost(`/txs/${tx_hash}`)).body));
  const feesLovelace = txs.reduce((total, { fees }) => total + BigInt(fees), 0n);
  expect(txs).toHaveLength(1 + Number(/(\d+) actions to go/.exec(started.text)[1]));
  // The entry fee is 2 ADA, and every deposit and the rest of the budget are back.
  expect(await wallet.balance()).toBe(20n * ADA - 2n * ADA + 26n * ADA - feesLovelace);
});

describe("with autopilot on", () => {
  let player: (name: string) => ReturnType<TestBot["user"]>;
  let ann: ReturnType<TestBot["user"]>;

  beforeAll(async () => {
    const board = Buffer.from(`fuel,x,y,prize_policy,prize_name,prize_amount\n9,4,0,${"ab".repeat(28)},47454d,3`);
    player = await smallRound("solo", board);
    ann = player("Ann");
    await sign(bot, ann, "/autopilot on 3,5 cap:1 lasts:1 hour x:8 y:0");
  });

  test("the status has the budget, the cap and the expiry", async () => {
    expect((await ann.say("/autopilot status")).text).toMatch(
      /^🤖 Autopilot is on for SHIP0\.\n• Budget: 3.5 ADA left, at most 1 ADA a transaction\n• Expires in (1 h|59 min)/,
    );
    expect((await ann.say("/ship status")).text).toContain("Autopilot is on for SHIP0. Its budget has 3.5 ADA left.");
  });

  test("a move waits for the ship, and can be called off", async () => {
    const waiting = await ann.say("/ship move 4 0");
    expect(waiting.text).toMatch(
      /^Next: Move SHIP0 to \(4, 0\)\. The bot sends it when the ship is ready, in \d+ s\.$/,
    );
    expect((await ann.say("/ship next")).text).toMatch(/^The bot is flying this ship already/);
    expect((await player("Eve").press(waiting, "Call it off")).text).toContain("someone else's");
    expect((await ann.press(waiting, "Call it off")).text).toBe(
      "The flight of SHIP0 is called off. Autopilot stays on.",
    );
    expect((await ann.say("/autopilot stop")).text).toBe("SHIP0 has no flight to call off.");
    await bot.skip(60);
    await bot.skip(0);
    expect(await shipsIn("solo")).toMatchObject([{ x: 8, fuel: 4 }]);
  });

  test("a move or a route that strands the ship is asked about first, and nobody else can fly it", async () => {
    const question = await ann.say("/ship move 9 0");
    expect(question.text).toMatch(/Careful: that strands the ship.*\nNothing was sent\./);
    expect(labelsOf(question)).toEqual(["Fly there anyway"]);
    const detour = await ann.say("/ship route 9 0");
    expect(detour.text).toContain("Careful: that strands the ship");

    const eve = player("Eve");
    await sign(bot, eve, "/ship create 0 8");
    for (const [message, label] of [
      [question, "Fly there anyway"],
      [detour, `${FLY} anyway`],
    ]) {
      expect((await eve.press(message, label)).text).toContain("someone else's");
    }
    for (const line of [
      "ship move 4 0",
      "ship next",
      "ship route",
      "autopilot on",
      "autopilot stop",
      "autopilot off",
    ]) {
      expect((await eve.say(`/${line} ship:SHIP0`)).text).toBe("You do not fly SHIP0. You have SHIP1.");
    }
    // This button is anybody's, and means the presser's own ship.
    expect((await eve.press(await flyUntil("solo", /^🤖/), "Next action")).text).not.toContain("SHIP0");
    await bot.skip(0);
    expect((await shipsIn("solo")).find(({ name }) => name === "SHIP0")).toMatchObject({ x: 8, fuel: 4 });
  });

  test("an action goes straight to the chain, a route that has changed is shown and not flown, and a prize stays in the cockpit", async () => {
    const route = await ann.say("/ship route");
    const moved = await ann.say("/ship next");
    expect(moved.text).toMatch(/^Sent: Move SHIP0 to \(4, 0\)\..*\nThe budget pays its fee of 0\.\d+ ADA\.$/);
    expect(hasLink(moved)).toBe(false);
    await flyUntil("solo", /moved from \(8, 0\)/);
    expect((await ann.press(route, FLY)).text).toMatch(/^⚠️ The route has changed.*\nRoute for SHIP0 from \(4, 0\)/);
    expect((await ann.say("/autopilot status")).text).toContain("No flight is under way.");

    expect((await ann.say("/ship gather")).text).toContain("The prize stays in the cockpit");
    await flyUntil("solo", /gathered 4 fuel/);
    expect((await ann.say("/autopilot status")).text).toContain("• Prizes: 3 GEM, kept until you mine");
    expect((await ann.say("/history")).text).toMatch(
      /1\. Gather 4 fuel with SHIP0 by autopilot, .* The budget paid its fee/,
    );
  });

  test("a moderator's switch binds this bot, and signing by hand says that it ends autopilot", async () => {
    const mo = bot.moderator("mo", "solo");
    expect((await ann.say("/round autopilot off")).text).toMatch(/^That command is for moderators/);
    expect((await bot.moderator("far", "far").say("/round autopilot off round:solo")).text).toContain(
      "not this community's",
    );
    expect((await mo.say("/round autopilot off")).text).toContain("That binds only this bot.");
    const why = "A moderator has switched this bot's autopilot off for this round.";
    await mo.say("/round announce");
    expect((await flyUntil("solo", /^📣/)).text).toContain(why);
    for (const line of ["/rules", "/autopilot on", "/autopilot status"])
      expect((await ann.say(line)).text).toContain(why);
    expect(labelsOf(await player("Newcomer").say("/ship create"))).not.toContain("With autopilot");

    const refusal = await ann.say("/ship move 0 0");
    expect(refusal.text).toContain(why);
    const offer = await ann.press(refusal, "Sign by hand");
    expect(offer.text).toMatch(/^Move SHIP0 to Asteria \(0, 0\)\n⚠️ Signing this ends autopilot for SHIP0\..* 3 GEM\./);
    expect((await mo.say("/round autopilot on")).text).toMatch(/^Autopilot is allowed in solo\./);
  });

  test("an expired autopilot is extended on the same cap, and a move that the pilot insists on is flown", async () => {
    await bot.skip(3600);
    const refusal = await ann.say("/ship move 0 0");
    expect(refusal.text).toMatch(/^The autopilot of SHIP0 has expired\./);
    const offer = await ann.press(refusal, "Extend autopilot");
    expect(offer.text).toMatch(/This replaces the ship's autopilot.*budget of 5 ADA, at most 1 ADA/s);
    await ann.press(offer, PRACTICE_BUTTON);
    await bot.skip(0);

    await ann.press(await ann.say("/ship move 7 0"), "Fly there anyway");
    await flyUntil("solo", /to \(7, 0\)/);
  });

  test("after the end the results remind of the cockpit, and turning autopilot off returns the budget", async () => {
    const budgetAda = adaAfter((await ann.say("/autopilot status")).text, "Budget");
    await skipTo(bot, "solo", "endMs");
    const results = await flyUntil("solo", /^🎬/);
    expect(results.text).toContain("1 cockpit still holds its budget and any prizes.");
    expect((await player("Eve").press(results, "Turn off autopilot")).text).toBe("Autopilot is not on for SHIP1.");

    const offer = await ann.press(results, "Turn off autopilot");
    expect(adaAfter(offer.text, "Unused budget returned")).toBe(budgetAda);
    await ann.press(offer, PRACTICE_BUTTON);
    await flyUntil("solo", /^🕹️ Autopilot is off for Ann \(SHIP0\)/);
    const { cockpitAddress } = bot.game.rounds.get("solo").layout;
    expect((await bot.blockfrost(`/addresses/${cockpitAddress}/utxos`)).body).toEqual([]);
  });
});

test("a route warns of a short budget and an early expiry, and a route that runs out stops and asks", async () => {
  const bo = (await smallRound("lean"))("Bo");
  await sign(bot, bo, "/ship create 8 0");
  expect(labelsOf(await bo.say("/ship route"))).toEqual([
    "Fly to (4, 0)",
    "Plan again",
    "Turn on autopilot",
    "Live map",
  ]);
  await sign(bot, bo, "/autopilot on 1 lasts:10m");
  await bot.skip(590);
  expect((await bo.say("/ship route")).text).toMatch(
    /will not cover that\..*\n⚠️ Autopilot expires .* before the last action/,
  );

  await sign(bot, bo, "/autopilot on 1");
  const route = await bo.say("/ship route");
  expect(route.text).toMatch(/flies it in 4 transactions with no signature.*will not cover that\.[^\n]*$/s);
  await bo.press(route, FLY);
  const stopped = await flyUntil("lean", /^🛑/);
  expect(stopped.text).toBe(
    "🛑 Bo: autopilot has stopped flying SHIP0. The autopilot budget of SHIP0 is too low for the next network fee. What now?",
  );
  expect(labelsOf(stopped)).toEqual(["Top up", "New route", "Sign by hand", "Autopilot"]);
  expect((await bot.user("Eve", "lean").press(stopped, "Top up")).text).toContain("someone else's");
  expect(labelsOf(await bo.say("/ship next"))).toEqual(["Top up", "Sign by hand", "Autopilot"]);
  expect((await bo.press(stopped, "Sign by hand")).text).toContain("Signing this ends autopilot for SHIP0.");

  await bo.press(await bo.press(stopped, "Top up"), PRACTICE_BUTTON);
  await bot.skip(0);
  await bo.press(await bo.press(stopped, "New route"), FLY);
  await flyUntil("lean", /to Asteria/);
  expect((await bo.say("/ship quit")).text).toContain("The ship's flight is called off, so that you can sign.");
});

test("a top-up is titled as one, says first that the route stops, and its confirmation flies on to the same goal", async () => {
  const di = (await smallRound("refill"))("Di");
  await sign(bot, di, "/autopilot on x:8 y:0");
  await di.press(await di.say("/ship route 4 0"), FLY);

  const offer = await di.say("/autopilot on 8");
  const { title, details } = await signingSteps(
    linkIn(offer),
    new TestWallet(`${bot.playgroundUrl}/blockfrost`),
  ).state();
  for (const told of [offer.text, [title, ...details].join("\n")])
    expect(told).toMatch(/^Top up autopilot for SHIP0\n⚠️ The ship's flight has stopped for this top-up\./);
  expect(offer.text).not.toContain("called off");
  await di.press(offer, PRACTICE_BUTTON);

  const done = await flyUntil("refill", /^🤖 Autopilot is topped up for Di \(SHIP0\)\. The ship waits/);
  expect((await di.say("/autopilot on 9")).text).toMatch(/^Top up autopilot for SHIP0\nThis replaces/);
  expect((await di.press(await di.press(done, "Fly on"), FLY)).text).toMatch(/^Autopilot is flying SHIP0 to \(4, 0\)/);
  await di.say("/autopilot stop");
});

test("a bot with no key says so, and still gives a cockpit back", async () => {
  const [wallet, host] = [new TestWallet(`${bot.playgroundUrl}/blockfrost`), (await smallRound("shared"))("Cy")];
  await bot.fund(wallet.address, 30n * ADA);
  await signingSteps(linkIn(await host.say("/autopilot on x:8 y:0")), wallet).sign();
  await bot.skip(0);

  const far = await startImportingBot(bot);
  const cy = far.community("far", "Cy");
  await cy.import(await manifestAt(bot, "shared"));
  await far.caughtUp();
  const { account } = far.game.players.meet({
    platform: "telegram",
    userId: "Cy",
    displayName: "Cy",
    channelId: "far",
    communityId: "far",
  });
  const key = wallet.keys[0].to_public().hash().to_hex();
  far.game.wallets.claim(account, { key, address: wallet.address });

  for (const line of ["/rules", "/autopilot on", "/autopilot status", "/ship move 4 0"]) {
    expect(await cy.say(line)).toContain("This bot has no autopilot, because its operator has not given it a key.");
  }
  expect(await cy.say("/autopilot off")).toMatch(/^Turn off autopilot for SHIP0\n.*Unused budget returned: 5 ADA/s);
});

test.each([
  ["Discord", () => ({ server: discord, channel: discord.addChannel() })],
  ["Telegram", () => ({ server: telegram, channel: telegram.addGroup() })],
])("on %s buttons alone lead from the help to a win with one signature", async (platform, open) => {
  const { server, channel } = open();
  const [name, eve] = [`${platform} fan`, server.addUser("Eve")];
  const user = server.addUser(name);
  const reads = () => user.reads?.(channel) ?? server.messages(channel);
  /** Does something, and gives the first message after it that matches. The bot's clock is moved past the rates. */
  async function then(act, matches, { takesBlocks = false } = {}) {
    const before = new Set(reads());
    await act();
    const find = () => reads().find((one) => !before.has(one) && matches(one));
    if (!takesBlocks) return eventually(find);
    await expect.poll(async () => find() ?? bot.passTime(4000) ?? void (await runChain())).toBeDefined();
    return find();
  }
  const press = (message, label, leadsTo) =>
    then(
      () => user.press(message, label),
      (one) => labelsOf(one).includes(leadsTo),
    );

  const help = await (user.run ? user.run(channel, "help") : user.ask(channel, "/help"));
  const offer = await press(await press(help, "Create a ship", "With autopilot"), "With autopilot", PRACTICE_BUTTON);
  const isOn = await then(
    () => user.press(offer, PRACTICE_BUTTON),
    ({ text }) => text.startsWith("🤖"),
    { takesBlocks: true },
  );
  const route = await press(isOn, "Plan a route", FLY);
  const stolen = await eve.pressId(route, buttonId(route, FLY));
  expect(stolen.popUp ?? stolen.text).toContain("someone else's");

  const started = await press(route, FLY, "Call it off");
  expect(labelsOf(started)).toEqual(["Call it off", "My ship"]);
  const win = await then(
    () => undefined,
    ({ text }) => text.startsWith(`🏆 ${name}`),
    { takesBlocks: true },
  );
  expect(win.pings).toEqual([]);
});

describe("the words", () => {
  const refusals = {
    "no-delegate": ["This bot has no autopilot, because its operator has not given it a key."],
    unsupported: ["This round has no autopilot, because its validators cannot support it."],
    "switched-off": ["A moderator has switched this bot's autopilot off for this round."],
    "not-on": ["Autopilot is not on for SHIP3.", "Turn on autopilot"],
    "other-delegate": [
      "The autopilot of SHIP3 was given to another bot's key, so this bot cannot fly it.",
      "Turn on autopilot",
    ],
    "not-owner": ["The autopilot of SHIP3 was turned on by a wallet that is not linked to you.", "Link a wallet"],
    expired: ["The autopilot of SHIP3 has expired.", "Extend autopilot"],
    "expires-first": [
      "The autopilot of SHIP3 expires before the ship's next action could be done.",
      "Extend autopilot",
    ],
    "budget-low": ["The autopilot budget of SHIP3 is too low for the next network fee.", "Top up"],
    "over-fee-cap": ["The next network fee is above the cap that you set for SHIP3.", "Raise the cap"],
    "needs-signature": ["The bot cannot send this transaction for SHIP3 by itself: it needs your signature."],
    "no-collateral": ["Autopilot cannot fly just now, because the bot's operator has not funded its key."],
  };
  const stopReasons = {
    "pellet-dry": "The pellet at (4, 0) has run dry.",
    "off-course": "The ship is no longer where the flight expects it.",
    "too-late": "The round ends before the next action could be done.",
    "not-landing": "The next transaction was sent again and again, and never reached a block. That cost nothing.",
    "taken-over":
      "A program that is logged in with your wallet asked to sign for the ship, which calls off its flight.",
    "client-order": "A program that is logged in with your wallet called off the flight, or ordered another.",
  };

  test.each(AUTOPILOT_REFUSALS)("the refusal %s names its cause and its remedy", (why) => {
    const { text, buttons } = explain({ refused: "autopilot", why, ship: "SHIP3" }, 0);
    expect([plain(text), ...buttons.map(({ label }) => label)]).toEqual(refusals[why]);
  });

  test.each(STOP_REASONS)("a route that stops for %s says why", (why) => {
    const text = routeStopped({ name: "Ann" }, "SHIP3", { why, pellet: { cell: { x: 4, y: 0 }, fuel: 0 } });
    expect(plain(text)).toBe(
      `🛑 Ann: autopilot has stopped flying SHIP3. ${stopReasons[why] ?? refusals[why][0]} What now?`,
    );
  });

  test.each([
    ["/autopilot on 0.5", "budget goes from 1 ADA to 200 ADA."],
    ["/autopilot on cap:3", "cap goes from 0.6 ADA to 2 ADA."],
    ["/autopilot on lasts:1m", "lasts goes from 10 min to 90 days."],
    ["/autopilot on 1,500", "Is 1,500 in the thousands, or a fraction?"],
    ["/autopilot on ship:7", "You have no ship in this round."],
    ["/autopilot off", "You have no ship in this round."],
    ["/autopilot on ₳7,5", "your budget of 7.5 ADA"],
    ["/ship create 10 5 with autopilot", "Create a ship at (10, 5), with autopilot"],
  ])("%s is answered with: %s", async (line, words) => {
    expect((await bot.user("Typist", "typing").say(line)).text).toContain(words);
  });

  test("an offer that has run out is made again on the same terms", async () => {
    const slow = bot.user("Slow", "typing");
    const offer = await slow.say("/autopilot on 1.2340 cap:1.5 lasts:2h x:10 y:-5");
    bot.passTime(16 * 60_000);
    expect((await call(`${linkIn(offer)}/state`)).body.state).toBe("expired");
    expect((await slow.press(await slow.press(offer, PRACTICE_BUTTON), "Try again")).text).toMatch(
      /^Create a ship at \(10, -5\), with autopilot\n.*1 h 4\d min from now.*budget of 1.234 ADA, at most 1.5 ADA/s,
    );
  });
});
