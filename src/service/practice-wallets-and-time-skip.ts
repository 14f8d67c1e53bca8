import { setTimeout as sleep } from "node:timers/promises";
import { type DataSignature, signData } from "../chain/keys/cip8-message-signing.js";
import type { SigningKey } from "../chain/keys/signing-key.js";
import { parseKeyAddress } from "../chain/ledger/address.js";
import { encodeUtxo } from "../chain/ledger/output-cbor.js";
import { lovelaceOf, sum, type Value, valueFrom } from "../chain/ledger/value.js";
import { witnessSetOf } from "../chain/ledger/witnesses.js";
import type { Placement, Prize } from "../game/board-types.js";
import { isRefusal } from "../game/refusal.js";
import type { Account } from "../store/accounts.js";
import type { Proof } from "../store/signing-links.js";
import type { Uses } from "./core/common-dependencies.js";
import type { Refusal } from "./core/refusal.js";
import { SerialQueue } from "./limits/serial-queue.js";
import type { WalletLinks } from "./people/wallet-links.js";
import type { Signable } from "./signing-link-steps.js";

/** What the service may use of the devnet directly. Everything else goes through its Blockfrost API. */
export interface PracticeNetwork {
  readonly blockMs: number;
  /** Funded on first use. */
  walletOf(owner: string): { readonly key: SigningKey; readonly address: string };
  /** Gives the owner play tokens in place of prizes that this chain does not have. Maps each such unit to its stand-in. */
  standInsFor(owner: string, prizes: Value): ReadonlyMap<string, string>;
  advance(ms: number): void;
}

interface Parts extends Uses<"blockfrost" | "clock"> {
  readonly syncAll: () => Promise<void>;
  readonly wallets: WalletLinks;
}

/** The bot signs at once, so a transaction needs only two blocks and this much slack. */
const SLACK_MS = 8000;
/** The longest wait for a turn that somebody holds on the signing page. */
const MOST_WAIT_MS = 25_000;
const ASK_EVERY_MS = 250;

const ownerOf = ({ platform, userId }: Account): string => `${platform} ${userId}`;

/** Play-money wallets, which take the same path through the service as a player's own wallet. */
export class Practice {
  /** Each transaction is built on the one before it, so players who press at once do not collide. */
  readonly #queue = new SerialQueue();

  constructor(
    private readonly network: PracticeNetwork,
    private readonly parts: Parts,
  ) {}

  /** The wallet as CIP-30 would report it, and its balance. */
  async report(account: Account): Promise<{ address: string; addressHex: string; utxos: string[]; lovelace: bigint }> {
    const { address, addressHex } = this.#walletOf(account);
    const utxos = await this.parts.blockfrost.utxosAt(address);
    return {
      address,
      addressHex,
      utxos: utxos.map(encodeUtxo),
      lovelace: lovelaceOf(sum(...utxos.map(({ value }) => value))),
    };
  }

  /** A witness set for the transaction that was last built for the intent. */
  signTx(account: Account, signable: Signable): string | undefined {
    const tx = signable.lastBuilt();
    return tx && witnessSetOf(tx.hash, [this.#walletOf(account).key]);
  }

  signChallenge(account: Account, { challenge }: Proof): DataSignature {
    const { key, addressHex } = this.#walletOf(account);
    return signData(key, addressHex, Buffer.from(challenge));
  }

  /** Builds, signs and submits. Gives nothing once the transaction is on its way. */
  async sign(account: Account, signable: Signable): Promise<Refusal | undefined> {
    for (let waitedMs = 0; ; waitedMs += ASK_EVERY_MS) {
      const refusal = await this.#queue.run(async () => {
        const { key, address } = this.#walletOf(account);
        const funds = { changeAddress: address, utxos: await this.parts.blockfrost.utxosAt(address) };
        const tx = await signable.build(funds, { windowMs: 2 * this.network.blockMs + SLACK_MS });
        return isRefusal(tx) ? tx : signable.submit(tx.hash, witnessSetOf(tx.hash, [key]));
      });
      if (refusal?.refused !== "not-your-turn" || waitedMs >= MOST_WAIT_MS) return refusal;
      await sleep(ASK_EVERY_MS);
    }
  }

  /** Signs each transaction of a job. Returns how many were sent, and why it stopped if it is not done. */
  async signAll(account: Account, job: Signable): Promise<{ sent: number; refusal: Refusal | undefined }> {
    for (let sent = 0; ; sent++) {
      const refusal = await this.sign(account, job);
      if (refusal) return { sent, refusal: refusal.refused === "nothing-to-do" && sent > 0 ? undefined : refusal };
    }
  }

  /** The board, with play tokens from the account's practice wallet in place of prizes that exist only elsewhere. */
  withPlayPrizes(account: Account, pellets: readonly Placement[]): { pellets: Placement[]; swapped: number } {
    const prizes = valueFrom(
      pellets.flatMap((pellet) => pellet.prizes.map(({ unit, amount }) => [unit, amount] as const)),
    );
    const standIns = this.network.standInsFor(ownerOf(account), prizes);
    const swap = ({ unit, amount }: Prize): Prize => ({ unit: standIns.get(unit) ?? unit, amount });
    return {
      pellets: pellets.map((pellet) => ({ ...pellet, prizes: pellet.prizes.map(swap) })),
      swapped: standIns.size,
    };
  }

  link(account: Account, proofId: number): ReturnType<WalletLinks["prove"]> {
    const proof = this.parts.wallets.openProof(proofId);
    if (isRefusal(proof)) return proof;
    return this.parts.wallets.prove(proofId, this.#walletOf(account).address, this.signChallenge(account, proof));
  }

  /** Moves the chain's time on, for everyone, until its tip has reached the given moment. */
  async skipTo(timeMs: number): Promise<void> {
    await this.parts.clock.refresh();
    if (timeMs > this.parts.clock.tipMs) this.network.advance(timeMs - this.parts.clock.tipMs);
    await this.parts.syncAll();
  }

  #walletOf(account: Account) {
    const wallet = this.network.walletOf(ownerOf(account));
    return { ...wallet, addressHex: parseKeyAddress(wallet.address)?.hex ?? "" };
  }
}
