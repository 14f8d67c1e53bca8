import type { Blockfrost } from "../../chain/blockfrost/blockfrost.js";
import { assemble, type Envelope, mergeSignatures, readEnvelope } from "../../chain/ledger/envelope.js";
import { type Network, slotStartMs } from "../../chain/ledger/network.js";
import { isRefusal } from "../../game/refusal.js";
import { type Intent, isSent } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { ChainSync } from "../following/chain-sync.js";
import type { ChoreBuilder } from "../moderating/chore-builder.js";
import type { Player } from "../people/players.js";
import { offer } from "../pipeline/node-sender.js";
import type { Submitter } from "../pipeline/submitter.js";
import type { ClientDrafts } from "./client-drafts.js";
import type { Allowance } from "./client-keys.js";
import type { ClientRefusal } from "./client-refusal.js";
import type { Tracker } from "./registered-transactions.js";

const MOST_DETAIL_CHARACTERS = 1000;

interface Parts {
  readonly network: Network;
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly clock: ChainClock;
  readonly chainSync: ChainSync;
  readonly submitter: Submitter;
  readonly choreBuilder: ChoreBuilder;
  readonly clientDrafts: ClientDrafts;
  readonly tracker: Tracker;
  readonly failures: Allowance;
}

/** Takes a program's signed transactions to the chain: those that this bot built, and any other. */
export class ClientSubmits {
  constructor(private readonly parts: Parts) {}

  /** `witnessSets` are added to the transaction's own. Sending it twice is harmless. */
  async submit(
    player: Player,
    cbor: string,
    witnessSets: readonly string[],
  ): Promise<{ hash: string } | ClientRefusal> {
    const { network, store, clock, chainSync, clientDrafts } = this.parts;
    const envelope = readEnvelope(cbor);
    if (isRefusal(envelope)) return envelope;
    const signatures = mergeSignatures([envelope.witnessSet, ...witnessSets]);
    if (isRefusal(signatures)) return signatures;
    const { hash, networkIds, lowerSlot = 0 } = envelope;
    if (networkIds.some((id) => id !== network.id)) return { refused: "wrong-network", network: network.name };
    if (lowerSlot > clock.tip.slot + 1) await chainSync.freshen(undefined);
    if (lowerSlot > clock.tip.slot + 1) return { refused: "not-valid-yet", fromMs: slotStartMs(network, lowerSlot) };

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
    const refusal = await (intent
      ? this.#submitOwn(intent, hash, signatures)
      : this.#pass(player, envelope, signatures, known));
    return refusal ?? { hash };
  }

  /** From the stored bytes, which have the metadata, and the redeemers that a careless signer may have dropped. */
  #submitOwn({ id, jobId }: Intent, hash: string, signatures: string): Promise<ClientRefusal | undefined> {
    const { store, submitter, choreBuilder } = this.parts;
    const job = jobId === undefined ? undefined : store.jobs.get(jobId);
    return job ? choreBuilder.submit(job, hash, signatures) : submitter.submit(id, hash, signatures);
  }

  /** The node alone judges it, and it is sent this once. */
  async #pass(
    { account }: Player,
    envelope: Envelope,
    signatures: string,
    known: readonly Intent[],
  ): Promise<ClientRefusal | undefined> {
    const { blockfrost, tracker, failures } = this.parts;
    const { hash, upperSlot, lacksMetadata } = envelope;
    const state = tracker.status(hash)?.state;
    if (state === "confirmed" || state === "settled") return undefined;
    const original = known.find(({ tx }) => tx)?.tx?.cbor;
    if (lacksMetadata && !original) return { refused: "metadata-missing" };
    if (failures.waitMs(account.id) > 0) return { refused: "too-many-failures" };
    const crowded = tracker.crowded(account, hash);
    if (crowded) return crowded;
    const rejection = await offer({ hash, cbor: assemble(envelope, signatures, original) }, blockfrost);
    if (!rejection) return tracker.track(account, hash, { upperSlot, isTaken: true });
    // Its wallet has sent it, and Blockfrost lists only what it was sent itself.
    if (state === "pending" && rejection.rejected === "inputs-spent") return undefined;
    failures.allows(account.id);
    return { refused: "node-refused", ...rejection, detail: rejection.detail.slice(0, MOST_DETAIL_CHARACTERS) };
  }
}
