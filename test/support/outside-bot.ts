import { pino } from "pino";
import { onTestFinished } from "vitest";
import { Blockfrost } from "../../src/chain/blockfrost.js";
import { NETWORKS } from "../../src/chain/network.js";
import { Dispatcher } from "../../src/chat/dispatch/dispatcher.js";
import { loadCommands } from "../../src/chat/load-commands.js";
import { messageFor } from "../../src/chat/notices/notices.js";
import { REAL_PACE } from "../../src/game/pace.js";
import { createGame } from "../../src/service/game.js";
import { readFunds } from "../../src/service/wallet-report.js";
import { openStore } from "../../src/store/store.js";
import { plain } from "../../src/words/text.js";
import { startBlockfrostProxy } from "./blockfrost-proxy.js";
import type { TestBot } from "./bot.js";
import { TestWallet } from "./wallet.js";
import { SHIPPED } from "./world.js";

/**
 * A second game service that knows the host's practice round by its manifest alone, and its chain only through a
 * Blockfrost API. No webhook reaches it, and it polls only once `game.start()` is called.
 */
export async function startOutsideGame(host: TestBot) {
  const proxy = await startBlockfrostProxy(`${host.playgroundUrl}/blockfrost`);
  const store = openStore(":memory:", "devnet");
  const log = pino({ level: "silent" });
  const game = createGame({
    network: NETWORKS.devnet,
    store,
    blockfrost: new Blockfrost({ url: proxy.url }),
    publicUrl: "http://127.0.0.1:1",
    webhookToken: undefined,
    pace: { quickMs: 100, idleMs: 100 },
    settleDepth: 30,
    signingWindowMs: 180_000,
    tempo: { play: REAL_PACE, deployMs: 300_000, deployTxMs: 60_000 },
    blueprint: SHIPPED.blueprint,
    presets: new Map(),
    practice: undefined,
    wallMs: Date.now,
    random: Math.random,
    log,
  });
  onTestFinished(async () => {
    await game.stop();
    store.close();
    proxy.stop();
  });
  const round = game.rounds.put("shared", host.game.rounds.get("genesis").manifest);
  const caller = {
    platform: "telegram",
    userId: "1",
    displayName: "olga",
    channelId: "far",
    communityId: "far",
    isModerator: async () => false,
  } as const;
  const chat = new Dispatcher(game, await loadCommands(), log);
  const wallet = new TestWallet(`${host.playgroundUrl}/blockfrost`);
  await host.fund(wallet.address, 20_000_000n);
  await game.follower.sync();
  store.channels.follow(game.players.meet(caller).channel.id, round.id);

  return {
    game,
    proxy,
    wallet,
    board: () => game.rounds.board(round),
    say: async (line: string) => plain((await chat.type(caller, line)).text),
    /** Drafts, builds and signs. Gives the intent's id, and the step that submits it. */
    async prepare(action) {
      const { id } = await game.drafts.create(game.players.meet(caller), round, action);
      const tx = await game.builder.build(
        id,
        readFunds(game.network, wallet.address, await wallet.getUtxos()),
        180_000,
      );
      const witnessSet = await wallet.signTx(tx.cbor);
      return { state: () => game.drafts.find(id).state, submit: () => game.submitter.submit(id, tx.hash, witnessSet) };
    },
    /** Empties the outbox, and gives what it would have said. */
    async posts() {
      const texts = [];
      for (let [letter] = game.outbox.next(); letter; [letter] = game.outbox.next()) {
        if (letter.to.kind === "channel") texts.push(plain((await messageFor(game, letter.notice, log)).text));
        game.outbox.done(letter);
      }
      return texts;
    },
  };
}
