// The start-up wiring: the one place that knows every part.

import { randomBytes } from "node:crypto";
import { join } from "node:path";
import type { Logger } from "pino";
import type { Registry } from "prom-client";
import { z } from "zod";
import { Blockfrost } from "../../chain/blockfrost/blockfrost-client.js";
import { Budget } from "../../chain/blockfrost/request-budget.js";
import { parseBlueprint } from "../../chain/blueprint.js";
import { type Network, networkNamed } from "../../chain/ledger/networks-and-slots.js";
import type { Command } from "../../chat/command-definition.js";
import { OutboxWorker } from "../../chat/delivery/outbox-worker.js";
import { Dispatcher } from "../../chat/dispatch/dispatcher.js";
import { loadCommands } from "../../chat/load-commands.js";
import type { Chat, Platform } from "../../chat/platform-interface.js";
import { readKeyRing } from "../../client/key-wallet/key-signer.js";
import { PACKAGE_ROOT, readPackageFile } from "../../files/package-files.js";
import { REAL_PACE } from "../../game/travel-time-estimates.js";
import { Authenticator } from "../../http/api/authenticator.js";
import { allowOtherOrigins } from "../../http/api/cors.js";
import { apiRoutes } from "../../http/api/register-all-routes.js";
import { Streams } from "../../http/api/tx-status-streams.js";
import { mapRoutes } from "../../http/map-routes.js";
import { createApp, retryAfter, sendError } from "../../http/server/create-base-app.js";
import { limitAddresses } from "../../http/server/ip-rate-limits.js";
import { listen } from "../../http/server/listen.js";
import { countRequests, metricsRoute } from "../../http/server/metrics-route.js";
import { StaticFiles } from "../../http/server/static-files.js";
import { WEBHOOK_PATH, webhookRoute } from "../../http/server/webhook-route.js";
import { signingRoutes } from "../../http/signing-routes.js";
import type { NetworkName } from "../../schemas/network-name.js";
import type { DelegateKey } from "../../service/autopilot/delegate-wallet.js";
import type { NetworkOptions } from "../../service/construct-services.js";
import {
  createGame,
  type GameOptions,
  type KindDefinition,
  type RunningGame,
} from "../../service/create-game-service.js";
import { REAL_POLLING } from "../../service/following/chain-poller.js";
import { unpackChain } from "../../store/backup-and-restore.js";
import { botIdOf, refuseOtherNetwork, STORE_FILE } from "../../store/data-file-checks.js";
import { lockFolder, makeFolder } from "../../store/data-folder-lock.js";
import { openStore, type Store } from "../../store/open-all-tables.js";
import { askNetwork, checkNetwork, knownNetwork } from "../settings/ask-api-for-network.js";
import { loadPresets } from "../settings/load-round-presets.js";
import { messageOf } from "../settings/logger.js";
import type { Settings } from "../settings/settings.js";
import { addStateMetrics, createMetrics } from "./define-metrics.js";
import { loadKinds } from "./load-kinds.js";
import { unlessStopped, waitForChain } from "./wait-for-chain.js";

export interface Bot {
  readonly game: RunningGame;
  /** Where the public listener is reached on this machine. */
  readonly url: string;
  readonly publicUrl: string;
  /** In practice mode alone. */
  readonly playgroundUrl: string | undefined;
  stop(): Promise<void>;
}

/** What the bot serves. By default, every file in commands/ and in src/kinds/. */
export interface Definitions {
  readonly commands: readonly Command[];
  readonly kinds: readonly KindDefinition[];
  /** For the self-test, which has its own times and its own key for autopilot. */
  readonly adjustGame?: (options: GameOptions) => GameOptions;
}

export async function loadDefinitions(): Promise<Definitions> {
  return { commands: await loadCommands(), kinds: await loadKinds() };
}

type OnStop = (undo: () => unknown) => void;

/** Four or five blocks' time. About one transaction in a hundred misses it, and is sent again. */
const DELEGATE_WINDOW_MS = 90_000;

/** Autopilot's key on a real network, if the settings name one. If it cannot be read, the error quotes none of the file. */
async function readDelegateKey(
  { AUTOPILOT_KEY_FILE: path }: Settings,
  network: Network,
): Promise<DelegateKey | undefined> {
  if (path === undefined) return undefined;
  const ring = await readKeyRing(path).catch((error: unknown) => {
    throw new Error(`AUTOPILOT_KEY_FILE: ${messageOf(error)}`);
  });
  return { key: ring.key, address: ring.addressOn(network), windowMs: DELEGATE_WINDOW_MS };
}

