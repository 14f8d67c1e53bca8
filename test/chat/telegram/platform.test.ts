import { afterEach, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../../support/bot.js";
import { eventually, pngSize } from "../../support/local-api.js";
import { startTelegramServer, type TelegramServer, type TelegramUser } from "../../support/telegram/server.js";

const REVEAL_BUTTON = "Get my signing link";

const linksIn = (messages) => JSON.stringify(messages.map(({ text, buttons }) => [text, buttons])).match(/\/sign\//g);

test.each(["123:mistyped-token", "mistyped-token"])(
  "the wrong token %s stops the start with the name of the setting, and not its value",
  async (TELEGRAM_TOKEN) => {
    const telegram = await startTelegramServer();
    onTestFinished(telegram.close);
    const error = await startTestBot({ env: { ...telegram.env, TELEGRAM_TOKEN } }).catch((e) => e);
    expect(error.message).toContain("refused TELEGRAM_TOKEN");
    expect(error.message).not.toContain("mistyped-token");
  },
);

describe("on Telegram", () => {
  let telegram: TelegramServer;
  let bot: TestBot;
  let ada: TelegramUser;
  let bob: TelegramUser;
  let group: { chatId: number };

  beforeEach(async () => {
    telegram = await startTelegramServer({ webhookSet: true });
    bot = await startTestBot({ env: telegram.env });
    ada = telegram.addUser("Ada");
    bob = telegram.addUser("Bob");
    group = telegram.addGroup({ topics: [7, 8] });
  });

  afterEach(async () => {
    await bot.stop();
    await telegram.close();
    expect(telegram.violations).toEqual([]);
    expect(linksIn(telegram.messages(group))).toBeNull();
    // "[secret]" would mean that only the log's own scrubber had stopped a leak.
    expect(bot.log.join("")).not.toMatch(/\/sign\/|token-for-tests|\[secret\]/);
  });

  const pictures = (place) => telegram.messages(place).filter(({ image }) => image);

  /** Types a command, signs it, and gives the confirmation. */
  async function play(user, line, place = group) {
    const before = pictures(place).length;
    await user.press(await user.say(place, line), PRACTICE_BUTTON);
    const confirmation = await eventually(() => pictures(place)[before]);
    await bot.skip(1000);
    return confirmation;
  }

  test("a player wins half the pot, and the group sees each action with a picture", async () => {
    await play(ada, "/ship create 10 5");
    expect((await bot.round()).potLovelace).toBe("503000000");
    for (const line of ["/ship move 5 -2", "/ship gather", "/ship move 0 0", "/ship mine"]) await play(ada, line);
    expect((await bot.round()).potLovelace).toBe("251500000");

    expect(pictures(group).map(({ text }) => text)).toEqual([
      expect.stringMatching(/Ada.*joined at \(10, 5\).*503 ADA/s),
      expect.stringMatching(/Ada.*moved from \(10, 5\) to \(5, -2\)/),
      expect.stringMatching(/Ada.*gathered 12 fuel/),
      expect.stringMatching(/Ada.*moved from \(5, -2\) to .*\(0, 0\)/),
      expect.stringMatching(/Ada.*won 251\.5 ADA/),
    ]);
    for (const { image } of pictures(group)) expect(pngSize(image.png).width).toBeGreaterThan(100);
  });

  test("a group's button leads to the signing link in private, and the confirmation returns to the group", async () => {
    const offer = await ada.press(await ada.say(group, "/ship create 10 5"), REVEAL_BUTTON);
    expect(offer.chatId).toBe(ada.id);
    const link = offer.buttons.find(({ url }) => url?.startsWith(`${bot.url}/sign/`));
    expect((await fetch(`${link.url}/state`)).status).toBe(200);
    expect((await ada.press(offer, PRACTICE_BUTTON)).text).toMatch(/^Signed and sent/);
    await expect.poll(() => pictures(group)).toHaveLength(1);
  });

  test("in a private chat the link comes at once, and so does the confirmation", async () => {
    expect((await play(ada, "/ship create 10 5", ada.dm)).text).toContain("Ada (SHIP0)");
    expect(linksIn(telegram.messages(ada.dm))).toHaveLength(1);
  });

  test("another user's press of my button gets a pop-up and leaves the group alone", async () => {
    const standIn = await ada.say(group, "/ship create 10 5");
    expect(await bob.press(standIn, PRACTICE_BUTTON)).toEqual({ popUp: expect.stringContaining("someone else's") });
    expect(telegram.messages(group)).toEqual([standIn]);
    expect(await ada.press(standIn, PRACTICE_BUTTON)).toEqual({ popUp: expect.stringMatching(/^Signed and sent/) });
  });

  test("another user cannot use my start token", async () => {
    const answer = await bob.press(await ada.say(group, "/ship create 10 5"), REVEAL_BUTTON);
    expect(answer).toMatchObject({ chatId: bob.id, text: expect.stringContaining("someone else's"), buttons: [] });
  });

  test("a start link that someone sends me cannot press one of my ordinary buttons", async () => {
    const { id } = (await ada.say(group, "/ship create 10 5")).buttons.find(({ label }) => label === PRACTICE_BUTTON);
    expect((await ada.say(ada.dm, `/start ${id}`)).text).toContain("too old");
    await bot.skip(60);
    expect((await bot.round()).ships).toEqual([]);
  });

  test("my own start token reveals nothing in the group, typed or pressed", async () => {
    const standIn = await ada.say(group, "/ship create 10 5");
    const token = new URL(standIn.buttons.find(({ url }) => url).url).searchParams.get("start");
    expect(
      linksIn([await ada.say(group, `/start@${telegram.botName} ${token}`), await ada.pressId(standIn, token)]),
    ).toBeNull();
  });

  test("a player named @everyone <b> is announced as typed and pings nobody", async () => {
    const { text, pings } = await play(telegram.addUser("@everyone <b>"), "/ship create");
    expect(text).toContain("@everyone <b> (SHIP0)");
    expect(pings).toEqual([]);
  });

  test("answers and confirmations stay in the topic of their command", async () => {
    await play(ada, "/ship create 10 5", { ...group, topicId: 7 });
    await bob.say({ ...group, topicId: 8 }, "/rules");
    const counts = [undefined, 7, 8].map((topicId) => telegram.messages({ ...group, topicId }).length);
    expect(counts).toEqual([0, 2, 1]);
  });

  test("a command in a chain of replies is not taken to be in a topic", async () => {
    await ada.say(group, "/rules", { extra: { message_thread_id: 7 } });
    expect(telegram.messages(group)).toHaveLength(1);
  });

  test("each command of the menu gives a useful answer when sent bare", async () => {
    expect(telegram.menu().map(({ command }) => command)).toEqual(expect.arrayContaining(["ship", "board", "help"]));
    for (const { command } of telegram.menu()) {
      expect((await ada.say(group, `/${command}`)).text, command).not.toMatch(/no command|went wrong/);
    }
    expect((await ada.say(group, "/ship")).styles).toContainEqual({
      kind: "code",
      text: "/ship@asteria_test_bot move x y",
    });
  });

  test.each([
    ["/SHIP@Asteria_Test_Bot Create 10 5", {}, "Create a ship at (10, 5)"],
    ["/ship create 10 5", { asCode: true }, "Create a ship at (10, 5)"],
    ["/shp", {}, "Did you mean /ship@asteria_test_bot?"],
    ["/ship mvoe 1 2", {}, "Did you mean /ship@asteria_test_bot move 1 2?"],
    ["/ship move", {}, "For example: /ship@asteria_test_bot move 5 -2"],
    ["/ship create 10 5", { anonymously: true }, "Switch to your own account"],
  ])("%s %j in a group gets a reply saying %s", async (line, options, answer) => {
    const replyTo = ada.send(group, line, options);
    await expect
      .poll(() => telegram.messages(group))
      .toMatchObject([{ replyTo, text: expect.stringContaining(answer) }]);
  });

  test("talk, other bots' commands, and forwarded or stale commands get no answer in a group", async () => {
    const forward_origin = { type: "hidden_user", date: 1, sender_user_name: "Bob" };
    for (const line of ["ship create 10 5", "try /help", "/help@other_bot", "/ban Bob"]) ada.send(group, line);
    ada.send(group, "/help", { extra: { forward_origin } });
    ada.send(group, "/help", { ageSeconds: 3600 });
    // A user's commands are answered in order, so this answer comes after any other.
    await ada.say(ada.dm, "/rules");
    expect(telegram.messages(group)).toEqual([]);
  });

  test("in a private chat a bare /start is help, and a command needs no slash", async () => {
    expect((await ada.say(ada.dm, "/start")).text).toBe((await ada.say(ada.dm, "/help")).text);
    expect((await ada.say(ada.dm, "ship create 10 5")).text).toContain("Create a ship at (10, 5)");
  });

  test("a longer answer to a button in a group says whom it is for", async () => {
    const board = await ada.say(group, "/board");
    expect(await bob.press(board, "My ship")).toMatchObject({
      replyTo: board.id,
      text: expect.stringMatching(/^For Bob:/),
    });
  });

  test("a press too old for a pop-up is answered with a message", async () => {
    const standIn = await ada.say(group, "/ship create 10 5");
    const held = telegram.holdNext("answerCallbackQuery");
    const answer = bob.press(standIn, PRACTICE_BUTTON);
    await held.reached;
    telegram.skip(60_000);
    held.release();
    expect((await answer).text).toContain("someone else's");
  });

  test("one user's stuck answer holds up nobody else", async () => {
    const held = telegram.holdNext("sendPhoto");
    ada.send(ada.dm, "/board");
    await held.reached;
    await bob.say(group, "/rules");
    expect(telegram.messages(ada.dm)).toEqual([]);
    held.release();
    await expect.poll(() => pictures(ada.dm)).toHaveLength(1);
  });

  test("a rival instance is explained in the log, and commands are served again after it", async () => {
    await ada.say(group, "/rules");
    telegram.failNext("getUpdates", 409, "Conflict: terminated by other getUpdates request");
    await ada.say(group, "/rules");
    await expect.poll(() => bot.log.join("")).toMatch(/Another program .*409/);
    expect((await ada.say(group, "/help")).text).toContain("Asteria");
  });

  test("an answer that Telegram refuses is logged without its link, and the next command is served", async () => {
    telegram.failNext(
      "sendMessage",
      400,
      "Bad Request: 'http://127.0.0.1/sign/abcdefghijklmnopqrstuvwx' is not welcome",
    );
    ada.send(ada.dm, "/ship create");
    expect((await ada.say(ada.dm, "/rules")).text).toContain("rules");
    expect(bot.log.join("")).toContain("Could not answer on Telegram");
  });
});
