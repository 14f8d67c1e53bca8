import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { createLog } from "../../src/cli/settings/logger.js";
import { parseSettings } from "../../src/cli/settings/settings.js";
import { type Definitions, startBot } from "../../src/cli/start/start-bot.js";
import type { PlaygroundMessage } from "../../src/web/signing-and-playground-protocol.js";

export const PRACTICE_BUTTON = "Sign with practice wallet";

export type TestBot = Awaited<ReturnType<typeof startTestBot>>;

export async function call(url: string, body?: unknown) {
  const post = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(url, body === undefined ? {} : post);
  return { status: response.status, body: await response.json() };
}

async function ok(url: string, body?: unknown) {
  const response = await call(url, body);
  expect(response, url).toMatchObject({ status: 200 });
  return response.body;
}

export function buttonId(message: PlaygroundMessage, label: string | RegExp): string {
  const button = message.buttons.find((one) =>
    typeof label === "string" ? one.label === label : label.test(one.label),
  );
  if (!button || !("id" in button)) throw new Error(`No button ${label} under: ${message.text}`);
  return button.id;
}

export function linkIn(message: PlaygroundMessage): string {
  const button = message.buttons.find((one) => "url" in one);
  if (!button) throw new Error(`No link under: ${message.text}`);
  return button.url;
}

/** Speaks to a running bot through its playground and its public routes. */
export function clientOf(url: string, playgroundUrl: string) {
  const messages = async (channel = "general"): Promise<PlaygroundMessage[]> =>
    (await ok(`${playgroundUrl}/chat/${encodeURIComponent(channel)}`)).messages;
  const skip = (seconds: number) => ok(`${playgroundUrl}/devnet/advance`, { seconds });

  /** Does something, and gives the first post that follows it in the channel. */
  async function postAfter(act: () => Promise<unknown>, channel = "general") {
    const before = (await messages(channel)).length;
    await act();
    await expect.poll(async () => (await messages(channel)).length).toBeGreaterThan(before);
    return (await messages(channel))[before];
  }

  function user(name: string, channel = "general", extras = {}) {
    const send = async (what: object): Promise<PlaygroundMessage> =>
      (await ok(`${playgroundUrl}/chat`, { user: name, channel, ...extras, ...what })).replies[0];
    const say = (text: string, file?: Uint8Array) => send({ text, file: file && Buffer.from(file).toString("base64") });
    const press = (message: PlaygroundMessage, label: string | RegExp) => send({ press: buttonId(message, label) });
    return {
      say,
      press,
      inbox: async (): Promise<PlaygroundMessage[]> =>
        (await ok(`${playgroundUrl}/inbox/${encodeURIComponent(name)}`)).messages,
      /** Types a command, signs with the practice wallet, waits for the post, and skips past the flight. */
      async play(text: string) {
        const post = await postAfter(async () => {
          expect((await press(await say(text), PRACTICE_BUTTON)).text).toMatch(/^Signed and sent/);
        }, channel);
        await skip(1000);
        return post;
      },
    };
  }

  return {
    url,
    playgroundUrl,
    messages,
    postAfter,
    user,
    /** Moves the chain's time on. The bot has seen the new tip when this resolves. */
    skip,
    fund: (address: string, lovelace: bigint) =>
      ok(`${playgroundUrl}/devnet/fund`, { address, lovelace: String(lovelace) }),
    rollback: (blocks: number, drop = false) => ok(`${playgroundUrl}/devnet/rollback`, { blocks, drop }),
    blockfrost: (path: string) => call(`${playgroundUrl}/blockfrost${path}`),
    round: (id = "genesis") => ok(`${url}/api/v1/rounds/${id}`),
    moderator: (name: string, channel = "general") => user(name, channel, { moderator: true }),
  };
}

/**
 * The whole bot, in this process, on free ports and a fresh data folder. It is in practice mode unless `env` says
 * otherwise. Given a DATA_DIR, it leaves that folder in place when it stops.
 */
export async function startTestBot({
  env = {},
  definitions,
}: {
  env?: Record<string, string>;
  definitions?: Definitions;
} = {}) {
  const dataDir = env.DATA_DIR ?? mkdtempSync(join(tmpdir(), "asteria-"));
  const base = { PORT: "0", LOCAL_PORT: "0", BIND_ADDRESS: "127.0.0.1", DEVNET_BLOCK_MS: "100", LOG_LEVEL: "debug" };
  const settings = parseSettings({ ...base, DATA_DIR: dataDir, ...env });
  const log: string[] = [];
  let aheadMs = 0;
  const cleanUp = () => env.DATA_DIR ?? rmSync(dataDir, { recursive: true, force: true });
  const bot = await startBot(
    settings,
    createLog(settings, (line) => log.push(line)),
    () => Date.now() + aheadMs,
    undefined,
    definitions,
  ).catch((error) => {
    cleanUp();
    throw error;
  });
  return {
    ...clientOf(bot.url, bot.playgroundUrl ?? ""),
    game: bot.game,
    dataDir,
    log,
    /** Moves the bot's wall clock on, which is what links expire by. The devnet's time moves with it. */
    passTime(ms: number) {
      aheadMs += ms;
    },
    async stop() {
      await bot.stop();
      cleanUp();
    },
  };
}