function connect(settings: Settings, budget: Budget): Blockfrost {
  const { BLOCKFROST_PROJECT_ID: projectId, BLOCKFROST_URL: url } = settings;
  return new Blockfrost({ projectId, url, requestsPerSecond: settings.BLOCKFROST_REQUESTS_PER_SECOND, budget });
}

/** For a new data folder, which cannot be opened until its network is known. */
function firstNetwork(
  settings: Settings,
  log: Logger,
  wallMs: () => number,
  stopping: AbortSignal,
): Promise<NetworkName> {
  const blockfrost = connect(settings, new Budget(settings.BLOCKFROST_DAILY_REQUESTS, wallMs));
  return waitForChain(() => askNetwork(blockfrost), log, stopping);
}

async function realNetwork(
  settings: Settings,
  network: Network,
  store: Store,
  wallMs: () => number,
): Promise<NetworkOptions> {
  return {
    blockfrost: connect(settings, new Budget(settings.BLOCKFROST_DAILY_REQUESTS, wallMs, store.requests)),
    practice: undefined,
    delegateKey: await readDelegateKey(settings, network),
    pollIntervals: REAL_POLLING,
    signingWindowMs: REAL_PACE.leastLegMs,
    timing: { play: REAL_PACE, deployMs: 5 * 60_000, deployTxMs: 60_000 },
  };
}

/** Each platform's library is loaded only if its token is set. */
async function chatPlatforms(settings: Settings, chat: Chat, log: Logger): Promise<Platform[]> {
  const platforms: Platform[] = [];
  if (settings.TELEGRAM_TOKEN) {
    const { createTelegram } = await import("../../chat/telegram/platform.js");
    platforms.push(createTelegram({ token: settings.TELEGRAM_TOKEN, apiUrl: settings.TELEGRAM_API_URL, chat, log }));
  }
  // Last, so that no other failure to start costs a login: Discord resets a token after 1000 in a day.
  if (settings.DISCORD_TOKEN) {
    const { createDiscord } = await import("../../chat/discord/platform.js");
    platforms.push(createDiscord({ token: settings.DISCORD_TOKEN, apiUrl: settings.DISCORD_API_URL, chat, log }));
  }
  return platforms;
}

async function openFolder(
  { DATA_DIR }: Settings,
  network: NetworkName,
  kinds: readonly KindDefinition[],
  log: Logger,
  onStop: OnStop,
): Promise<Store> {
  const path = join(DATA_DIR, STORE_FILE);
  // Before even the lock's file is made there.
  refuseOtherNetwork(path, network);
  makeFolder(DATA_DIR);
  onStop(lockFolder(DATA_DIR));
  const folder = await unpackChain(DATA_DIR);
  if (folder) log.warn({ folder }, "asteria.db is a backup with its own practice chain, so the old one was set aside");
  const schemas = kinds.map(({ schema }) => schema);
  const store = openStore(path, network, schemas);
  onStop(store.close);
  return store;
}

async function serveMetrics(settings: Settings, botId: string, registry: Registry, log: Logger, onStop: OnStop) {
  const { METRICS_PORT, METRICS_ADDRESS } = settings;
  if (METRICS_PORT === undefined) return;
  const { server, port, close } = await listen("METRICS_PORT", METRICS_PORT, METRICS_ADDRESS, { botId });
  onStop(close);
  const { app, serveOn } = createApp(log);
  metricsRoute(app, registry);
  await serveOn(server);
  log.info({ address: METRICS_ADDRESS, port }, "Serving metrics");
}

