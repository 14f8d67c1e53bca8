import type { Blockfrost, Tip } from "../../chain/blockfrost/blockfrost-client.js";
import { ServerBehind } from "../../chain/blockfrost/chain-unreachable-error.js";
import { type Network, slotStartMs } from "../../chain/ledger/networks-and-slots.js";

/** The chain's time. Rules are judged by `tipMs`; `nowMs` only estimates countdowns and deadlines. */
export class ChainClock {
  #tip: Tip = { hash: "", height: 0, slot: 0 };
  /** How far the chain is known to run ahead of this machine, as the devnet does once time has been skipped. */
  #aheadMs = 0;

  constructor(
    private readonly network: Network,
    private readonly blockfrost: Blockfrost,
    private readonly wallMs: () => number,
  ) {}

  get tip(): Tip {
    return this.#tip;
  }

  get tipMs(): number {
    return slotStartMs(this.network, this.#tip.slot);
  }

  get nowMs(): number {
    return Math.max(this.tipMs, this.wallMs() + this.#aheadMs);
  }

  async refresh(blockfrost: Blockfrost = this.blockfrost): Promise<Tip> {
    const tip = await blockfrost.tip();
    // Cardano changes only to a longer fork, so a lower tip is a server that lags. The devnet can be rolled back at will.
    if (tip.height < this.#tip.height && this.network.name !== "devnet") {
      const message = `Blockfrost went back from block ${this.#tip.height} to ${tip.height}.`;
      throw new ServerBehind(message, this.#tip.height - tip.height);
    }
    this.#tip = tip;
    this.#aheadMs = Math.max(this.#aheadMs, this.tipMs - this.wallMs());
    return this.#tip;
  }
}
