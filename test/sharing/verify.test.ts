// What takes a scammer's own transactions to set up.
import Fastify from "fastify";
import { expect, onTestFinished, test } from "vitest";
import { Blockfrost } from "../../src/chain/blockfrost/blockfrost-client.js";
import { Budget } from "../../src/chain/blockfrost/request-budget.js";
import { complete } from "../../src/chain/build/balance-tx.js";
import { encodePot } from "../../src/chain/datums-and-redeemers.js";
import { buildDeployment } from "../../src/chain/deploy/build-whole-deployment.js";
import { ownEdition } from "../../src/chain/deploy/parameterise-own-validators.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { coin, sum, token } from "../../src/chain/ledger/value.js";
import { layoutOf } from "../../src/chain/manifest.js";
import { verifyManifest } from "../../src/chain/sharing/verify-manifest.js";
import { blockfrostRoutes } from "../../src/devnet/blockfrost-routes.js";
import { utxoIn } from "../../src/devnet/chain-store.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";
import { ADA, CLASSIC, openChain } from "../support/chain.js";
import { relabelled } from "../support/importing-bot.js";
import { SHIPPED } from "../support/simulated-network.js";

async function open({
  dailyRequests = Number.POSITIVE_INFINITY,
  ignoresFrom = false,
  isEndless = (_url: string): boolean => false,
} = {}) {
  const chain = openChain();
  const app = Fastify();
  // An address whose list has no last page.
  let height = 0;
  const row = { tx_hash: "00", tx_index: 0, output_index: 0, address: "", amount: [] };
  const nextPage = () => Array.from({ length: 100 }, () => ({ ...row, block_height: ignoresFrom ? 1 : ++height }));
  app.addHook("onRequest", async ({ url }, reply) => (isEndless(url) ? reply.send(nextPage()) : undefined));
  app.register(async (scope) => blockfrostRoutes(scope, chain.ledger));
  const url = await app.listen({ port: 0, host: "127.0.0.1" });
  onTestFinished(() => app.close());
  const budget = new Budget(dailyRequests, () => 0);
  const blockfrost = new Blockfrost({ url, budget });
  return { ...chain, budget, verify: (manifest) => verifyManifest(blockfrost, SHIPPED.blueprint, manifest) };
}

/** The practice round's manifest, pointing to copies of its scripts in outputs 1 to 3 of a new transaction. */
function withCopies({ genesis, ledger }, wallet, address: string) {
  const { pot, ship, pellet } = genesis.manifest.scripts;
  const copies = [pot, ship, pellet].map(({ reference }) => {
    const { script } = utxoIn(ledger.records.output(reference));
    return { address, value: coin(30n * ADA), script };
  });
  const { hash } = wallet.pay({ address, value: coin(2n * ADA) }, ...copies);
  const scripts = JSON.stringify(genesis.manifest.scripts).replaceAll(pot.reference.split("#")[0], hash);
  return { ...genesis.manifest, scripts: JSON.parse(scripts) };
}

function foundOnly({ ledger, nowMs, wallet }, changeEdition = (edition) => edition) {
  const moderator = wallet(500n * ADA, 20n * ADA);
  const setup = {
    name: "test",
    network: NETWORKS.devnet,
    rules: CLASSIC,
    startMs: nowMs() + 600_000,
    endMs: nowMs() + 6_000_000,
    potLovelace: 100n * ADA,
    pellets: [],
    moderator: moderator.keys[0].hash,
    seed: moderator.funds().utxos[0],
  };
  const edition = changeEdition(ownEdition(SHIPPED.blueprint, setup));
  const { manifest, txs } = buildDeployment(PARAMETERS, edition, setup, moderator.funds(), ledger.tip.slot);
  moderator.send(txs[0]);
  return manifest;
}

test("a true manifest passes in 4 requests, and gains the vault's code if it came without", async () => {
  const { genesis, verify, budget } = await open();
  const { manifest } = genesis;
  const sent = { ...manifest, origin: { ...manifest.origin, vault: undefined }, referenceAddress: "planted" };
  expect(await verify(sent)).toEqual({ manifest, spentReferences: 0 });
  expect(budget.usage.today).toBe(4);
});

test("copies of the true scripts, even in the true vault, are not the founding's", async () => {
  const chain = await open();
  const manifest = withCopies(chain, chain.wallet(200n * ADA), chain.genesis.layout.vaultAddress);
  expect(await chain.verify(manifest)).toEqual({ refused: "not-derived", part: "founding" });
});

test("a founding that keeps the scripts outside the vault is refused", async () => {
  const chain = await open();
  const manifest = foundOnly(chain, (edition) => ({ ...edition, vault: edition.pellet }));
  const sent = { ...manifest, origin: { ...manifest.origin, vault: undefined } };
  expect(await chain.verify(sent)).toEqual({ refused: "not-derived", part: "vault" });
});

test("a round that is founded but not opened is refused", async () => {
  const chain = await open();
  expect(await chain.verify(foundOnly(chain))).toEqual({ refused: "pot-unopened" });
});

test("two pots with the marker are refused", async () => {
  const { genesis, wallet, verify } = await open();
  const admin = wallet(100n * ADA);
  const [marker] = admin.mint(["auth"], 2);
  const pot = {
    address: genesis.layout.potAddress,
    value: sum(coin(5n * ADA), token(marker, 1)),
    datum: encodePot({ shipCount: 0, shipPolicy: genesis.manifest.scripts.ship.hash }),
  };
  admin.pay(pot, pot);
  const manifest = relabelled(genesis.manifest, { markers: { pot: marker, pellet: marker } });
  expect(await verify(manifest)).toEqual({ refused: "many-pots", pots: 2 });
});

test("other scripts' references are watched where they lie, and counted when spent", async () => {
  const chain = await open();
  const admin = chain.wallet(200n * ADA);
  const manifest = relabelled(withCopies(chain, admin, admin.addresses[1]), { referenceAddress: "planted" });
  const checked = await chain.verify(manifest);
  expect(checked.spentReferences).toBe(0);
  expect(layoutOf(checked.manifest).vaultAddress).toBe(admin.addresses[1]);

  const copy = utxoIn(chain.ledger.records.output(manifest.scripts.pellet.reference));
  // The bot never spends such an output itself, so its builder does not price the script in it.
  const generous = { ...PARAMETERS, feeFixed: 500_000 };
  const plan = { inputs: [copy], outputs: [], upperSlot: chain.ledger.tip.slot + 600 };
  admin.send(complete(NETWORKS.devnet, generous, plan, admin.funds()));
  expect((await chain.verify(manifest)).spentReferences).toBe(1);
});

test.each(["utxos", "transactions"])("an address with endless %s costs 60 requests and no more", async (list) => {
  const { genesis, verify, budget } = await open({ isEndless: (url) => new RegExp(`addresses.*${list}`).test(url) });
  expect(await verify(relabelled(genesis.manifest))).toEqual({ refused: "too-crowded" });
  expect(budget.usage.today).toBe(60);
});

test("an API that answers every page of transactions with the first one is named as the cause", async () => {
  const { genesis, verify } = await open({
    ignoresFrom: true,
    isEndless: (url) => /addresses.*transactions/.test(url),
  });
  await expect(verify(relabelled(genesis.manifest))).rejects.toThrow("ignores `from`");
});

test("a check gives way when the day's requests run low", async () => {
  const { genesis, verify } = await open({ dailyRequests: 5 });
  await expect(verify(genesis.manifest)).rejects.toMatchObject({ trouble: "saving" });
});
