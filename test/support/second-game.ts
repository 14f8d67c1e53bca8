import { pino } from "pino";
import { onTestFinished } from "vitest";
import { Blockfrost } from "../../src/chain/blockfrost/blockfrost-client.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { Dispatcher } from "../../src/chat/dispatch/dispatcher.js";
import { loadCommands } from "../../src/chat/load-commands.js";
import { messageFor } from "../../src/chat/notices/notice-to-message.js";
import { REAL_PACE } from "../../src/game/travel-time-estimates.js";
import { readFunds } from "../../src/service/core/parse-wallet-report.js";
import { createGame } from "../../src/service/create-game-service.js";
import { openStore } from "../../src/store/open-all-tables.js";
import { plain } from "../../src/text/formatted-text.js";
import { startBlockfrostProxy } from "./blockfrost-proxy.js";
import type { TestBot } from "./bot.js";
import { KINDS } from "./race.js";
import { SHIPPED } from "./simulated-network.js";
import { TestWallet } from "./wallet.js";

const SIGNING_WINDOW_MS = 180_000;

/**
 * A game service with no round, which reaches the host's chain only through a Blockfrost API. No webhook reaches it,
 * and it polls only once `game.start()` is called.
 */
export async function openSecondGame(host: TestBot, pollMs: number, wallMs = Date.now) {
  const proxy = await startBlockfrostProxy(`${host.playgroundUrl}/blockfrost`);
  const store = openStore(":memory:", "devnet");
  const log = pino({ level: "silent" });
  const game = createGame({
    kinds: KINDS,
    network: NETWORKS.devnet,
    store,
    blockfrost: new Blockfrost({ url: proxy.url }),
    publicUrl: "https://far.example",
    webhookToken: undefined,
    pollIntervals: { quickMs: pollMs, idleMs: pollMs },
    settleDepth: 30,
    signingWindowMs: SIGNING_WINDOW_MS,
    timing: { play: REAL_PACE, deployMs: 300_000, deployTxMs: 60_000 },
    blueprint: SHIPPED.blueprint,
    presets: new Map(),
    practice: undefined,
    wallMs,
    random: Math.random,
    log,
  });
  onTestFinished(async () => {
    await game.stop();
    store.close();
    proxy.stop();
  });
  const chat = new Dispatcher(game, await loadCommands(), log);

  /** Someone with an empty wallet, in a community that has one channel of the same name. */
  function member(community: string, userId: string, isModerator: boolean) {
    const caller = {
      platform: "telegram",
      userId,
      displayName: userId,
      channelId: community,
      communityId: community,
      isModerator: async () => isModerator,
    } as const;
    const wallet = new TestWallet(`${host.playgroundUrl}/blockfrost`);
    const player = () => game.players.meet(caller);
    return {
      wallet,
      player,
      async say(line: string, file?: Uint8Array) {
        const attachment = file && { read: async (most: number) => (file.length > most ? "too-large" : file) };
        return plain((await chat.type({ ...caller, attachment }, line)).text);
      },
      /** Drafts, builds and signs, and leaves the submitting to the caller. */
      async prepare(round, action) {
        const { id } = await game.drafts.create(player(), round, action);
        const funds = readFunds(game.network, wallet.address, await wallet.getUtxos());
        const tx = await game.builder.build(id, funds, SIGNING_WINDOW_MS);
        const witnessSet = await wallet.signTx(tx.cbor);
        return {
          tx,
          state: () => game.drafts.find(id).state,
          submit: () => game.submitter.submit(id, tx.hash, witnessSet),
        };
      },
    };
  }

  /** Empties the outbox, and gives what it would have said in which channel. */
  async function posts() {
    const said = [];
    for (let [queued] = game.outbox.next(); queued; [queued] = game.outbox.next()) {
      const message = await messageFor(game, queued.notice, log);
      if (message && queued.to.kind === "channel") said.push({ to: queued.to.id, text: plain(message.text) });
      game.outbox.done(queued);
    }
    return said;
  }

  return { game, store, proxy, member, posts };
}
