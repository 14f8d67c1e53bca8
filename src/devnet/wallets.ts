import { randomBytes } from "node:crypto";
import { z } from "zod";
import { complete } from "../chain/build/balance-tx.js";
import type { BuiltTx, Funds, TxPlan } from "../chain/build/tx-plan.js";
import { SigningKey } from "../chain/keys/signing-key.js";
import { keyAddress } from "../chain/ledger/address.js";
import { nativePolicyOf, signedBy } from "../chain/ledger/key-minting-policy.js";
import { NETWORKS } from "../chain/ledger/networks-and-slots.js";
import { withMinLovelace } from "../chain/ledger/protocol-parameters.js";
import { refOf } from "../chain/ledger/utxo.js";
import { coin, nameHexOf, policyOf, type Value, valueFrom } from "../chain/ledger/value.js";
import { addWitnesses, witnessSetOf } from "../chain/ledger/witnesses.js";
import { LOVELACE_PER_ADA } from "../game/format-ada.js";
import { isRefusal } from "../game/refusal.js";
import type { Queries } from "../store/sqlite-open-and-query.js";
import { utxoIn } from "./chain-store.js";
import type { Ledger } from "./ledger.js";
import { PARAMETERS } from "./protocol-parameters.js";

const FAUCET_LOVELACE = 45_000_000_000n * LOVELACE_PER_ADA;
const PRACTICE_LOVELACE = 10_000n * LOVELACE_PER_ADA;
const FUNDING_SLOTS = 3600;
const TOKENS_PER_TX = 80;

const seedRow = z.object({ seed: z.instanceof(Buffer) });

export interface DevnetWallet {
  readonly key: SigningKey;
  readonly address: string;
}

/** The faucet, and the play-money keys that the bot keeps for its users. */
export class Wallets {
  readonly #faucet: DevnetWallet;

  constructor(
    private readonly sql: Queries,
    private readonly ledger: Ledger,
  ) {
    this.#faucet = this.#keyOf("faucet");
    ledger.records.addFirstFunds({
      ref: refOf("0".repeat(64), 0),
      address: this.#faucet.address,
      value: coin(FAUCET_LOVELACE),
    });
  }

  /** The owner's wallet, made and funded on first use. */
  of(owner: string, lovelace = PRACTICE_LOVELACE): DevnetWallet {
    const wallet = this.#keyOf(`player ${owner}`);
    if (!this.ledger.records.isUsed(wallet.address)) this.fund(wallet.address, lovelace);
    return wallet;
  }

  /** Pays from the faucet by a real transaction, in a block of its own so that nobody waits. Gives its hash. */
  fund(address: string, lovelace: bigint): string {
    return this.#pay({ outputs: [{ address, value: coin(lovelace) }] });
  }

  /** Mints, under the faucet's policy and the same names, those of the tokens whose policy no output has ever held. */
  standInsFor(owner: string, wanted: Value): Map<string, string> {
    const policy = signedBy(this.#faucet.key.hash);
    const unknown = new Set(
      [...new Set([...wanted.keys()].map(policyOf))].filter((id) => !this.ledger.records.hasSeen(id)),
    );
    const tokens = [...wanted].filter(([unit]) => unknown.has(policyOf(unit)));
    const standInOf = (unit: string): string => nativePolicyOf(policy) + nameHexOf(unit);
    const { address } = this.of(owner);
    for (let first = 0; first < tokens.length; first += TOKENS_PER_TX) {
      const value = valueFrom(
        tokens.slice(first, first + TOKENS_PER_TX).map(([unit, amount]) => [standInOf(unit), amount]),
      );
      this.#pay({
        nativeMint: { scriptCbor: policy, value },
        outputs: [withMinLovelace(PARAMETERS, { address, value })],
      });
    }
    return new Map(tokens.map(([unit]) => [unit, standInOf(unit)]));
  }

  fundsOf({ address }: DevnetWallet): Funds {
    return { changeAddress: address, utxos: this.ledger.records.spendableAt(address).map(utxoIn) };
  }

  /** Signs and submits. Throws if the ledger refuses. */
  send({ key }: DevnetWallet, tx: BuiltTx): void {
    const witnessed = addWitnesses(tx, witnessSetOf(tx.hash, [key]));
    const result = isRefusal(witnessed) ? { error: witnessed.refused } : this.ledger.submit(witnessed.signed);
    if ("error" in result) throw new Error(`The devnet refused its own transaction: ${result.error}`);
  }

  #pay(plan: Omit<TxPlan, "upperSlot">): string {
    this.ledger.forge();
    const upperSlot = this.ledger.tip.slot + FUNDING_SLOTS;
    const tx = complete(NETWORKS.devnet, PARAMETERS, { ...plan, upperSlot }, this.fundsOf(this.#faucet));
    if (isRefusal(tx)) throw new Error(`The faucet cannot pay: ${tx.refused}.`);
    this.send(this.#faucet, tx);
    this.ledger.advance(0);
    return tx.hash;
  }

  #keyOf(owner: string): DevnetWallet {
    const { seed } =
      this.sql.first(seedRow, "SELECT seed FROM wallets WHERE owner = ?", owner) ??
      this.sql.one(seedRow, "INSERT INTO wallets VALUES (?, ?) RETURNING seed", owner, randomBytes(32));
    const key = new SigningKey(seed);
    return { key, address: keyAddress(NETWORKS.devnet, key.hash) };
  }
}
