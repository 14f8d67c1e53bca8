// A bot that is given only BLOCKFROST_URL, against the devnet of another bot.

import Fastify from "fastify";
import { describe, expect, onTestFinished, test } from "vitest";
import { coin } from "../../../src/chain/ledger/value.js";
import { witnessSetOf } from "../../../src/chain/ledger/witnesses.js";
import { GENESIS_REPLY } from "../../../src/devnet/blockfrost-replies.js";
import { dolosRoutes } from "../../../src/devnet/dolos-routes.js";
import { startBlockfrostProxy } from "../../support/blockfrost-proxy.js";
import { startTestBot } from "../../support/bot.js";
import { ADA, openChain } from "../../support/chain.js";
import { scratchFolder } from "../../support/folders.js";
import { examine } from "../doctor/support.js";
import { running } from "../support.js";

const PRIVATE = "private-42-1666656000-25920";

async function apis() {
  const { playgroundUrl } = await running({ LOG_LEVEL: "silent" });
  const [preview, dolos] = [`${playgroundUrl}/blockfrost`, `${playgroundUrl}/dolos`];
  async function withGenesis(answer) {
    const proxy = await startBlockfrostProxy(preview);
    onTestFinished(proxy.stop);
    proxy.fault = (path) => (path === "/genesis" ? answer : undefined);
    return proxy.url;
  }
  return { preview, dolos, withGenesis };
}

describe("with no project id", () => {
  test("the network comes from the API, and there is no playground", async () => {
    const { preview, dolos } = await apis();
    const bots = [await running({ BLOCKFROST_URL: preview }), await running({ BLOCKFROST_URL: dolos })];
    expect(bots.map(({ game, playgroundUrl }) => [game.network.name, playgroundUrl])).toEqual([
      ["preview", ""],
      [PRIVATE, ""],
    ]);
  });

  test("an API that serves another network than the data folder's is refused, by the start and by the doctor", async () => {
    const [{ preview, dolos }, DATA_DIR] = [await apis(), scratchFolder()];
    await (await startTestBot({ env: { BLOCKFROST_URL: dolos, DATA_DIR } })).stop();

    const env = { BLOCKFROST_URL: preview, DATA_DIR };
    await expect(startTestBot({ env })).rejects.toThrow(`serves preview, but ${DATA_DIR} holds games on ${PRIVATE}`);
    expect((await examine(env)).on("BLOCKFROST_URL")).toMatch(/^WRONG .* serves preview, but the data folder holds/);
    expect((await examine({ ...env, BLOCKFROST_URL: dolos })).on("BLOCKFROST_URL")).toMatch(/^ok .* serves .*private/);
    expect((await running({ ...env, BLOCKFROST_URL: dolos })).game.network.name).toBe(PRIVATE);
  });

  test("a practice folder is refused", async () => {
    const [{ preview }, DATA_DIR] = [await apis(), scratchFolder()];
    await (await startTestBot({ env: { DATA_DIR } })).stop();
    await expect(startTestBot({ env: { BLOCKFROST_URL: preview, DATA_DIR } })).rejects.toThrow("holds games on devnet");
  });

  test("an API with no /genesis, or with slots of another length, is refused with that cause", async () => {
    const { withGenesis } = await apis();
    const start = async (answer) => startTestBot({ env: { BLOCKFROST_URL: await withGenesis(answer) } });
    await expect(start(404)).rejects.toThrow("has no /genesis");
    await expect(start({ reply: { ...GENESIS_REPLY, network_magic: 7, slot_length: 20 } })).rejects.toThrow(
      "slots last 20 seconds",
    );
  });
});

test("a project id for another network than the API's is refused", async () => {
  const env = { BLOCKFROST_URL: (await apis()).preview, BLOCKFROST_PROJECT_ID: "mainnetAbc" };
  await expect(startTestBot({ env })).rejects.toThrow("serves preview, but BLOCKFROST_PROJECT_ID is for mainnet");
});

test("on a private network, a wallet that the genesis funded can play, and one from another network cannot", async () => {
  const chain = openChain({ clock: { ms: Date.now() } });
  const app = Fastify({ forceCloseConnections: true });
  dolosRoutes(app, chain.ledger);
  const BLOCKFROST_URL = await app.listen({ host: "127.0.0.1", port: 0 });
  const { game } = await running({ BLOCKFROST_URL });
  onTestFinished(() => app.close());

  const wallet = chain.wallet();
  const [changeAddress] = wallet.addresses;
  const output = (byte: string) => ({ ref: `${byte.repeat(32)}#0`, address: changeAddress, value: coin(100n * ADA) });
  chain.ledger.records.addFirstFunds(output("aa"));
  const player = game.players.meet({ platform: "discord", userId: "1", displayName: "Ada", channelId: "2" });
  const { id } = await game.drafts.create(player, undefined, game.adventures.actionFor(player, "start", false));
  const build = (utxo) => game.builder.build(id, { changeAddress, utxos: [utxo] }, 180_000);

  expect(await build(output("bb"))).toEqual({ refused: "wrong-network", network: PRIVATE });
  const tx = await build(output("aa"));
  expect(await game.submitter.submit(id, tx.hash, witnessSetOf(tx.hash, [wallet.keys[0]]))).toBeUndefined();
  expect(chain.ledger.records.mempool().map(({ hash }) => hash)).toEqual([tx.hash]);
});
