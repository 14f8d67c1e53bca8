// The start-up wiring: the one place that knows every part.

import { randomBytes } from "node:crypto";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Logger } from "pino";
import { Blockfrost } from "../chain/blockfrost.js";
import { Budget } from "../chain/budget.js";
import { parseBlueprint } from "../chain/deploy/blueprint.js";
import { NETWORKS } from "../chain/network.js";
import { ChainUnreachable } from "../chain/unreachable.js";
import { Courier } from "../chat/courier.js";
import { Dispatcher } from "../chat/dispatcher.js";
import { loadCommands } from "../chat/load-commands.js";
import type { Chat, Platform } from "../chat/platform.js";
import { REAL_PACE } from "../game/pace.js";
import { createApp, sendError } from "../http/app.js";
import { listen } from "../http/listen.js";
import { roundRoutes } from "../http/round-routes.js";
import { signingRoutes } from "../http/signing-routes.js";
import { StaticFiles } from "../http/static-files.js";
import { webhookRoute } from "../http/webhook-route.js";
import { createGame, type Game, type NetworkOptions } from "../service/game.js";
import { lockFolder } from "../store/lock.js";
import { openStore, type Store } from "../store/store.js";
import { PACKAGE_ROOT, readPackageFile } from "./package-files.js";
import { loadPresets } from "./presets.js";
import type { Settings } from "./settings.js";

export interface Bot {
  readonly game: Game;
  /** Where the public listener is reached on this machine. */
  readonly url: string;
  readonly publicUrl: string;
  /** In practice mode alone. */
  readonly playgroundUrl: string | undefined;
  stop(): Promise<void>;
}

type OnStop = (undo: () => unknown) => void;

function realNetwork(settings: Settings, store: Store, wallMs: () => number): NetworkOptions {
  const budget = new Budget(settings.BLOCKFROST_DAILY_REQUESTS, wallMs, store.requests);
  return {
    blockfrost: new Blockfrost({ projectId: settings.BLOCKFROST_PROJECT_ID, url: settings.BLOCKFROST_URL, budget }),
    practice: undefined,
    // Blocks come every 20 s on average, and every look costs requests of a daily quota.
    pace: { quickMs: 10_000, idleMs: 120_000 },
    signingWindowMs: REAL_PACE.leastLegMs,
    tempo: { play: REAL_PACE, deployMs: 5 * 60_000, deployTxMs: 60_000 },
  };
}

/** Each platform's library is loaded only if its token is set. */
async function chatPlatforms(settings: Settings, chat: Chat, log: Logger): Promise<Platform[]> {
  const platforms: Platform[] = [];
  if (settings.DISCORD_TOKEN) {
    const { createDiscord } = await import("../chat/discord/platform.js");
    platforms.push(createDiscord({ token: settings.DISCORD_TOKEN, apiUrl: settings.DISCORD_API_URL, chat, log }));
  }
  if (settings.TELEGRAM_TOKEN) {
    const { createTelegram } = await import("../chat/telegram/platform.js");
    platforms.push(createTelegram({ token: settings.TELEGRAM_TOKEN, apiUrl: settings.TELEGRAM_API_URL, chat, log }));
  }
  return platforms;
}

async function assemble(
  settings: Settings,
  log: Logger,
  wallMs: () => number,
  onStop: OnStop,
): Promise<Omit<Bot, "stop">> {
  mkdirSync(settings.DATA_DIR, { recursive: true });
  onStop(lockFolder(settings.DATA_DIR));
  const store = openStore(join(settings.DATA_DIR, "asteria.db"), settings.network);
  onStop(store.close);
  const listener = await listen("PORT", settings.PORT, settings.BIND_ADDRESS);
  onStop(listener.close);
  const url = `http://127.0.0.1:${listener.port}`;
  const publicUrl = settings.PUBLIC_URL ?? url;
  const files = new StaticFiles(PACKAGE_ROOT);
  const shipped = { blueprint: parseBlueprint(readPackageFile("onchain/plutus.json")), presets: loadPresets() };

  const practice =
    settings.network === "devnet"
      ? await (await import("./practice.js")).openPractice({ ...shipped, settings, store, files, log, wallMs, onStop })
      : undefined;
  const webhookToken = settings.BLOCKFROST_WEBHOOK_TOKEN ?? (practice && randomBytes(24).toString("hex"));
  const game = createGame({
    ...shipped,
    network: NETWORKS[settings.network],
    store,
    ...(practice?.gameOptions ?? realNetwork(settings, store, wallMs)),
    publicUrl,
    webhookToken,
    settleDepth: settings.SETTLE_DEPTH,
    wallMs,
    random: Math.random,
    log,
  });
  const chat = new Dispatcher(game, await loadCommands(), log);
  await practice?.serve(game, chat, { url: `${url}/webhooks/blockfrost`, token: webhookToken ?? "" });

  onStop(game.stop);
  await game.start().catch((error: unknown) => {
    if (!(error instanceof ChainUnreachable)) throw error;
    throw new Error(`Cannot read the chain. Check BLOCKFROST_PROJECT_ID and the connection. ${error.message}`);
  });

  let isReady = false;
  const { app, serveOn } = createApp(log);
  app.get("/healthz", (_request, reply) =>
    isReady ? { ok: true } : sendError(reply, 503, "starting", "The bot is starting."),
  );
  files.route(app);
  signingRoutes(app, game, files);
  roundRoutes(app, game);
  webhookRoute(app, game);
  await serveOn(listener.server);
  // Again, so that no request is served once the game has stopped.
  onStop(listener.close);

  const platforms = [...(await chatPlatforms(settings, chat, log)), ...(practice ? [practice.playground] : [])];
  for (const platform of platforms) {
    await platform.start();
    onStop(() => platform.stop());
  }
  const courier = new Courier(game, platforms, log);
  courier.start();
  onStop(() => courier.stop());
  isReady = true;
  return { game, url, publicUrl, playgroundUrl: practice?.url };
}

/** Starts everything that the settings ask for. If a part cannot start, what had started is stopped again. */
export async function startBot(settings: Settings, log: Logger, wallMs: () => number = Date.now): Promise<Bot> {
  const undos: (() => unknown)[] = [];
  const stop = async (): Promise<void> => {
    for (const undo of undos.splice(0).reverse()) {
      try {
        await undo();
      } catch (error) {
        log.error({ err: error }, "A part did not stop cleanly");
      }
    }
  };
  try {
    return { ...(await assemble(settings, log, wallMs, (undo) => undos.push(undo))), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
