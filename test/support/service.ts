import { join } from "node:path";
import { pino } from "pino";
import { Blockfrost } from "../../src/chain/blockfrost/blockfrost-client.js";
import { Budget } from "../../src/chain/blockfrost/request-budget.js";
import { signWebhook } from "../../src/chain/blockfrost/webhook-signature.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { witnessSetOf } from "../../src/chain/ledger/witnesses.js";
import { Dispatcher } from "../../src/chat/dispatch/dispatcher.js";
import { loadCommands } from "../../src/chat/load-commands.js";
import { messageFor } from "../../src/chat/notices/notice-to-message.js";
import { isRefusal } from "../../src/game/refusal.js";
import { REAL_PACE } from "../../src/game/travel-time-estimates.js";
import { COLLATERAL_LOVELACE } from "../../src/service/autopilot/delegate-wallet.js";
import { createGame } from "../../src/service/create-game-service.js";
import { REAL_POLLING } from "../../src/service/following/chain-poller.js";
import { openStore } from "../../src/store/open-all-tables.js";
import { plain } from "../../src/text/formatted-text.js";
import { startBlockfrostProxy } from "./blockfrost-proxy.js";
import { KINDS } from "./race.js";
import { SHIPPED, type World } from "./simulated-network.js";

const WEBHOOK_TOKEN = "the-webhook-token";
const commands = await loadCommands();

export type Service = Awaited<ReturnType<typeof startService>>;

/**
 * The game service with a real network's pace and quota, on a world's time. Its channel follows `round`, by default the
 * practice round. `errors` collects what it logs as an error.
 */
export async function startService(
  world: World,
  {
    name = "bot",
    dailyRequests = 50_000,
    round = world.devnet.genesis,
    channelId = "-1",
    settleDepth = 30,
    timeoutMs,
    delegate,
    network = "devnet",
  } = {},
) {
  const { time } = world;
  const proxy = await startBlockfrostProxy(world.url, time.nowMs, world.listener);
  const errors: string[] = [];
  const log = pino({ level: "error" }, { write: (line) => errors.push(line) });
  const callerOf = (user: string, extras = {}) => ({
    platform: "telegram" as const,
    userId: user,
    displayName: user,
    channelId,
    communityId: channelId,
    isModerator: async () => true,
    ...extras,
  });

  function open() {
    const store = openStore(join(world.folder, `${name}.db`), network);
    const budget = new Budget(dailyRequests, time.nowMs, store.requests);
    const game = createGame({
      kinds: KINDS,
      ...SHIPPED,
      network: NETWORKS[network],
      store,
      blockfrost: new Blockfrost({ url: proxy.url, budget, timeoutMs }),
      publicUrl: "https://asteria.example.org",
      webhookToken: WEBHOOK_TOKEN,
      pollIntervals: REAL_POLLING,
      settleDepth,
      tokenMs: 86_400_000,
      delegateKey: delegate && { ...world.devnet.wallets.of(delegate, COLLATERAL_LOVELACE), windowMs: 90_000 },
      signingWindowMs: REAL_PACE.leastLegMs,
      timing: { play: REAL_PACE, deployMs: 300_000, deployTxMs: 60_000 },
      practice: undefined,
      wallMs: time.nowMs,
      timers: time,
      random: () => 0.5,
      log,
    });
    return { store, game, chat: new Dispatcher(game, commands, log) };
  }

  function user(userName: string) {
    const { key, address } = world.devnet.wallets.of(userName);
    const subjectIn = (reply) => {
      const url = reply.buttons.find((button) => button.url?.includes("/sign/"))?.url;
      return url && service.game.links.subjectOf(url.split("/").at(-1));
    };
    const self = {
      address,
      key,
      funds: () => ({ changeAddress: address, utxos: world.utxosAt(address) }),
      player: () => service.game.players.meet(callerOf(userName)),
      /** Gives the reply's words, and what its link is for if it has one. */
      async say(line: string, extras = {}) {
        const reply = await service.chat.type(callerOf(userName, extras), line);
        return { text: plain(reply.text), subject: subjectIn(reply) };
      },
      async press(buttonId: string) {
        const reply = await service.chat.press(callerOf(userName), buttonId);
        return { text: plain(reply.text), subject: subjectIn(reply) };
      },
      build: (id: number, funds = self.funds()) => service.game.builder.build(id, funds, REAL_PACE.leastLegMs),
      submit: (id: number, { hash }) => service.game.submitter.submit(id, hash, witnessSetOf(hash, [key])),
      /** Types a command and signs it at once. Gives the intent's id. Any refusal throws. */
      async send(line: string, funds = undefined) {
        const { text, subject } = await self.say(line);
        if (!subject) throw new Error(text);
        await self.sign(subject.id, funds);
        return subject.id;
      },
      async sign(id: number, funds = undefined) {
        const tx = await self.build(id, funds);
        const refusal = isRefusal(tx) ? tx : await self.submit(id, tx);
        if (refusal) throw new Error(refusal.refused);
      },
    };
    return self;
  }

  const service = {
    ...open(),
    proxy,
    errors,
    log,
    user,
    isUp: true,
    round: () => service.game.rounds.all()[0],
    board: () => service.game.rounds.board(service.round()),
    stateOf: (id: number) => service.game.drafts.find(id).state,
    follow(manifest) {
      service.store.channels.follow(
        service.game.players.meet(callerOf("mo")).channel.id,
        service.game.rounds.put("it", manifest).id,
      );
    },
    hear: (body: string) => service.game.poller.receive(signWebhook(WEBHOOK_TOKEN, body, time.nowMs()), body),
    async stop() {
      if (!service.isUp) return;
      service.isUp = false;
      await service.game.stop();
      service.store.close();
    },
    /** If it cannot read the chain it rejects, and is down again. */
    async start() {
      Object.assign(service, open(), { isUp: true });
      await service.game.start().catch(async (error) => {
        await service.stop();
        throw error;
      });
    },
    /** Empties the outbox, and gives what it would have said in channels, or in private. */
    async posts(kind = "channel") {
      const { game } = service;
      const messages = [];
      for (let [queued] = game.outbox.next(); queued; [queued] = game.outbox.next()) {
        const message = await messageFor(game, queued.notice, log);
        if (message && queued.to.kind === kind)
          messages.push({ ...message, to: queued.to.id, text: plain(message.text) });
        game.outbox.done(queued);
      }
      return messages;
    },
  };
  world.onClose(async () => {
    await service.stop();
    proxy.stop();
  });

  if (round) service.follow(round);
  await service.game.start();
  for (let [queued] = service.game.outbox.next(); queued; [queued] = service.game.outbox.next()) {
    service.game.outbox.done(queued);
  }
  return service;
}
