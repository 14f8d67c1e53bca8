// The devnet behind its Blockfrost API, as a process of its own. start-chain-process.ts starts it, and calls its `commands` by messages.
import Fastify from "fastify";
import { parseBlueprint } from "../../src/chain/blueprint.js";
import { complete } from "../../src/chain/build/balance-tx.js";
import { ownEdition } from "../../src/chain/deploy/parameterise-own-validators.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { coin } from "../../src/chain/ledger/value.js";
import { loadPresets } from "../../src/cli/settings/load-round-presets.js";
import { blockfrostRoutes } from "../../src/devnet/blockfrost-routes.js";
import { Devnet } from "../../src/devnet/devnet.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";
import { announce, type WebhookTarget } from "../../src/devnet/send-webhooks.js";
import { readPackageFile } from "../../src/files/package-files.js";

const blueprint = parseBlueprint(readPackageFile("onchain/plutus.json"));
const { ledger, wallets } = new Devnet({
  path: ":memory:",
  blockMs: 2000,
  wallMs: Date.now,
  genesis: { rules: loadPresets().get("classic").rules, editionFor: (setup) => ownEdition(blueprint, setup) },
});
const bank = wallets.of("bank");
wallets.fund(bank.address, 10_000_000_000_000n);

let requests = 0;
const app = Fastify();
app.addHook("onRequest", async () => void requests++);
blockfrostRoutes(app, ledger);
const url = await app.listen({ host: "127.0.0.1", port: 0 });

let webhook: WebhookTarget | undefined;
let forging: NodeJS.Timeout | undefined;

const commands = {
  url: () => url,
  announceTo(target) {
    webhook = target;
  },
  /** Gives the new block's height, and the moment before its webhook was written and sent. */
  forge() {
    ledger.forge();
    const { tip } = ledger;
    const atNs = process.hrtime.bigint();
    if (webhook && ledger.records.txsIn(tip.height).length > 0)
      void announce(ledger, tip, webhook, Date.now, new AbortController().signal);
    return { height: tip.height, atNs };
  },
  /** With no time, blocks come only by `forge`. */
  forgeEvery(blockMs?: number) {
    clearInterval(forging);
    if (blockMs) forging = setInterval(commands.forge, blockMs);
  },
  /** Gives the transaction, which is in a block by then. */
  pay(addresses: string[], lovelace: bigint) {
    const outputs = addresses.map((address) => ({ address, value: coin(lovelace) }));
    const tx = complete(
      NETWORKS.devnet,
      PARAMETERS,
      { outputs, upperSlot: ledger.tip.slot + 600 },
      wallets.fundsOf(bank),
    );
    wallets.send(bank, tx);
    commands.forge();
    return tx.cbor;
  },
  /** The payment's webhook makes the bot poll at once. */
  skip(ms: number) {
    commands.forge();
    ledger.advance(ms);
    commands.pay([bank.address], 2_000_000n);
    return ledger.tip.height;
  },
  usage: () => ({ requests, cpu: process.cpuUsage() }),
};

process.on("message", ({ id, name, args }) => process.send({ id, result: commands[name](...args) }));
process.on("disconnect", () => process.exit(0));
process.send("ready");
