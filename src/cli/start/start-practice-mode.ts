// The wiring of practice mode: the devnet, the playground, and the local listener that serves both.

import { join } from "node:path";
import type { Logger } from "pino";
import { Blockfrost } from "../../chain/blockfrost/blockfrost-client.js";
import type { Blueprint } from "../../chain/blueprint.js";
import { ownEdition } from "../../chain/deploy/parameterise-own-validators.js";
import { txPipeEdition } from "../../chain/deploy/parameterise-txpipe-validators.js";
import type { Edition, RoundSetup } from "../../chain/deploy/validator-edition-types.js";
import type { Value } from "../../chain/ledger/value.js";
import { parseManifest, stringifyManifest } from "../../chain/manifest.js";
import type { Dispatcher } from "../../chat/dispatch/dispatcher.js";
import { Playground } from "../../chat/playground/platform.js";
import { playgroundRoutes } from "../../chat/playground/routes.js";
import { blockfrostRoutes } from "../../devnet/blockfrost-routes.js";
import { controlRoutes } from "../../devnet/control-routes.js";
import { GENESIS } from "../../devnet/deploy-practice-round.js";
import { Devnet } from "../../devnet/devnet.js";
import { dolosRoutes } from "../../devnet/dolos-routes.js";
import type { WebhookTarget } from "../../devnet/send-webhooks.js";
import type { Preset } from "../../game/round-options.js";
import { PRACTICE_PACE } from "../../game/travel-time-estimates.js";
import { createApp } from "../../http/server/create-base-app.js";
import { listen, TIMEOUTS } from "../../http/server/listen.js";
import { refuseOutsiders } from "../../http/server/local-only.js";
import type { StaticFiles } from "../../http/server/static-files.js";
import { COLLATERAL_LOVELACE } from "../../service/autopilot/delegate-wallet.js";
import type { NetworkOptions } from "../../service/construct-services.js";
import type { Game } from "../../service/game-service-interfaces.js";
import { botIdOf, CHAIN_FILE } from "../../store/data-file-checks.js";
import type { Store } from "../../store/open-all-tables.js";
import type { Settings } from "../settings/settings.js";
import { readTxPipeBlueprint } from "../settings/txpipe-blueprint.js";

/** On the signing page. The in-chat button signs at once, and takes far less. */
const SIGNING_WINDOW_MS = 90_000;
/** The owner of autopilot's play key. A player's wallet is named by a platform and a user, so none has this name. */
const DELEGATE = "autopilot";
const DELEGATE_SLACK_MS = 8000;

/** Opens the practice chain. On the first start, that deploys the practice round. */
function openDevnet({ settings, blueprint, presets, wallMs, log }: Parts): Devnet {
  const classic = presets.get("classic");
  if (!classic) throw new Error("The practice round needs the preset classic, which is missing.");
  const txPipe = settings.ASTERIA_BLUEPRINT === undefined ? undefined : readTxPipeBlueprint(settings.ASTERIA_BLUEPRINT);
  const editionFor = (setup: RoundSetup): Edition =>
    txPipe ? txPipeEdition(txPipe, setup) : ownEdition(blueprint, setup);
  const devnet = new Devnet({
    path: join(settings.DATA_DIR, CHAIN_FILE),
    blockMs: settings.DEVNET_BLOCK_MS,
    wallMs,
    genesis: { rules: classic.rules, editionFor },
  });
  if (txPipe && devnet.genesis.edition !== "txpipe") {
    log.warn("ASTERIA_BLUEPRINT is not used, because DATA_DIR already holds a practice round. Set another DATA_DIR.");
  }
  return devnet;
}

function adoptGenesis(store: Store, devnet: Devnet, folder: string): void {
  const manifestJson = stringifyManifest(devnet.genesis);
  const known = store.rounds.all().find(({ id }) => id === GENESIS);
  if (!known) store.rounds.put(GENESIS, manifestJson);
  else if (parseManifest(known.manifestJson).scripts.pot.reference !== devnet.genesis.scripts.pot.reference) {
    throw new Error(
      `asteria.db in ${folder} belongs to another practice chain than practice-chain.db. Restore both from one backup, or delete both to start afresh.`,
    );
  }
}

interface Parts {
  readonly settings: Settings;
  readonly blueprint: Blueprint;
  readonly presets: ReadonlyMap<string, Preset>;
  readonly store: Store;
  readonly files: StaticFiles;
  readonly log: Logger;
  readonly wallMs: () => number;
  readonly onStop: (undo: () => unknown) => void;
}

export async function openPractice(parts: Parts) {
  const { settings, store, files, log, wallMs, onStop } = parts;
  const listener = await listen("LOCAL_PORT", settings.LOCAL_PORT, "127.0.0.1", {
    botId: botIdOf(store.secret),
    // One press of the practice button may deploy a board of thousands of pellets before it is answered.
    timeouts: { ...TIMEOUTS, silenceMs: 0 },
  });
  onStop(listener.close);
  const devnet = openDevnet(parts);
  onStop(async () => {
    await listener.close();
    devnet.stop();
  });
  adoptGenesis(store, devnet, settings.DATA_DIR);

  const url = `http://127.0.0.1:${listener.port}`;
  const blockMs = settings.DEVNET_BLOCK_MS;
  const playground = new Playground(store.transcripts, url, wallMs);
  const network = {
    blockMs,
    walletOf: (owner: string) => devnet.wallets.of(owner),
    standInsFor: (owner: string, prizes: Value) => devnet.wallets.standInsFor(owner, prizes),
    advance: (ms: number) => devnet.ledger.advance(ms),
  };
  const gameOptions: NetworkOptions = {
    blockfrost: new Blockfrost({ url: `${url}/blockfrost` }),
    practice: { network, roundId: GENESIS },
    pollIntervals: { quickMs: Math.max(blockMs, 250), idleMs: Math.max(blockMs, 2000) },
    timing: { play: PRACTICE_PACE, deployMs: 30_000, deployTxMs: 5000 },
    delegateKey: { ...devnet.wallets.of(DELEGATE, COLLATERAL_LOVELACE), windowMs: 2 * blockMs + DELEGATE_SLACK_MS },
    signingWindowMs: SIGNING_WINDOW_MS + 2 * blockMs,
  };

  async function serve(game: Game, chat: Dispatcher, webhook: WebhookTarget): Promise<void> {
    const { app, serveOn } = createApp(log);
    refuseOutsiders(app, listener.port);
    app.get("/", (_request, reply) => files.send(reply, "playground.html"));
    // The page knows the round's id, but not where the public listener is.
    app.get<{ Params: { id: string } }>("/rounds/:id", ({ params }, reply) =>
      reply.redirect(game.links.mapOf(params.id)),
    );
    files.route(app);
    playgroundRoutes(app, chat, playground, (channelId) => {
      const channel = store.channels.find(playground.name, channelId);
      return (channel && store.channels.followed(channel.id)[0]) ?? GENESIS;
    });
    controlRoutes(app, devnet, () => game.chainSync.sync());
    app.register(async (scope) => blockfrostRoutes(scope, devnet.ledger), { prefix: "/blockfrost" });
    app.register(async (scope) => dolosRoutes(scope, devnet.ledger), { prefix: "/dolos" });
    await serveOn(listener.server);
    devnet.start(webhook, (error) => log.error({ err: error }, "The devnet could not forge a block"));
  }

  return { url, playground, gameOptions, serve };
}
