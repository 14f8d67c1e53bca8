import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { call, linkIn, PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";
import { startDiscordServer } from "../support/discord/server.js";
import { eventually } from "../support/local-api.js";
import { startTelegramServer } from "../support/telegram/server.js";
import { signingSteps, TestWallet } from "../support/wallet.js";

let bot: TestBot;
let discord: Awaited<ReturnType<typeof startDiscordServer>>;
let telegram: Awaited<ReturnType<typeof startTelegramServer>>;
let bobsWallet: TestWallet;

const labelsOf = ({ buttons }) => buttons.map(({ label }) => label);
const firstLine = ({ text }) => text.split("\n")[0];
const ann = () => bot.user("Ann");

/** Links a new wallet through the link under a reply to `/wallet link`. */
async function linked(reply) {
  const wallet = new TestWallet(`${bot.playgroundUrl}/blockfrost`);
  expect((await signingSteps(linkIn(reply), wallet).prove()).status).toBe(200);
  return wallet;
}

const linkInPlayground = async (name: string) => linked(await bot.user(name).say("/wallet link"));

beforeAll(async () => {
  [discord, telegram] = await Promise.all([startDiscordServer(), startTelegramServer()]);
  bot = await startTestBot({ env: { ...discord.env, ...telegram.env, DEVNET_BLOCK_MS: "600000" } });
  bobsWallet = await linkInPlayground("Bob");
  for (const name of ["Ada", "Mary Jo", "Agent 47"]) await linkInPlayground(name);
});
afterAll(async () => {
  await bot.stop();
  await Promise.all([discord.close(), telegram.close()]);
  expect([...discord.violations, ...telegram.violations]).toEqual([]);
  expect(bot.log.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
});

describe("a typed tip", () => {
  test.each([
    ["@Bob 5", "5 ADA to Bob", undefined],
    ["Bob 5.5", "5.5 ADA to Bob", undefined],
    ["bob 5,5", "5.5 ADA to Bob", undefined],
    ["Bob 5 ada", "5 ADA to Bob", undefined],
    ["Bob 5ADA!", "5 ADA to Bob", undefined],
    ["Bob ₳5", "5 ADA to Bob", undefined],
    ["Bob ₳ 5", "5 ADA to Bob", undefined],
    ["Bob ５，５", "5.5 ADA to Bob", undefined],
    ["Bob 1.000001", "1.000001 ADA to Bob", undefined],
    ["Bob 1 500 ada", "1,500 ADA to Bob", undefined],
    ["Bob 1,500.25", "1,500.25 ADA to Bob", undefined],
    ["Bob, 5, thanks", "5 ADA to Bob", "thanks"],
    ["Bob 5,5 well, (really) done: 10/10", "5.5 ADA to Bob", "well, (really) done: 10/10"],
    ["Bob 5 ada 100% earned", "5 ADA to Bob", "100% earned"],
    ["Bob 5 adamant :)", "5 ADA to Bob", "adamant :)"],
    ["@Bob 5 @Ada says hi", "5 ADA to Bob", "@Ada says hi"],
    ["Bob 5 two\nlines\u202e", "5 ADA to Bob", "two lines"],
    ["5 ada to @Bob, for you", "5 ADA to Bob", "for you"],
    ["Ada 5", "5 ADA to Ada", undefined],
    ["Mary Jo 5", "5 ADA to Mary Jo", undefined],
    ['"Agent 47" 5', "5 ADA to Agent 47", undefined],
    ["person:Agent 47 amount:5 message:amount: 6", "5 ADA to Agent 47", "amount: 6"],
  ])("/tip %j is %s", async (rest, title, message) => {
    const offer = await ann().say(`/tip ${rest}`);
    expect(firstLine(offer)).toBe(`Tip ${title}`);
    expect(/^Message: “(.*)”$/m.exec(offer.text)?.[1]).toBe(message);
    expect(offer.text.includes("public for ever")).toBe(message !== undefined);
  });

  test.each([
    ["", "Who is it for? Give a player's name, as in /tip Bob 5."],
    ["5", "Who is it for?"],
    ["Bob", "amount is missing."],
    ["Bob five", "amount must be an amount of ADA with at most 6 decimals, and five is not."],
    ["Bob -5", "and -5 is not."],
    ["Bob $5", "and $5 is not."],
    ["Bob 5k", "and 5k is not."],
    ["Bob 1.0000001", "at most 6 decimals"],
    ["Bob 2000000", "amount goes from 0 ADA to 1,000,000 ADA."],
    ["Bob 1 500", "Where does the amount end in 1 500?"],
    ["Bob 5, 5", "Where does the amount end in 5, 5?"],
    ["Agent 47 5", "put a name with a number in quotes."],
    ["@Bob @Ada 5", "A tip goes to one person at a time."],
    ["Bo 5", "Nobody called Bo has played here."],
    ["Ann 5", "That is your own account or wallet."],
    // (160 bytes and the output's 65) × 4310 lovelace.
    ["Bob 0.969749", "That is too little: Cardano takes no such payment below 0.96975 ADA."],
    [`Bob 5 ${"x".repeat(201)}`, "message has at most 200 characters."],
  ])("/tip %j is refused: %s", async (rest, words) => {
    const reply = await ann().say(`/tip ${rest}`);
    expect(reply.text).toContain(words);
    expect(labelsOf(reply).filter((label) => label !== "/tip")).toEqual(["Help"]);
  });

  test("that the wallet cannot pay offers nothing of the game", async () => {
    const reply = await ann().press(await ann().say("/tip Bob 900000"), PRACTICE_BUTTON);
    expect(labelsOf(reply).filter((label) => label !== "Try again")).toEqual(["Help"]);
  });

  test("someone with no wallet cannot be tipped", async () => {
    await bot.user("Newcomer").say("/help");
    expect((await ann().say("/tip Newcomer 5")).text).toBe(
      "Newcomer has not linked a wallet, so a tip has nowhere to go. They can link one for free with /wallet link.",
    );
  });

  test.each(["1,500", "1.500", "₳1,500"])("%s is asked about, with a button for each reading", async (amount) => {
    const question = await ann().say(`/tip Bob ${amount} so, thanks`);
    expect(question.text).toBe(`Is ${amount} in the thousands, or a fraction?`);
    expect(labelsOf(question)).toEqual(["1500 ADA", "1.5 ADA (less than 2)"]);
    expect((await ann().press(question, "1500 ADA")).text).toMatch(/^Tip 1,500 ADA to Bob\n.*“so, thanks”/s);
    expect(firstLine(await ann().press(question, /^1\.5/))).toBe("Tip 1.5 ADA to Bob");
  });

  test("a name that fits two people is asked about, and an exact one is not", async () => {
    for (const name of ["Sam", "SAM"]) await linkInPlayground(name);
    const question = await ann().say("/tip sam 2");
    expect(labelsOf(question)).toEqual(["Sam", "SAM"]);
    expect(firstLine(await ann().press(question, "SAM"))).toBe("Tip 2 ADA to SAM");
    expect(firstLine(await ann().say("/tip Sam 2"))).toBe("Tip 2 ADA to Sam");
  });
});

test("a tip that is lost is offered again as it was, arrives once, and is in the history", async () => {
  const offer = await ann().say("/tip Bob 1.2340 for the fuel");
  const post = await bot.postAfter(() =>
    ann()
      .press(offer, PRACTICE_BUTTON)
      .then(() => bot.skip(0)),
  );
  expect(post).toMatchObject({ text: "💸 Ann tipped Bob 1.234 ADA.\n“for the fuel”", buttons: [] });

  const [hash] = /[0-9a-f]{64}/.exec((await ann().say("/history")).text);
  const [tip, tx] = await Promise.all([bot.blockfrost("/blocks/latest"), bot.blockfrost(`/txs/${hash}`)]);
  // The bot would send it again for as long as it is valid.
  bot.passTime(20 * 60_000);
  await bot.rollback(tip.body.height - tx.body.block_height + 1, true);
  await bot.skip(0);
  await bot.skip(0);
  await expect.poll(() => bot.messages()).toHaveLength(3);
  const [, undone, loss] = await bot.messages();
  expect(undone.text).toContain("so do not send it again yet");
  expect(loss.text).toMatch(/^⚠️ Ann: "Tip 1.234 ADA" to Bob did not go through/);
  expect(await bobsWallet.balance()).toBe(0n);

  const again = await ann().press(loss, "Try again");
  expect(again.text).toMatch(/^Tip 1.234 ADA to Bob\n.*“for the fuel”/s);
  await bot.postAfter(() =>
    ann()
      .press(again, PRACTICE_BUTTON)
      .then(() => bot.skip(0)),
  );
  expect(await bobsWallet.balance()).toBe(1_234_000n);
  expect((await ann().say("/history")).text).toMatch(
    /1\. Tip 1.234 ADA to Bob, .*confirmed.*2\. Tip 1.234 ADA to Bob, .*expired/s,
  );
});

test("a tip is not signed once its receiver has changed their wallet", async () => {
  await linkInPlayground("Fickle");
  const offer = await ann().say("/tip Fickle 5");
  await linkInPlayground("Fickle");
  expect((await ann().press(offer, PRACTICE_BUTTON)).text).toMatch(/^Fickle has changed or unlinked their wallet/);
  expect((await call(`${linkIn(offer)}/state`)).body.state).toBe("blocked");
});

describe("on Discord", () => {
  test("the person is a user option, and the post pings nobody and shows no address", async () => {
    const channel = discord.addChannel();
    const [giver, person] = [discord.addUser("Gil"), discord.addUser("Pat", { nickname: "@everyone" })];
    const wallet = await linked(await person.run(channel, "wallet link"));
    const question = await giver.run(channel, "tip", { person, amount: "2,500", message: `<@${person.id}> **hi**` });
    expect((await person.pressId(question, question.buttons[1].id)).text).toContain("someone else's");
    const offer = await giver.press(question, "2.5 ADA (less than 3)");
    expect(firstLine(offer)).toBe("Tip 2.5 ADA to @everyone");
    await giver.press(offer, PRACTICE_BUTTON);
    await bot.skip(0);

    expect(await eventually(() => discord.messages(channel)[0])).toMatchObject({
      text: `💸 Gil tipped @everyone 2.5 ADA.\n“<@${person.id}> **hi**”`,
      pings: [],
      buttons: [],
    });
    expect(await wallet.balance()).toBe(2_500_000n);
  });

  test("a bot, oneself and someone who has never played are refused", async () => {
    const [channel, giver] = [discord.addChannel(), discord.addUser("Gil")];
    const tip = async (person) => (await giver.run(channel, "tip", { person, amount: "5" })).text;
    expect(await tip(discord.addUser("Robo", { isBot: true }))).toMatch(/^Robo is a bot/);
    expect(await tip(giver)).toMatch(/^That is your own account/);
    expect(await tip(discord.addUser("Lurker"))).toMatch(/^Lurker has not linked a wallet/);
  });
});

describe("on Telegram", () => {
  async function member(name: string, username?: string) {
    const user = telegram.addUser(name, { username });
    return Object.assign(user, { wallet: await linked(await user.say(user.dm, "/wallet link")) });
  }

  test("a username is tipped, the link stays private, and the post pings nobody", async () => {
    const [group, giver, person] = [telegram.addGroup(), telegram.addUser("Gil"), await member("Pat", "Pat_99")];
    const offer = await giver.ask(group, "/tip @pat_99 5,5 cc @pat_99");
    expect(offer.text).toMatch(/^Tip 5.5 ADA to Pat\n.*Their username is @pat_99\./s);
    expect(JSON.stringify(offer)).not.toMatch(/\/sign\/|addr_test/);
    await giver.press(offer, PRACTICE_BUTTON);
    await bot.skip(0);
    bot.passTime(20_000);

    const post = await eventually(() => telegram.messages(group).find(({ text }) => text.startsWith("💸")));
    expect(post.text).toBe("💸 Gil tipped Pat 5.5 ADA.\n“cc @pat_99”");
    expect(telegram.messages(group).flatMap(({ pings }) => pings)).toEqual([]);
    expect(await person.wallet.balance()).toBe(5_500_000n);
  });

  test("a text mention and a reply name a person, and where they disagree the bot asks", async () => {
    const [group, giver] = [telegram.addGroup(), telegram.addUser("Gil")];
    const [agent, rae] = [await member("🕵️ Agent 47"), await member("Rae", "rae_rae")];
    const mentioning = (text: string, extra = {}) =>
      giver.ask(group, text, { extra: { entities: [agent.mentionIn(text)], ...extra } });
    const reply_to_message = rae.talk(group, "I won!");

    expect(firstLine(await mentioning("/tip 🕵️ Agent 47 5"))).toBe("Tip 5 ADA to 🕵️ Agent 47");
    expect(firstLine(await mentioning("/tip 5 ada to 🕵️ Agent 47"))).toBe("Tip 5 ADA to 🕵️ Agent 47");
    expect((await mentioning("/tip 5 you beat 🕵️ Agent 47", { reply_to_message })).text).toMatch(
      /^Tip 5 ADA to Rae\n.*“you beat 🕵️ Agent 47”/s,
    );
    const question = await mentioning("/tip 🕵️ Agent 47 5", { reply_to_message });
    expect(labelsOf(question)).toEqual(["🕵️ Agent 47", "Replied to: Rae (@rae_rae)"]);
    expect((await giver.press(question, "Replied to: Rae (@rae_rae)")).text).toContain("Tip 5 ADA to Rae");
  });

  test("a display name, a stranger, a bot, a channel and a topic's opener are not tipped", async () => {
    const [group, giver, opener] = [telegram.addGroup(), telegram.addUser("Gil"), await member("Opal")];
    const ask = async (text: string, reply_to_message?) =>
      (await giver.ask(group, text, { extra: reply_to_message && { reply_to_message } })).text;
    const said = opener.talk(group, "Hello");

    expect(await ask("/tip Opal 5")).toMatch(/^Who is it for\? Name them as in/);
    expect(await ask("/tip @nobody_here 5")).toMatch(/^The bot has not met @nobody_here/);
    expect(await ask("/tip @asteria_test_bot 5")).toMatch(/is a bot or a channel/);
    expect(await ask("/tip 5", { ...said, sender_chat: said.chat })).toMatch(/is a bot or a channel/);
    expect(await ask("/tip 5", { ...said, forum_topic_created: { name: "Race", icon_color: 0 } })).toMatch(
      /^Who is it for/,
    );
  });

  test("a username goes to whoever showed it last, and an old sighting is warned of", async () => {
    const [giver, old] = [telegram.addUser("Gil"), await member("Olga", "ace_pilot")];
    const tip = async () => (await giver.say(giver.dm, "/tip @ace_pilot 5")).text;
    bot.passTime(3 * 24 * 3_600_000);
    expect(await tip()).toMatch(/^Tip 5 ADA to Olga\n.*last saw them, 3 days ago\. It may have changed hands/s);

    old.rename(undefined);
    const newOwner = await member("Hal", "Ace_Pilot");
    expect(await tip()).toMatch(/^Tip 5 ADA to Hal\n/);
    newOwner.rename(undefined);
    await newOwner.say(newOwner.dm, "/rules");
    expect(await tip()).toMatch(/^The bot has not met @ace_pilot/);
  });
});
