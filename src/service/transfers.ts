import { type BuiltAction, buildPlan, type Cost } from "../chain/actions/build.js";
import { NO_PAYMENTS } from "../chain/actions/setting.js";
import { outputOf, planTransfer, sentBy } from "../chain/actions/transfer.js";
import type { Funds } from "../chain/build/plan.js";
import { parseKeyAddress } from "../chain/ledger/address.js";
import { type Network, SLOT_MS, slotAt, slotFrom } from "../chain/ledger/network.js";
import { minLovelace } from "../chain/ledger/parameters.js";
import type { Prize } from "../game/board.js";
import { isRefusal } from "../game/refusal.js";
import { LONGEST_VALIDITY_MS, type Payee, type Transfer } from "../game/transfer.js";
import { type Account, isSamePerson } from "../store/accounts.js";
import type { Store } from "../store/store.js";
import type { ChainClock } from "./core/chain-clock.js";
import type { ChainDataCache } from "./core/chain-data-cache.js";
import type { Refusal } from "./core/refusal.js";

/** To sign and land one that names no end of its own. */
export const TRANSFER_WINDOW_MS = 10 * 60_000;
/** Rounded from a plain wallet's transactions on the devnet. A test holds them near what is really built. */
const TYPICAL_LOVELACE = { fee: 170_000n, eachOutput: 3000n, eachByte: 48n, eachToken: 2000n };

export type Bound = { readonly slot: number } | { readonly ms: number };

/** A transfer as it is asked for, within the limits of `game/transfer.ts`. */
export interface TransferOptions {
  /** One with tokens and no ADA gets the least that the ledger allows. */
  readonly outputs: readonly {
    readonly address: string;
    readonly lovelace?: bigint | undefined;
    readonly tokens?: readonly Prize[] | undefined;
  }[];
  readonly from?: Bound | undefined;
  readonly until?: Bound | undefined;
  readonly message?: string | undefined;
}

export interface TransferReview {
  readonly transfer: Transfer;
  readonly tipped: Account | undefined;
  readonly estimate: Cost;
}

interface Parts {
  readonly network: Network;
  readonly store: Store;
  readonly chainData: ChainDataCache;
  readonly clock: ChainClock;
}

/** Plain payments and tips. */
export class Transfers {
  constructor(private readonly parts: Parts) {}

  read({ outputs: wished, from, until, message }: TransferOptions): Transfer | Refusal {
    const { network, chainData } = this.parts;
    const outputs: Payee[] = [];
    for (const [index, { address: typed, lovelace, tokens = [] }] of wished.entries()) {
      // What is paid to a script without a datum is mostly lost for good.
      const address = parseKeyAddress(typed);
      if (!address) return { refused: "bad-payee", index };
      if (address.networkId !== network.id) return { refused: "wrong-network", network: network.name };
      const payee = { address: address.bech32, lovelace: lovelace ?? 0n, tokens };
      const leastLovelace = minLovelace(chainData.parameters, outputOf(payee));
      const isLeftToUs = payee.lovelace === 0n && tokens.length > 0;
      if (payee.lovelace < leastLovelace && !isLeftToUs) return { refused: "below-least-ada", index, leastLovelace };
      outputs.push(isLeftToUs ? { ...payee, lovelace: leastLovelace } : payee);
    }
    // Times are rounded inward, so that it is never valid outside them.
    const fromSlot = from && ("slot" in from ? from.slot : Math.max(0, slotFrom(network, from.ms)));
    const untilSlot = until && ("slot" in until ? until.slot : slotAt(network, until.ms));
    return { type: "transfer", outputs, fromSlot, untilSlot, message: message || undefined };
  }

  tip(giver: Account, tipped: Account, lovelace: bigint, message: string | undefined): Transfer | Refusal {
    const { id, name, wallet } = tipped;
    if (isSamePerson(giver, tipped)) return { refused: "cannot-tip", why: "self", name };
    if (!wallet) return { refused: "cannot-tip", why: "no-wallet", name };
    const transfer = this.read({ outputs: [{ address: wallet.address, lovelace }], message });
    return isRefusal(transfer) ? transfer : { ...transfer, tippedId: id };
  }

  review(transfer: Transfer): TransferReview | Refusal {
    const { outputs, tippedId, message = "" } = transfer;
    const tipped = tippedId === undefined ? undefined : this.parts.store.accounts.get(tippedId);
    if (tipped && tipped.wallet?.address !== outputs[0]?.address) {
      return { refused: "cannot-tip", why: "wallet-changed", name: tipped.name };
    }
    const { fee, eachOutput, eachByte, eachToken } = TYPICAL_LOVELACE;
    const tokens = BigInt(outputs.flatMap((payee) => payee.tokens).length);
    const feeLovelace =
      fee +
      eachOutput * BigInt(outputs.length - 1) +
      eachToken * tokens +
      eachByte * BigInt(Buffer.byteLength(message));
    const estimate = { ...NO_PAYMENTS, feeLovelace, sentLovelace: sentBy(transfer) };
    return this.#checkValidity(transfer) ?? { transfer, tipped, estimate };
  }

  build({ transfer }: TransferReview, funds: Funds): BuiltAction | Refusal {
    const { network, chainData } = this.parts;
    return buildPlan(network, chainData.parameters, planTransfer(transfer, this.#deadlineSlot(transfer)), funds);
  }

  #deadlineSlot({ fromSlot = 0 }: Transfer): number {
    return Math.max(fromSlot, slotAt(this.parts.network, this.parts.clock.nowMs)) + TRANSFER_WINDOW_MS / SLOT_MS;
  }

  #checkValidity(transfer: Transfer): Refusal | undefined {
    const { network, clock } = this.parts;
    const { fromSlot = 0, untilSlot = this.#deadlineSlot(transfer) } = transfer;
    if (untilSlot <= slotAt(network, clock.nowMs)) return { refused: "bad-validity", why: "past" };
    if (untilSlot <= fromSlot) return { refused: "bad-validity", why: "empty" };
    const isTooFar = untilSlot > slotAt(network, clock.nowMs + LONGEST_VALIDITY_MS);
    return isTooFar ? { refused: "bad-validity", why: "too-far" } : undefined;
  }
}
