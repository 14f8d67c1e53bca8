import type { Blockfrost } from "../../chain/blockfrost/blockfrost-client.js";
import type { Funds } from "../../chain/build/tx-plan.js";
import type { SigningKey } from "../../chain/keys/signing-key.js";
import type { Utxo } from "../../chain/ledger/utxo.js";
import { witnessSetOf } from "../../chain/ledger/witnesses.js";

/** Collateral is pledged and never spent, so its list is asked for seldom. */
const KEEP_MS = 30 * 60_000;
/** How long the list is kept after a refusal. Any player can cause one, and asking again costs a request. */
const KEEP_INVALIDATED_MS = 30_000;

/** Enough to pledge for a fee at the highest cap, and to leave the least ADA in the return. */
export const COLLATERAL_LOVELACE = 5_000_000n;

export interface DelegateKey {
  readonly key: SigningKey;
  readonly address: string;
  /** The time that one of its transactions has to land. It signs at once, and a moved ship waits this out. */
  readonly windowMs: number;
}

/** The key that cockpits name. It owns nothing but collateral, which all its transactions share. */
export class DelegateWallet {
  #known: { readonly utxos: readonly Utxo[]; readonly askedMs: number } | undefined;
  #isInvalidated = false;

  constructor(
    private readonly own: DelegateKey,
    private readonly blockfrost: Blockfrost,
    private readonly wallMs: () => number,
  ) {}

  get hash(): string {
    return this.own.key.hash;
  }

  get windowMs(): number {
    return this.own.windowMs;
  }

  async funds(): Promise<Funds> {
    const { address } = this.own;
    const keepMs = this.#isInvalidated ? KEEP_INVALIDATED_MS : KEEP_MS;
    if (!this.#known || this.wallMs() - this.#known.askedMs >= keepMs) {
      this.#known = { utxos: await this.blockfrost.utxosAt(address), askedMs: this.wallMs() };
      this.#isInvalidated = false;
    }
    return { changeAddress: address, utxos: this.#known.utxos };
  }

  /** After a refusal, which may mean that the operator has moved the collateral. */
  invalidate(): void {
    this.#isInvalidated = true;
  }

  sign(txHash: string): string {
    return witnessSetOf(txHash, [this.own.key]);
  }
}
