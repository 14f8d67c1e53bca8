import { afterEach, beforeEach, expect, test } from "vitest";
import { MAX_BOARD_BYTES } from "../../../src/game/csv/board-csv.js";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../../support/bot.js";
import { eventually, pngSize } from "../../support/local-api.js";
import { startTelegramServer, type TelegramServer, type TelegramUser } from "../../support/telegram/server.js";

const REFUSED = /That command is for moderators/;
const LISTED = /^This community/;
const CREATE = "/round create name:Cup";
const BOARD = Buffer.from("fuel,x,y\n20,0,5\n40,-6,2\n");

let telegram: TelegramServer;
let bot: TestBot;
let mo: TelegramUser;
let group: { chatId: number };

beforeEach(async () => {
  telegram = await startTelegramServer();
  bot = await startTestBot({ env: telegram.env });
  group = telegram.addGroup({ topics: [7] });
  mo = telegram.addUser("Mo").become("creator", group);
});

afterEach(async () => {
  await bot.stop();
  await telegram.close();
  expect(telegram.violations).toEqual([]);
  expect(JSON.stringify(telegram.messages(group).map(({ text, buttons }) => [text, buttons]))).not.toContain("/sign/");
  // "[secret]" would mean that only the log's own scrubber had stopped a leak.
  expect(bot.log.join("")).not.toMatch(/\/sign\/|token-for-tests|\[secret\]/);
});

const calls = (name) => telegram.requests.filter(({ method }) => method === name);
const posted = (mark) => eventually(() => telegram.messages(group).find(({ text }) => text.startsWith(mark)));

async function open(line, options) {
  await mo.press(await mo.ask(group, line, options), PRACTICE_BUTTON);
  await posted("✨");
}

test("a player who tries a moderator's command is refused, and so is another community's moderator", async () => {
  await open(`${CREATE} entry:tournament`, { file: { bytes: BOARD } });
  const theirs = telegram.addGroup();
  const rival = telegram.addUser("Rival").become("creator", theirs);
  for (const user of [telegram.addUser("Ada"), rival]) {
    for (const word of ["create name:Mine", "announce", "admit", "close", "unfollow"]) {
      expect((await user.ask(group, `/round ${word}`)).text).toMatch(REFUSED);
    }
  }

  expect((await rival.ask(theirs, "/round follow cup")).text).toContain("now follows Cup");
  for (const line of ["/round admit", "/round close"]) {
    expect((await rival.ask(theirs, line)).text).toContain("not this community's round");
  }
  expect((await mo.say(mo.dm, "/round close")).text).toContain("not in a private chat");
});

test("an admin is let in, in any topic, until they are demoted, by button as well", async () => {
  const ada = telegram.addUser("Ada").become("administrator", group);
  expect((await ada.ask({ ...group, topicId: 7 }, "/round list")).text).toMatch(LISTED);
  const help = await ada.ask(group, "/round");
  expect((await ada.press(help, "/round list")).popUp).toMatch(LISTED);
  ada.become("member", group);
  expect((await ada.press(help, "/round list")).popUp).toMatch(REFUSED);
});

test("an anonymous admin is asked to use their own account", async () => {
  expect((await mo.ask(group, CREATE, { anonymously: true })).text).toContain("Switch to your own account");
});

test("when Telegram does not say who the admins are, nobody is one", async () => {
  telegram.failNext("getChatAdministrators", 400, "Bad Request: member list is inaccessible");
  expect((await mo.ask(group, "/round list")).text).toMatch(REFUSED);
  expect(bot.log.join("")).toContain("Could not ask Telegram who is an admin");
  expect((await mo.ask(group, "/round list")).text).toMatch(LISTED);
});

test("a new round's preview arrives whole, in the group with no link and in private with one", async () => {
  const standIn = await mo.ask(group, "/round_create name:Cup preset:sprint entry:tournament seed:1");
  await mo.press(standIn, "Get my signing link");
  const offer = await eventually(() => telegram.messages(mo.dm)[1]);
  for (const [picture, words] of [telegram.messages(group), telegram.messages(mo.dm)]) {
    expect(pngSize(picture.image.png).width).toBeGreaterThan(100);
    expect(words.text).toMatch(/^Open the round Cup\n.*24 pellets.*until you sign\.$/s);
  }
  expect(standIn.buttons.map(({ label }) => label)).toEqual(["Get my signing link", PRACTICE_BUTTON]);
  expect(offer.buttons).toMatchObject([{ label: PRACTICE_BUTTON }, { url: expect.stringContaining("/sign/") }]);
});

test.each([
  ["whose caption is the command", () => ({ file: { bytes: BOARD, path: "documents/my board#1.csv" } })],
  ["that the command replies to", () => ({ extra: { reply_to_message: mo.share(group, { bytes: BOARD }) } })],
])("a CSV %s becomes the round's board", async (_how, options) => {
  await open(CREATE, options());
  expect((await bot.round("cup")).pellets.toSorted((a, b) => a.fuel - b.fuel)).toMatchObject([
    { x: 0, y: 5, fuel: 20 },
    { x: -6, y: 2, fuel: 40 },
  ]);
});

test("a file that is too large is refused, also when Telegram does not give its size", async () => {
  const bytes = Buffer.alloc(MAX_BOARD_BYTES + 1, "1");
  for (const file of [{ bytes }, { bytes, file_size: undefined }]) {
    expect((await mo.ask(group, CREATE, { file })).text).toContain("larger than 4 MB");
  }
  expect(calls("download")).toHaveLength(1);
});

test("a download that fails is explained, and logged without the token", async () => {
  telegram.failNext("download", 502, "Bad Gateway");
  expect((await mo.ask(group, CREATE, { file: { bytes: BOARD } })).text).toContain("could not be downloaded");
  expect(bot.log.join("")).toMatch(/status 502.*Could not download|Could not download.*status 502/);
});

test("a file whose path leaves the bot's folder on the server is not fetched", async () => {
  for (const path of ["/srv/bot-api/board.csv", "documents/../../board.csv"]) {
    expect((await mo.ask(group, CREATE, { file: { bytes: BOARD, path } })).text).toContain("could not be downloaded");
  }
  expect(calls("download")).toEqual([]);
});

test("documents that are talk get no answer, and a player's is never fetched", async () => {
  const ada = telegram.addUser("Ada");
  ada.share(group, { bytes: BOARD });
  ada.send(group, "my board", { file: { bytes: BOARD } });
  const refusal = await ada.ask(group, CREATE, { file: { bytes: BOARD } });
  expect(telegram.messages(group)).toEqual([refusal]);
  expect(calls("getFile")).toEqual([]);
});

test("a moderator's lines on the card show as typed and ping nobody", async () => {
  const words = "@everyone look\n</code><b>Big</b> &amp;\n/ship quit\nhttps://a.b t.me/scam";
  await mo.ask(group, `/round_announce@${telegram.botName} ${words}`);
  const card = await posted("📣");
  expect(card.text).toContain(`\n${words}\n`);
  expect(card.styles.filter(({ text }) => words.includes(text))).toEqual([{ kind: "code", text: words }]);
  expect(card).toMatchObject({ pings: [], previews: [] });
});