async function assemble(
  settings: Settings,
  { commands, kinds, adjustGame = (options) => options }: Definitions,
  log: Logger,
  wallMs: () => number,
  stopping: AbortSignal,
  onStop: OnStop,
): Promise<Omit<Bot, "stop">> {
  stopping.throwIfAborted();
  const network = networkNamed(knownNetwork(settings) ?? (await firstNetwork(settings, log, wallMs, stopping)));
  const store = await openFolder(settings, network.name, kinds, log, onStop);
  const botId = botIdOf(store.secret);
  const listener = await listen("PORT", settings.PORT, settings.BIND_ADDRESS, { botId });
  log.info({ port: listener.port }, "Listening");
  onStop(listener.close);
  const url = `http://127.0.0.1:${listener.port}`;
  const publicUrl = settings.PUBLIC_URL ?? url;
  const files = new StaticFiles(PACKAGE_ROOT);
  const shipped = { blueprint: parseBlueprint(readPackageFile("onchain/plutus.json")), presets: loadPresets() };

  const practice =
    settings.network === "devnet"
      ? await (await import("./start-practice-mode.js")).openPractice({
          ...shipped,
          settings,
          store,
          files,
          log,
          wallMs,
          onStop,
        })
      : undefined;
  const webhookToken = settings.BLOCKFROST_WEBHOOK_TOKEN ?? (practice && randomBytes(24).toString("hex"));
  const metrics = createMetrics();
  const networkOptions = practice?.gameOptions ?? (await realNetwork(settings, network, store, wallMs));
  const gameOptions: GameOptions = {
    ...shipped,
    kinds,
    network,
    store,
    ...networkOptions,
    publicUrl,
    webhookToken,
    settleDepth: settings.SETTLE_DEPTH,
    tokenMs: settings.API_TOKEN_HOURS * 3_600_000,
    wallMs,
    random: Math.random,
    log,
    onBuilt: metrics.onBuilt,
  };
  const game = createGame(adjustGame(gameOptions));
  const chat = new Dispatcher(game, commands, log, metrics.onReplied);
  await practice?.serve(game, chat, { url: url + WEBHOOK_PATH, token: webhookToken ?? "" });
  const platforms = [...(await chatPlatforms(settings, chat, log)), ...(practice ? [practice.playground] : [])];
  const outboxWorker = new OutboxWorker(game, platforms, log, metrics.onPosted);

  let isReady = false;
  const streams = new Streams(game.registered);
  addStateMetrics(metrics.registry, { game, store, outboxWorker, streams, isReady: () => isReady });
  // Before the chain is read, so that they show why a start is waiting.
  await serveMetrics(settings, botId, metrics.registry, log, onStop);

  onStop(game.stop);
  if (!practice)
    await waitForChain(() => checkNetwork(settings, network.name, networkOptions.blockfrost), log, stopping);
  await (practice ? unlessStopped(game.start, stopping) : waitForChain(game.start, log, stopping));

  const { app, serveOn } = createApp(log, settings.TRUST_PROXY);
  countRequests(app, metrics.requests);
  const authenticator = new Authenticator(game);
  allowOtherOrigins(app);
  limitAddresses(app, wallMs, log, authenticator);
  app.get("/healthz", (_request, reply) =>
    isReady ? { ok: true } : sendError(retryAfter(reply, 2000), 503, "starting", "The bot is starting or stopping."),
  );
  files.route(app);
  signingRoutes(app, game, files);

  const { version } = z.object({ version: z.string() }).parse(JSON.parse(readPackageFile("package.json")));
  apiRoutes(app, { game, authenticator, streams, version });
  mapRoutes(app, game, files, (roundId, height) => store.view.txsFrom(roundId, height));
  webhookRoute(app, game, metrics.webhooks);
  await serveOn(listener.server);
  // Again, so that no request is served once the game has stopped.
  onStop(listener.close);
  onStop(() => streams.close());

  for (const platform of platforms) {
    await unlessStopped(() => platform.start(), stopping);
    onStop(() => platform.stop());
  }
  outboxWorker.start();
  onStop(() => outboxWorker.stop());
  isReady = true;
  onStop(() => {
    isReady = false;
  });
  log.info("Ready");
  return { game, url, publicUrl, playgroundUrl: practice?.url };
}

/**
 * Starts everything that the settings ask for. If a part cannot start, or `stopping` fires first, what had started is
 * stopped again and it rejects.
 */
export async function startBot(
  settings: Settings,
  log: Logger,
  wallMs: () => number = Date.now,
  stopping: AbortSignal = new AbortController().signal,
  definitions?: Definitions,
): Promise<Bot> {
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
    const served = definitions ?? (await loadDefinitions());
    return { ...(await assemble(settings, served, log, wallMs, stopping, (undo) => undos.push(undo))), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
