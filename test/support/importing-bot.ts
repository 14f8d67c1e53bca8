import { readFileSync } from "node:fs";
import { pino } from "pino";
import { expect, onTestFinished } from "vitest";
import { Blockfrost } from "../../src/chain/blockfrost.js";
import { parseBlueprint } from "../../src/chain/deploy/blueprint.js";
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
import { call, type TestBot } from "./bot.js";
import { TestWallet } from "./wallet.js";

export const BLUEPRINT = parseBlueprint(readFileSync(new URL("../../onchain/plutus.json", import.meta.url), "utf8"));

export const manifestAt = async (bot: TestBot, id = "genesis") =>
  (await call(`${bot.url}/api/v1/rounds/${id}/manifest`)).body;

export const asFile = (manifest: unknown) => Buffer.from(JSON.stringify(manifest));

/** The same scripts, passed off as somebody else's. */
export const relabelled = (manifest, changes = {}) => ({
  ...manifest,
  edition: "txpipe",
  origin: undefined,
  ...changes,
});

/** A second bot that starts with no round, and reaches the host's chain only through a Blockfrost API. */
export async function startImportingBot(host: TestBot) {
  const proxy = await startBlockfrostProxy(`${host.playgroundUrl}/blockfrost`);
  const store = openStore(":memory:", "devnet");
  const log = pino({ level: "silent" });
  let aheadMs = 0;
  const game = createGame({
    network: NETWORKS.devnet,
    store,
    blockfrost: new Blockfrost({ url: proxy.url }),
    publicUrl: "https://far.example",
    webhookToken: undefined,
    // So that it reads the chain only when a test says so.
    pace: { quickMs: 600_000, idleMs: 600_000 },
    settleDepth: 30,
    signingWindowMs: 180_000,
    tempo: { play: REAL_PACE, deployMs: 300_000, deployTxMs: 60_000 },
    blueprint: BLUEPRINT,
    presets: new Map(),
    practice: undefined,
    wallMs: () => Date.now() + aheadMs,
    random: Math.random,
    log,
  });
  onTestFinished(async () => {
    await game.stop();
    store.close();
    proxy.stop();
  });
  const chat = new Dispatcher(game, await loadCommands(), log);
  await game.start();

  /** The moderator of a community that has one channel, of the same name. */
  function community(name: string, userId = name) {
    const caller = { platform: "telegram", userId, displayName: userId, channelId: name, communityId: name } as const;
    const say = async (line: string, file?: Uint8Array) => {
      const attachment = file && { read: async (most: number) => (file.length > most ? "too-large" : file) };
      return plain((await chat.type({ ...caller, isModerator: async () => true, attachment }, line)).text);
    };
    const wallet = new TestWallet(`${host.playgroundUrl}/blockfrost`);
    const round = () => game.players.followedBy(game.players.meet(caller).channel)[0];
    return {
      say,
      round,
      import: (manifest: unknown, options = "") => say(`/round import ${options}`, asFile(manifest)),
      /** Signs and lands an action in the channel's round, and skips past its flight. */
      async play(action) {
        await host.fund(wallet.address, 20_000_000n);
        const { id } = await game.drafts.create(game.players.meet(caller), round(), action);
        const funds = readFunds(game.network, wallet.address, await wallet.getUtxos());
        const tx = await game.builder.build(id, funds, 180_000);
        await game.submitter.submit(id, tx.hash, await wallet.signTx(tx.cbor));
        await host.skip(0);
        await host.skip(1000);
        await caughtUp();
        expect(game.drafts.find(id).state).toMatch(/confirmed|settled/);
        return tx;
      },
    };
  }

  async function caughtUp() {
    await expect
      .poll(async () => {
        await game.follower.sync();
        return game.rounds.opened().length === game.rounds.all().length;
      })
      .toBe(true);
  }

  return {
    game,
    proxy,
    community,
    caughtUp,
    passTime(ms: number) {
      aheadMs += ms;
    },
    /** Empties the outbox, and gives what it would have said in which channel. */
    async posts() {
      const posts = [];
      for (let [letter] = game.outbox.next(); letter; [letter] = game.outbox.next()) {
        const message = await messageFor(game, letter.notice, log);
        if (message && letter.to.kind === "channel") posts.push({ to: letter.to.id, text: plain(message.text) });
        game.outbox.done(letter);
      }
      return posts;
    },
  };
}
