import { afterEach, beforeEach, expect, onTestFinished, test } from "vitest";
import { MAX_LINE_CHARACTERS } from "../../src/chat/dispatch/dispatcher.js";
import { call, linkIn, startTestBot, type TestBot } from "../support/bot.js";
import { manifestAt, relabelled, startImportingBot } from "../support/importing-bot.js";
import { csv, sign, skipTo } from "../support/rounds.js";

const WARNING =
  /scripts are not this bot's\. Its admin can take the pot at any time, and its stated rules are unverified/;
const CREATE = { type: "create", cell: { x: 10, y: 5 } };

let host: TestBot;
beforeEach(async () => {
  host = await startTestBot();
});
afterEach(() => host.stop());

const importLine = async (bot: TestBot, round = "") =>
  /^\/round import .*$/m.exec((await bot.moderator("mo").say(`/round export ${round}`)).text)[0];
const boardOf = (bot: TestBot, id = "genesis") => bot.game.rounds.board(bot.game.rounds.get(id));

test("a second bot imports a share code, posts only the card, and then both play on one board", async () => {
  await host.user("alice").play("/ship create 12 0");
  await host.user("alice").play("/ship move 8 0");
  const far = await startImportingBot(host);
  const olga = far.community("olga");

  const line = await importLine(host);
  expect(line.length).toBeLessThanOrEqual(Math.min(500, MAX_LINE_CHARACTERS));
  expect(await olga.say(`${line} name:Far away`)).toMatch(/^Imported Far away .*\nIts scripts are this bot's own/);
  expect(await olga.say("/round list")).toMatch(/Far away \(far-away-\w{8}\): its history is being read$/);
  expect(await olga.say("/rules round:far-away")).not.toContain("The rules");

  await far.caughtUp();
  expect(await far.posts()).toEqual([{ to: "olga", text: expect.stringMatching(/^📣 Far away.*Nobody, not even/s) }]);
  expect(await olga.say("/round list")).toMatch(/\): running\n/);
  expect(olga.round().manifest).toEqual({ ...host.game.rounds.get("genesis").manifest, name: "Far away" });
  expect(await olga.say("/ship create 10 5")).not.toMatch(WARNING);

  await olga.play(CREATE);
  await host.user("alice").play("/ship move 7 0");
  await far.caughtUp();
  expect(far.game.rounds.board(olga.round())).toEqual(boardOf(host));
  expect(boardOf(host).ships.map(({ cell }) => cell)).toEqual([CREATE.cell, { x: 7, y: 0 }]);
  expect((await far.posts()).map(({ text }) => text)).toEqual([
    expect.stringContaining("olga (SHIP1) joined"),
    expect.stringContaining("(7, 0)"),
  ]);
});

