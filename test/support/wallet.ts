import { randomBytes } from "node:crypto";
import MS from "@emurgo/cardano-message-signing-nodejs";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { call } from "./bot.js";

const newKey = () => CSL.PrivateKey.from_normal_bytes(randomBytes(32));
const credentialOf = (key) => CSL.Credential.from_keyhash(key.to_public().hash());

function toValue(amount) {
  const value = CSL.Value.new(CSL.BigNum.from_str(amount.find(({ unit }) => unit === "lovelace").quantity));
  const assets = CSL.MultiAsset.new();
  for (const { unit, quantity } of amount.filter(({ unit }) => unit !== "lovelace")) {
    const name = CSL.AssetName.new(Buffer.from(unit.slice(56), "hex"));
    assets.set_asset(CSL.ScriptHash.from_hex(unit.slice(0, 56)), name, CSL.BigNum.from_str(quantity));
  }
  if (assets.len() > 0) value.set_multiasset(assets);
  return value;
}

/** What a signing page calls of a CIP-30 wallet. */
export type Cip30Wallet = Pick<TestWallet, "getNetworkId" | "getChangeAddress" | "getUtxos" | "signTx" | "signData">;

/** As Blockfrost lists them. */
export async function outputsAt(blockfrostUrl: string, addresses: readonly string[]) {
  const all = [];
  for (const address of addresses) {
    for (let page = 1; ; page++) {
      const { status, body } = await call(`${blockfrostUrl}/addresses/${address}/utxos?page=${page}`);
      if (status !== 200 || body.length === 0) break;
      all.push(...body);
    }
  }
  return all;
}

/** A CIP-8 signature, as CIP-30's `signData` gives it. */
export function coseSign(key, addressHex: string, payloadHex: string, { hashed = false } = {}) {
  const algorithm = () => MS.Label.from_algorithm_id(MS.AlgorithmId.EdDSA);
  const header = MS.HeaderMap.new();
  header.set_algorithm_id(algorithm());
  header.set_header(MS.Label.new_text("address"), MS.CBORValue.new_bytes(Buffer.from(addressHex, "hex")));
  const headers = MS.Headers.new(MS.ProtectedHeaderMap.new(header), MS.HeaderMap.new());
  const builder = MS.COSESign1Builder.new(headers, Buffer.from(payloadHex, "hex"), false);
  if (hashed) builder.hash_payload();
  const signature = builder.build(key.sign(builder.make_data_to_sign().to_bytes()).to_bytes());

  const label = (number: number) => MS.Label.new_int(MS.Int.new_i32(number));
  const coseKey = MS.COSEKey.new(MS.Label.from_key_type(MS.KeyType.OKP));
  coseKey.set_algorithm_id(algorithm());
  coseKey.set_header(label(-1), MS.CBORValue.new_int(MS.Int.new_i32(6)));
  coseKey.set_header(label(-2), MS.CBORValue.new_bytes(key.to_public().as_bytes()));
  return {
    signature: Buffer.from(signature.to_bytes()).toString("hex"),
    key: Buffer.from(coseKey.to_bytes()).toString("hex"),
  };
}

/**
 * A wallet of several addresses with CIP-30's methods, made with Emurgo's libraries and none of our code. It reads the
 * chain from a Blockfrost API, such as `${bot.playgroundUrl}/blockfrost`.
 */
export class TestWallet {
  readonly stakeKey = newKey();
  readonly keys = [newKey(), newKey(), newKey()];
  /** In bech32. Change goes to `addresses[changeIndex]`. */
  readonly addresses: string[];
  changeIndex = 0;

  constructor(
    readonly blockfrostUrl: string,
    readonly networkId = 0,
  ) {
    const stake = credentialOf(this.stakeKey);
    this.addresses = this.keys.map((key) =>
      CSL.BaseAddress.new(networkId, credentialOf(key), stake).to_address().to_bech32(),
    );
  }

  get address() {
    return this.addresses[this.changeIndex];
  }

  outputs() {
    return outputsAt(this.blockfrostUrl, this.addresses);
  }

  async balance(unit = "lovelace") {
    const amounts = (await this.outputs()).flatMap(({ amount }) => amount).filter((one) => one.unit === unit);
    return amounts.reduce((total, { quantity }) => total + BigInt(quantity), 0n);
  }

  async getNetworkId() {
    return this.networkId;
  }

  async getChangeAddress() {
    return CSL.Address.from_bech32(this.address).to_hex();
  }

  /** Null for an empty wallet, as some give it. */
  async getUtxos() {
    const utxos = (await this.outputs()).map(({ tx_hash, output_index, address, amount }) => {
      const input = CSL.TransactionInput.new(CSL.TransactionHash.from_hex(tx_hash), output_index);
      const output = CSL.TransactionOutput.new(CSL.Address.from_bech32(address), toValue(amount));
      return CSL.TransactionUnspentOutput.new(input, output).to_hex();
    });
    return utxos.length > 0 ? utxos : null;
  }

  /** Signs with the keys of the inputs and collateral that it owns and with those that are required, and gives the new witnesses alone. */
  async signTx(txHex: string) {
    const tx = CSL.FixedTransaction.from_hex(txHex);
    const { inputs, collateral, required_signers } = JSON.parse(tx.body().to_json());
    const named = [...inputs, ...(collateral ?? [])].map(({ transaction_id, index }) => `${transaction_id}#${index}`);
    const owned = (await this.outputs()).filter(({ tx_hash, output_index }) =>
      named.includes(`${tx_hash}#${output_index}`),
    );
    const witnesses = CSL.Vkeywitnesses.new();
    for (const [index, key] of this.keys.entries()) {
      const isRequired = required_signers?.includes(key.to_public().hash().to_hex());
      if (isRequired || owned.some(({ address }) => address === this.addresses[index])) {
        witnesses.add(CSL.make_vkey_witness(tx.transaction_hash(), key));
      }
    }
    const witnessSet = CSL.TransactionWitnessSet.new();
    witnessSet.set_vkeys(witnesses);
    return witnessSet.to_hex();
  }

  async signData(addressHex: string, payloadHex: string) {
    const key = this.keys[this.addresses.indexOf(CSL.Address.from_hex(addressHex).to_bech32())];
    return coseSign(key, addressHex, payloadHex);
  }
}

/** What the signing page does with a link and a wallet, step by step. Each step gives `{status, body}`. */
export function signingSteps(link: string, wallet: Cip30Wallet) {
  const build = async () =>
    call(`${link}/build`, { changeAddress: await wallet.getChangeAddress(), utxos: (await wallet.getUtxos()) ?? [] });
  const submit = async ({ cbor, hash }) => call(`${link}/submit`, { hash, witnessSet: await wallet.signTx(cbor) });
  return {
    build,
    submit,
    leave: () => call(`${link}/turn/leave`, {}),
    state: async () => (await call(`${link}/state`)).body,
    async sign() {
      const built = await build();
      return built.status === 200 ? submit(built.body) : built;
    },
    async prove() {
      const address = await wallet.getChangeAddress();
      const { payload } = (await call(`${link}/challenge`)).body;
      return call(`${link}/prove`, { address, ...(await wallet.signData(address, payload)) });
    },
  };
}
