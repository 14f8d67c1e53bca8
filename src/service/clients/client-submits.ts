import { mayLackInputs } from "../../chain/blockfrost/read-submit-rejection.js";
import { attachSignatures, inspectTx, mergeSignatures, type UntrustedTx } from "../../chain/ledger/untrusted-tx.js";
import { isRefusal } from "../../game/refusal.js";
import { type Intent, isSent } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Player } from "../core/player.js";
import type { RequestAllowance } from "../limits/chain-request-allowance.js";
import type { NodeSender } from "../pipeline/node-sender.js";
import type { Submitter } from "../pipeline/submitter.js";
import { notValidYet } from "../pipeline/submitter.js";
import type { ClientDrafts } from "./client-drafts.js";
import type { ClientRefusal } from "./client-refusal.js";
import type { RegisteredTxs } from "./registered-transactions.js";

const MOST_DETAIL_CHARACTERS = 1000;

interface Parts extends Uses<"network" | "store" | "clock" | "freshen"> {
  readonly sender: NodeSender;
  readonly submitter: Submitter;

  readonly clientDrafts: ClientDrafts;
  readonly registered: RegisteredTxs;
  readonly failures: RequestAllowance;
}

/** Takes a client's signed transactions to the chain: those that this bot built, and any other. */
export class ClientSubmits {
  constructor(private readonly parts: Parts) {}

  /** `witnessSets` are added to the transaction's own. Sending it twice is harmless. */
  async submit(
    player: Player,
    cbor: string,
    witnessSets: readonly string[],
  ): Promise<{ hash: string } | ClientRefusal> {
    const { network, store, clock, freshen, submitter, clientDrafts } = this.parts;
    const untrusted = inspectTx(cbor);
    if (isRefusal(untrusted)) return untrusted;
    const signatures = mergeSignatures([untrusted.witnessSet, ...witnessSets]);
    if (isRefusal(signatures)) return signatures;
    const { hash, networkIds, lowerSlot = 0 } = untrusted;
    if (networkIds.some((id) => id !== network.id)) return { refused: "wrong-network", network: network.name };
    if (notValidYet(network, clock.tip.slot, lowerSlot)) await freshen(undefined);
    const tooEarly = notValidYet(network, clock.tip.slot, lowerSlot);
    if (tooEarly) return tooEarly;

    // Another user's draft of the same transaction is theirs to submit.
    const known = store.intents.withTx(hash);
    const own = known.filter(({ accountId }) => accountId === player.account.id);
    const intent =
      known.find(isSent) ??
      own.find((one) => store.registered.holds(one)) ??
      own.find(({ state }) => state === "built");
    if (!intent && own.at(-1)?.failure === "cancelled") return { refused: "draft-cancelled" };
    // The node would take it, but it has lost its turn at the pot or a pellet, or its draft now holds another.
    const isStale = own.at(-1)?.state === "draft" || clientDrafts.isReplaced(player, hash);
    const claim = store.registered.get(hash);
    const isRegistered = claim?.accountId === player.account.id && claim.state !== "expired";
    if (!intent && isStale && !isRegistered) return { refused: "stale-build", cause: "overtaken" };
    // An intent is sent from its stored bytes. They have the metadata, and the redeemers that a signer may have dropped.
    const refusal = await (intent
      ? submitter.submit(intent.id, hash, signatures)
      : this.#forward(player, untrusted, signatures, known));
    return refusal ?? { hash };
  }

  /** For a transaction that is not this user's intent. Only the node judges it, and it is sent once. */
  async #forward(
    { account }: Player,
    untrusted: UntrustedTx,
    signatures: string,
    known: readonly Intent[],
  ): Promise<ClientRefusal | undefined> {
    const { sender, registered, failures } = this.parts;
    const { hash, upperSlot, lacksMetadata } = untrusted;
    const state = registered.status(hash)?.state;
    if (state === "confirmed" || state === "settled") return undefined;
    const original = known.find(({ tx }) => tx)?.tx?.cbor;
    if (lacksMetadata && !original) return { refused: "metadata-missing" };
    if (failures.waitMs(account.id) > 0) return { refused: "too-many-failures" };
    const refusal = registered.whyFull(account, hash);
    if (refusal) return refusal;
    const rejection = await sender.sendOnce({ hash, cbor: attachSignatures(untrusted, signatures, original) });
    if (!rejection) return registered.register(account, hash, { upperSlot, isTaken: true });
    // Its wallet has sent it, and Blockfrost lists only what it was sent itself.
    if (state === "pending" && mayLackInputs(rejection)) return undefined;
    failures.allows(account.id);
    return { refused: "node-refused", ...rejection, detail: rejection.detail.slice(0, MOST_DETAIL_CHARACTERS) };
  }
}