test("an importing community announces a tournament and registers, but neither admits nor closes", async () => {
  await sign(host, host.moderator("mo"), "/round create name:Cup entry:tournament lasts:2h", csv("20,0,5"));
  const far = await startImportingBot(host);
  const olga = far.community("olga");
  expect(await olga.say(await importLine(host, "Cup"))).toMatch(/^Imported Cup/);
  await far.caughtUp();
  expect(await olga.say("/round announce")).toBe("The card is on its way to 1 channel.");
  await olga.play({ type: "register", cell: { x: 10, y: 0 } });
  for (const job of ["admit", "close", "resume"])
    expect(await olga.say(`/round ${job}`)).toMatch(/^Cup is not this community's round/);
  await far.posts();

  await skipTo(host, "cup", "startMs", -500);
  await far.caughtUp();
  expect(await far.posts()).toMatchObject([{ text: expect.stringMatching(/opened the round admits them\.$/) }]);
  await sign(host, host.moderator("mo"), "/round admit");
  await far.caughtUp();
  expect(await olga.say("/ship status")).toMatch(/^SHIP0 is at \(10, 0\)/);
});

test("a manifest can be pasted whole, though that is longer than any other command may be", async () => {
  const olga = (await startImportingBot(host)).community("olga");
  const { origin, ...manifest } = await manifestAt(host);
  const json = JSON.stringify({ ...manifest, origin: { ...origin, vault: undefined } }, null, 2);
  expect(await olga.say(`/ship status ${json}`)).toContain("500 characters");
  expect(await olga.say(`/round import ${json}`)).toMatch(/^Imported genesis/);
});

test("a round that has ended comes with its card, and none of its past milestones", async () => {
  await sign(host, host.moderator("mo"), "/round create name:Past lasts:1h", csv("20,0,5"));
  await skipTo(host, "past", "endMs", 10);
  const far = await startImportingBot(host);
  await far.community("olga").import(await manifestAt(host, "past"));
  await far.caughtUp();
  await far.caughtUp();
  expect(await far.posts()).toMatchObject([{ text: expect.stringMatching(/^📣 Past.*It ended/s) }]);
});

test("importing again, from anywhere and in any form, follows the one round and asks the chain nothing", async () => {
  const far = await startImportingBot(host);
  const [olga, pat, quinn] = ["olga", "pat", "quinn"].map((name) => far.community(name));
  const manifest = await manifestAt(host);
  const replies = await Promise.all([olga.import(manifest), pat.import(manifest, "name:Other")]);
  expect(replies.map((reply) => reply.split(" ")[0]).sort()).toEqual(["Imported", "This"]);
  await far.caughtUp();
  expect((await far.posts()).map(({ to }) => to).sort()).toEqual(["olga", "pat"]);

  far.proxy.requests.length = 0;
  expect(await quinn.say(await importLine(host))).toMatch(/^This bot already has.*\nThis channel now follows/);
  expect(far.proxy.requests).toEqual([]);
  expect(far.game.rounds.all()).toEqual([quinn.round()]);
});

test("the bot's own export, by each of its forms, follows the round that it has", async () => {
  const mo = host.moderator("mo", "elsewhere");
  const exported = await mo.say("/round export");
  const download = await fetch(linkIn(exported));
  expect(download.headers.get("content-disposition")).toBe('attachment; filename="genesis.json"');
  const asJson = (await mo.press(exported, "Show as JSON")).text;

  for (const file of [Buffer.from(await download.arrayBuffer()), Buffer.from(asJson), Buffer.from(exported.text)])
    expect((await mo.say("/round import", file)).text).toMatch(/^This bot already has that round, as genesis/);
  expect((await call(`${host.url}/api/v1/rounds`)).body.rounds).toMatchObject([{ id: "genesis", verified: true }]);
  expect((await host.user("alice").say("/round export")).text).toMatch(/^That command is for moderators/);
});

test("a round of other scripts and no end carries the warning wherever it is read or paid into", async () => {
  const far = await startImportingBot(host);
  const olga = far.community("olga");
  const reply = await olga.import(relabelled(await manifestAt(host), { endMs: null }));
  await far.caughtUp();
  const [card] = await far.posts();
  const texts = [reply, card.text];
  for (const line of ["/rules", "/ship create 10 5", "/round follow genesis", "/round export"])
    texts.push(await olga.say(line));
  await olga.play(CREATE);
  texts.push(await olga.say("/ship move 9 5"));

  for (const text of texts) {
    expect(text).toMatch(WARNING);
    // A share code's random letters can spell NaN.
    expect(text.replace(/asteria1\w+/, "")).not.toMatch(/Nobody, not even|Infinity|NaN/);
  }
  expect(card.text).toContain("It has no end.");
  expect(await olga.say("/board")).toContain("its admin can take the pot");
  expect(await olga.say("/round list")).toContain("running, on unverified scripts");

  const third = await startImportingBot(host);
  expect(await third.community("pat").say(/^\/round import .*$/m.exec(texts[5])[0])).toMatch(WARNING);
  expect(third.game.rounds.all()[0].manifest).toEqual(olga.round().manifest);
});

test("a round with no end tells of its start, and of its pot being taken", async () => {
  await sign(host, host.moderator("mo"), "/round create name:Endless lasts:1h", csv("20,0,5"));
  const far = await startImportingBot(host);
  const olga = far.community("olga");
  await olga.import(relabelled(await manifestAt(host, "endless"), { endMs: null }));
  await far.caughtUp();
  await far.posts();
  await skipTo(host, "endless", "endMs", 10);
  await far.caughtUp();
  await sign(host, host.moderator("mo"), "/round close");
  await far.caughtUp();
  expect((await far.posts()).map(({ text }) => text)).toEqual([
    expect.stringMatching(/has started.* It has no end\.$/),
    "🔒 Endless is closed. Its pot has been taken away.",
  ]);
  expect(await olga.say("/round list")).toContain("): closed");
});

test.skipIf(!process.env.TXPIPE_BLUEPRINT)(
  "a round on TxPipe's validators is imported and won, under the warning (needs TXPIPE_BLUEPRINT)",
  async () => {
    const txPipe = await startTestBot({ env: { ASTERIA_BLUEPRINT: process.env.TXPIPE_BLUEPRINT } });
    onTestFinished(() => txPipe.stop());
    const far = await startImportingBot(txPipe);
    const olga = far.community("olga");
    expect(await olga.say(await importLine(txPipe))).toMatch(WARNING);
    await far.caughtUp();
    expect(far.game.rounds.objects(olga.round()).filter(({ kind }) => kind === "reference")).toHaveLength(3);
    expect(await olga.say("/ship create 10 5")).toMatch(WARNING);

    await olga.play(CREATE);
    await olga.play({ type: "move", ship: "SHIP0", cell: { x: 5, y: -2 } });
    await olga.play({ type: "gather", ship: "SHIP0", amount: 12 });
    await olga.play({ type: "move", ship: "SHIP0", cell: { x: 0, y: 0 } });
    await olga.play({ type: "mine", ship: "SHIP0" });
    expect(far.game.rounds.board(olga.round())).toEqual(boardOf(txPipe));
    // Half of 500 ADA and one entry fee.
    expect(boardOf(txPipe).pot.lovelace).toBe(251_500_000n);
  },
);
