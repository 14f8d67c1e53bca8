import { readFileSync } from "node:fs";
import { parseBlueprint } from "../../src/chain/blueprint.js";
import { complete } from "../../src/chain/build/balance-tx.js";
import { buildDeployment } from "../../src/chain/deploy/build-whole-deployment.js";
import { ownEdition } from "../../src/chain/deploy/parameterise-own-validators.js";
import { boardOf, readObjects } from "../../src/chain/game-objects.js";
import { SigningKey } from "../../src/chain/keys/signing-key.js";
import { keyAddress } from "../../src/chain/ledger/address.js";
import { nativePolicyOf, signedBy } from "../../src/chain/ledger/key-minting-policy.js";
import { NETWORKS, slotStartMs } from "../../src/chain/ledger/networks-and-slots.js";
import { coin, sum, token, unitOf } from "../../src/chain/ledger/value.js";
import { addWitnesses, witnessSetOf } from "../../src/chain/ledger/witnesses.js";
import { layoutOf, termsOf } from "../../src/chain/manifest.js";
import { utxoIn } from "../../src/devnet/chain-store.js";
import { Devnet } from "../../src/devnet/devnet.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";
import { rulesSchema } from "../../src/game/rules-schema.js";
import { buildAction, judge } from "./race.js";

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

export const ADA = 1_000_000n;
export const CLASSIC = rulesSchema.parse(JSON.parse(read("data/presets/classic.json")));
const BLUEPRINT = parseBlueprint(read("onchain/plutus.json"));
const NETWORK = NETWORKS.devnet;

export function accepted(result) {
  if ("refused" in result || "error" in result) throw new Error(`Not accepted: ${result.refused ?? result.error}`);
  return result;
}

/** A devnet with no timer and no server, whose wall clock stands still until a test moves it. */
export function openChain({ path = ":memory:", clock = { ms: Date.UTC(2026, 11, 1) } } = {}) {
  const genesis = { rules: CLASSIC, editionFor: (setup) => ownEdition(BLUEPRINT, setup) };
  const devnet = new Devnet({ path, blockMs: 2000, wallMs: () => clock.ms, genesis });
  const { ledger } = devnet;
  const nowMs = () => slotStartMs(NETWORK, ledger.tip.slot);
  const utxosAt = (address) => ledger.records.spendableAt(address).map(utxoIn);
  let keysMade = 0;

  /** A wallet of two addresses, with one output on the first for each amount. */
  function wallet(...lovelaces: bigint[]) {
    const keys = [0, 1].map(() => new SigningKey(Buffer.alloc(32, ++keysMade)));
    const addresses = keys.map(({ hash }) => keyAddress(NETWORK, hash));
    for (const lovelace of lovelaces) devnet.wallets.fund(addresses[0], lovelace);
    const funds = () => ({ changeAddress: addresses[0], utxos: addresses.flatMap(utxosAt) });
    const sign = (tx) => accepted(addWitnesses(tx, witnessSetOf(tx.hash, keys))).signed;
    const send = (tx) => {
      accepted(ledger.submit(sign(accepted(tx))));
      ledger.forge();
      return tx;
    };
    const build = (plan) => complete(NETWORK, PARAMETERS, { upperSlot: ledger.tip.slot + 600, ...plan }, funds());
    const policy = signedBy(keys[0].hash);
    return {
      keys,
      addresses,
      funds,
      sign,
      send,
      build,
      holds: () => sum(...funds().utxos.map(({ value }) => value)),
      pay: (...outputs) => send(build({ outputs })),
      /** Mints tokens of its own policy, and gives their units. They go to `address` with `lovelace`, or into its change. */
      mint(names: string[], amount = 1, to?: { address: string; lovelace: bigint }) {
        const units = names.map((name) => unitOf(nativePolicyOf(policy), name));
        const value = sum(...units.map((unit) => token(unit, amount)));
        const outputs = to ? [{ address: to.address, value: sum(value, coin(to.lovelace)) }] : [];
        send(build({ nativeMint: { scriptCbor: policy, value }, outputs }));
        return units;
      },
    };
  }

  function round(manifest) {
    const layout = layoutOf(manifest);
    const objects = () =>
      readObjects(manifest, [layout.potAddress, layout.shipAddress, layout.pelletAddress].flatMap(utxosAt));
    const sourceOf = ({ reference }, inline) => {
      const utxo = utxoIn(ledger.records.output(reference));
      return { script: utxo.script, reference: inline ? undefined : utxo };
    };
    const legal = (action) => accepted(judge(termsOf(manifest), boardOf(objects()), action, nowMs()));
    function setting({ parameters = PARAMETERS, inline = false } = {}) {
      const scripts = Object.fromEntries(
        Object.entries(manifest.scripts).map(([name, role]) => [name, sourceOf(role, inline)]),
      );
      return { manifest, layout, scripts, objects: objects(), parameters, deadlineMs: nowMs() + 60_000 };
    }
    const build = (player, action, options?) =>
      buildAction(setting(options), legal(action), player.funds(), ledger.tip.slot);
    return {
      manifest,
      layout,
      legal,
      setting,
      build,
      board: () => boardOf(objects()),
      /** Builds, signs and lands the action, and skips past its flight. */
      play(player, action, options?) {
        const tx = player.send(build(player, action, options));
        ledger.advance(1_000_000);
        return tx;
      },
      /** The first game, as actions of the next ship. */
      firstGame() {
        const ship = `SHIP${boardOf(objects()).pot.shipCount}`;
        return [
          { type: "create", cell: { x: 10, y: 5 } },
          { type: "move", ship, cell: { x: 5, y: -2 } },
          { type: "gather", ship, amount: 12 },
          { type: "move", ship, cell: { x: 0, y: 0 } },
          { type: "mine", ship },
        ];
      },
    };
  }

  /** Deploys a round that starts in ten minutes and lasts a week. */
  function deploy(moderator, changes = {}) {
    const startMs = nowMs() + 600_000;
    const setup = {
      name: "test",
      network: NETWORK,
      rules: CLASSIC,
      startMs,
      endMs: startMs + 7 * 86_400_000,
      potLovelace: 100n * ADA,
      pellets: [],
      moderator: moderator.keys[0].hash,
      seed: moderator.funds().utxos[0],
      ...changes,
    };
    const edition = ownEdition(BLUEPRINT, setup);
    const { manifest, txs } = accepted(buildDeployment(PARAMETERS, edition, setup, moderator.funds(), ledger.tip.slot));
    for (const tx of txs) moderator.send(tx);
    return { ...round(manifest), txs };
  }

  return { devnet, ledger, clock, nowMs, wallet, deploy, genesis: round(devnet.genesis) };
}
