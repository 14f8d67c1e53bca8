import { Cardano, Serialization } from "@cardano-sdk/core";
import { SodiumBip32Ed25519 } from "@cardano-sdk/crypto";
import { AddressType, type GroupedAddress, InMemoryKeyAgent, util } from "@cardano-sdk/key-management";
import { outputsAt } from "./wallet.js";

const CANNOT_SIGN = { code: 1, info: "The wallet does not have the secret key associated with any of the inputs." };

function toUtxo({ tx_hash, output_index, address, amount: [lovelace, ...tokens] }): Cardano.Utxo {
  const assets = new Map(tokens.map(({ unit, quantity }) => [unit, BigInt(quantity)]));
  const value = { coins: BigInt(lovelace.quantity), assets: assets.size > 0 ? assets : undefined };
  return [
    { txId: tx_hash, index: output_index, address },
    { address, value },
  ];
}

/**
 * A CIP-30 wallet on three addresses, whose keys are held by `@cardano-sdk/key-management`, as Lace's are. That library
 * decides which keys sign. Like Lace 2, it knows only the outputs that it saw at its last `sync`.
 */
export class SdkWallet {
  /** Change goes to `addresses[changeIndex]`. */
  changeIndex = 0;
  /** If set, it signs nothing unless it knows one of the inputs, whoever is named as a required signer. */
  needsKnownInput = false;
  /** Each transaction that it was asked to sign. */
  readonly asked: Cardano.TxBody[] = [];
  #synced: Cardano.Utxo[] = [];

  private constructor(
    private readonly blockfrostUrl: string,
    private readonly agent: InMemoryKeyAgent,
    private readonly knownAddresses: GroupedAddress[],
  ) {}

  static async create(blockfrostUrl: string) {
    const agent = await InMemoryKeyAgent.fromBip39MnemonicWords(
      {
        chainId: Cardano.ChainIds.Preview,
        mnemonicWords: util.generateMnemonicWords(),
        getPassphrase: async () => Buffer.from("test"),
      },
      { bip32Ed25519: await SodiumBip32Ed25519.create(), logger: console },
    );
    const paths = [
      { type: AddressType.External, index: 0 },
      { type: AddressType.External, index: 1 },
      { type: AddressType.Internal, index: 0 },
    ];
    return new SdkWallet(blockfrostUrl, agent, await Promise.all(paths.map((path) => agent.deriveAddress(path, 0))));
  }

  get addresses(): string[] {
    return this.knownAddresses.map(({ address }) => address);
  }

  get address() {
    return this.addresses[this.changeIndex];
  }

  async sync() {
    this.#synced = (await outputsAt(this.blockfrostUrl, this.addresses)).map(toUtxo);
  }

  /** As of the last sync. */
  get lovelace(): bigint {
    return this.#synced.reduce((total, [, { value }]) => total + value.coins, 0n);
  }

  /** The synced output that an input spends, if any. */
  resolve({ txId, index }: Cardano.TxIn): Cardano.TxOut | null {
    return this.#synced.find(([input]) => input.txId === txId && input.index === index)?.[1] ?? null;
  }

  async getNetworkId() {
    return this.agent.chainId.networkId;
  }

  async getChangeAddress() {
    return Cardano.Address.fromBech32(this.address).toBytes();
  }

  async getUtxos() {
    return this.#synced.map((utxo) => Serialization.TransactionUnspentOutput.fromCore(utxo).toCbor());
  }

  async signTx(cbor: string) {
    const { knownAddresses } = this;
    const body = Serialization.Transaction.fromCbor(Serialization.TxCBOR(cbor)).body();
    const core = body.toCore();
    this.asked.push(core);
    if (this.needsKnownInput && !core.inputs.some((input) => this.resolve(input))) throw CANNOT_SIGN;
    const resolver = { resolveInput: async (input: Cardano.TxIn) => this.resolve(input) };
    const txInKeyPathMap = await util.createTxInKeyPathMap(core, knownAddresses, resolver);
    const signatures = await this.agent.signTransaction(body, { txInKeyPathMap, knownAddresses });
    if (signatures.size === 0) throw CANNOT_SIGN;
    return Serialization.TransactionWitnessSet.fromCore({ signatures }).toCbor();
  }

  signData(addressHex: string, payload: string) {
    const signWith = Cardano.Address.fromBytes(addressHex).toBech32();
    return this.agent.signCip8Data({ knownAddresses: this.knownAddresses, signWith, payload });
  }
}

/** A synced wallet with an output of each of these amounts of ADA, at its addresses in turn from `firstIndex` on. */
export async function fundedSdkWallet(bot, amounts: readonly number[], firstIndex = 0) {
  const wallet = await SdkWallet.create(`${bot.playgroundUrl}/blockfrost`);
  for (const [index, ada] of amounts.entries()) {
    await bot.fund(wallet.addresses[(firstIndex + index) % 3], BigInt(ada * 1_000_000));
  }
  await wallet.sync();
  return wallet;
}
