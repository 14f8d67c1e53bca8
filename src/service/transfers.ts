import { outputOf } from "../chain/actions/transfer.js";
import { parseKeyAddress } from "../chain/ledger/address.js";
import { slotAt, slotFrom } from "../chain/ledger/network.js";
import { minLovelace } from "../chain/ledger/parameters.js";
import type { Prize } from "../game/board.js";
import { isRefusal } from "../game/refusal.js";
import type { Payee } from "../game/transfer.js";
import type { Transfer } from "../schemas/transfer-action.js";
import { type Account, isSamePerson } from "../store/accounts.js";
import type { Uses } from "./core/basics.js";
import type { Refusal } from "./core/refusal.js";

type Bound = { readonly slot: number } | { readonly ms: number };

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

type Parts = Uses<"network" | "chainData">;

/** Turns a payment or a tip, as it is asked for, into a transfer. */
export class Transfers {
  constructor(private readonly parts: Parts) {}

  read({ outputs: asked, from, until, message }: TransferOptions): Transfer | Refusal {
    const { network, chainData } = this.parts;
    const outputs: Payee[] = [];
    for (const [index, { address: typed, lovelace, tokens = [] }] of asked.entries()) {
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
}
