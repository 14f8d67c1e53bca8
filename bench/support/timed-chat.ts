// People on Discord and Telegram, for whom every answer and post is timed as it arrives.
import { startDiscordServer } from "../../test/support/discord/server.js";
import { ADMINISTRATOR } from "../../test/support/discord/user.js";
import { startTelegramServer } from "../../test/support/telegram/server.js";

const TIMEOUT_MS = 120_000;
const NEWS = /^(🚀|🛸)/u;

export async function startChat() {
  const waiters = new Set();

  /** Resolves with the first message from now on that passes the test. */
  function next(what: string, isIt) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`Waited in vain for ${what}.`)), TIMEOUT_MS).unref();
      waiters.add({ isIt, resolve, timer });
    });
  }

  const chat = { posts: 0, onNews: (_message) => {} };
  function onMessage(message) {
    const { image } = message;
    const heard = { ...message, atNs: process.hrtime.bigint(), image: undefined, hasImage: image !== undefined };
    // The servers would keep gigabytes of pictures.
    message.image = undefined;
    if (NEWS.test(heard.text) && !heard.answers && !heard.replyTo) {
      chat.posts++;
      chat.onNews(heard);
      return;
    }
    const waiter = [...waiters].find(({ isIt }) => isIt(heard));
    waiters.delete(waiter);
    clearTimeout(waiter?.timer);
    waiter?.resolve(heard);
  }
  const [discord, telegram] = await Promise.all([
    startDiscordServer({ onMessage }),
    startTelegramServer({ onMessage }),
  ]);
  const tidying = setInterval(() => {
    discord.forget();
    telegram.forget();
  }, 1000);
  const msSince = (sentNs: bigint, { atNs }) => Number(atNs - sentNs) / 1e6;

  /** `ask` gives the answer with `ms`, from the command's delivery to the answer's arrival. */
  function onDiscord(name: string, isModerator: boolean) {
    const user = discord.addUser(name, { permissions: isModerator ? ADMINISTRATOR : 0n });
    async function ask(channelId, path: string, options = {}) {
      const sentNs = process.hrtime.bigint();
      const { id } = user.send(channelId, path, options);
      const [ack, answer] = await Promise.all(
        [true, false].map((isAck) =>
          next(`/${path}`, ({ answers, thinking }) => answers === id && !!thinking === isAck),
        ),
      );
      return { ...answer, ms: msSince(sentNs, answer), ackMs: msSince(sentNs, ack) };
    }
    return { dm: user.dm, ask };
  }

  function onTelegram(name: string, group?) {
    const user = telegram.addUser(name);
    user.openChat();
    if (group) user.become("administrator", group);
    /** An answer in the private chat names no question, so it is known by `isAnswer`. */
    async function ask(place, path: string, options = {}, isAnswer = (_message) => place === user.dm) {
      const line = [`/${path}`, ...Object.entries(options).map(([name, value]) => `${name}:${value}`)].join(" ");
      const sentNs = process.hrtime.bigint();
      const id = user.send(place, line);
      const answer = await next(
        line,
        (one) => one.chatId === place.chatId && (one.replyTo ? one.replyTo === id : isAnswer(one)),
      );
      return { ...answer, ms: msSince(sentNs, answer) };
    }
    return { dm: user.dm, ask };
  }

  return Object.assign(chat, {
    env: { ...discord.env, ...telegram.env },
    violations: () => [...discord.violations, ...telegram.violations],
    addChannel(platform: "discord" | "telegram") {
      const place = platform === "discord" ? discord.addChannel() : telegram.addGroup();
      const addUser = (name: string, isModerator = false) =>
        platform === "discord" ? onDiscord(name, isModerator) : onTelegram(name, isModerator && place);
      return { platform, place, addUser, moderator: addUser("Mo", true) };
    },
    async stop() {
      clearInterval(tidying);
      await Promise.all([discord.close(), telegram.close()]);
    },
  });
}
