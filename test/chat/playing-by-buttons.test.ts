// A newcomer who never types wins a sprint, on each platform's local server.
import { expect, onTestFinished, test } from "vitest";
import { PRACTICE_BUTTON, startTestBot } from "../support/bot.js";
import { startDiscordServer } from "../support/discord/server.js";
import { MANAGE_SERVER } from "../support/discord/user.js";
import { eventually } from "../support/local-api.js";
import { startTelegramServer } from "../support/telegram/server.js";

const MOST_SIGNATURES = 8;

async function onDiscord() {
  const server = await startDiscordServer();
  const channel = server.addChannel();
  const mo = server.addUser("Mo", { permissions: MANAGE_SERVER });
  const preview = () => mo.run(channel, "round create", { name: "Dash", preset: "sprint", seed: "1" });
  return { server, channel, mo, preview };
}

async function onTelegram() {
  const server = await startTelegramServer();
  const channel = server.addGroup();
  const mo = server.addUser("Mo").become("creator", channel);
  return { server, channel, mo, preview: () => mo.ask(channel, "/round create name:Dash preset:sprint seed:1") };
}

test.each([
  ["Discord", onDiscord],
  ["Telegram", onTelegram],
])("a sprint is won on %s by pressing buttons alone, from the announcement", async (_platform, open) => {
  const { server, channel, mo, preview } = await open();
  const bot = await startTestBot({ env: { ...server.env, DEVNET_BLOCK_MS: "10000" } });
  onTestFinished(async () => {
    await bot.stop();
    await server.close();
  });
  const labels = ({ buttons }) => buttons.map(({ label }) => label);
  /** Does something, and gives the first message after it that matches. The calendar's posts may come between. */
  async function then(act, matches) {
    const before = new Set(ada.reads?.(channel) ?? server.messages(channel));
    await act();
    return eventually(() =>
      (ada.reads?.(channel) ?? server.messages(channel)).find((one) => !before.has(one) && matches(one)),
    );
  }
  /** Signs, forges a block and gives the post. The bot's own clock is moved past the platform's rates. */
  const sign = (user, offer, news) =>
    then(
      async () => {
        await user.press(offer, PRACTICE_BUTTON);
        await bot.skip(0);
        bot.passTime(20_000);
      },
      ({ text }) => news.test(text),
    );
  const ada = server.addUser("Ada");
  const press = (message, label, leadsTo) =>
    then(
      () => ada.press(message, label),
      (one) => labels(one).includes(leadsTo),
    );

  const announcement = await sign(mo, await preview(), /^✨/);
  let post = await sign(ada, await press(announcement, "Join", PRACTICE_BUTTON), /joined/);
  const pressed = [];
  while (!post.text.includes("won") && pressed.length < MOST_SIGNATURES) {
    const [ship] = bot.game.rounds.board(bot.game.rounds.get("dash")).ships;
    await bot.skip(Math.max(0, Math.ceil((ship.readyAtMs - bot.game.clock.tipMs) / 1000)));
    const card = await press(post, "My ship", "Live map");
    pressed.push(labels(card)[0]);
    post = await sign(ada, await press(card, pressed.at(-1), PRACTICE_BUTTON), /Ada \(SHIP0\)/);
  }

  expect(pressed.join("; ")).toMatch(/^((Fly to \(.*\); )?Gather fuel; )+Fly to Asteria; Mine Asteria$/);
  expect(post.text).toContain("won 26 ADA");
  expect(server.violations).toEqual([]);
});
