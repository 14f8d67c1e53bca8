import { outputOf } from "../chain/actions/transfer.js";
import { parseKeyAddress } from "../chain/ledger/address.js";
import { slotAt, slotFrom } from "../chain/ledger/networks-and-slots.js";
import { minLovelace } from "../chain/ledger/protocol-parameters.js";
import { isRefusal } from "../game/refusal.js";
import type { Payee } from "../game/transfer-limits.js";
import type { RequestOf } from "../schemas/action-schema.js";
import type { TRANSFER, Transfer } from "../schemas/transfer-action.js";
import { type Account, isSamePerson } from "../store/accounts.js";
import type { Uses } from "./core/common-dependencies.js";
import type { Refusal } from "./core/refusal.js";

type TransferRequest = Omit<RequestOf<typeof TRANSFER>, "type">;

type Parts = Uses<"network" | "chainData">;

/** Turns a payment or a tip, as it is asked for, into a transfer. */
export class Transfers {
  constructor(private readonly parts: Parts) {}

  /** A payee with tokens and no ADA gets the least ADA that the ledger allows. */
  read({ outputs: asked, validityInterval: { start, end } = {}, message }: TransferRequest): Transfer | Refusal {
    const { network, chainData } = this.parts;
    const outputs: Payee[] = [];
    for (const [index, { address: typed, lovelace, assets = [] }] of asked.entries()) {
      // What is paid to a script without a datum is mostly lost for good.
      const address = parseKeyAddress(typed);
      if (!address) return { refused: "bad-payee", index };
      if (address.networkId !== network.id) return { refused: "wrong-network", network: network.name };
      const tokens = assets.map(({ unit, quantity }) => ({ unit, amount: quantity }));
      const payee = { address: address.bech32, lovelace: lovelace ?? 0n, tokens };
      const leastLovelace = minLovelace(chainData.parameters, outputOf(payee));
      const isLeftToUs = payee.lovelace === 0n && tokens.length > 0;
      if (payee.lovelace < leastLovelace && !isLeftToUs) return { refused: "below-least-ada", index, leastLovelace };
      outputs.push(isLeftToUs ? { ...payee, lovelace: leastLovelace } : payee);
    }
    // Times are rounded inward, so that it is never valid outside them.
    const fromSlot = start?.ms === undefined ? start?.slot : Math.max(0, slotFrom(network, start.ms));
    const untilSlot = end?.ms === undefined ? end?.slot : slotAt(network, end.ms);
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
