import { parseKeyAddress } from "../chain/address.js";
import type { ChainTx } from "../chain/blockfrost.js";
import { eventsBetween } from "../chain/events.js";
import { boardOf, readObjects } from "../chain/objects.js";
import { effectOf } from "../chain/transaction.js";
import type { GameEvent } from "../game/action.js";
import type { Failure, Intent } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { SeenTx } from "../store/view.js";
import { type Mailing, toChannel } from "./outbox.js";
import type { Round, Rounds } from "./rounds.js";
import type { Transitions } from "./transitions.js";

interface Parts {
  readonly store: Store;
  readonly rounds: Rounds;
  readonly transitions: Transitions;
  /** See `Submitter`. */
  readonly sending: ReadonlySet<number>;
  readonly wallMs: () => number;
}

/** Writes down what the follower finds: the view, who flies what, each intent's fate, and the posts about it. */
export class Recorder {
  constructor(private readonly parts: Parts) {}

  /** A transaction that is known already only has its place in the chain updated. */
  confirmed(round: Round, tx: ChainTx): void {
    const { store, rounds, transitions } = this.parts;
    const [spent, made] = [readObjects(round.manifest, tx.inputs), readObjects(round.manifest, tx.outputs)];
    const events = eventsBetween(boardOf(spent), boardOf(made));
    store.atomically(() => {
      const isNew = !store.view.tx(round.id, tx.hash);
      store.view.add(
        round.id,
        { ...tx, events },
        spent.map(({ utxo }) => utxo),
        made.map(({ utxo }) => utxo),
      );
      if (!isNew) return;
      this.#failRivals(tx);
      const [first] = events;
      if (!first) return;
      const intent = this.#intentOf(round, tx.hash) ?? this.#addRecord(round, tx, first);
      for (const event of events) this.#notePilot(round, tx, event, intent);
      transitions.apply(intent, { state: "confirmed" }, this.#posts("confirmed", round, { ...tx, events }, intent));
    });
    rounds.changed(round);
  }

  rolledBack(round: Round, tx: SeenTx): void {
    const { store, rounds, transitions } = this.parts;
    store.atomically(() => {
      store.view.remove(round.id, tx.hash);
      const intent = this.#intentOf(round, tx.hash);
      if (!intent || tx.events.length === 0) return;
      const pending = transitions.apply(intent, { state: "pending" }, this.#posts("rolled-back", round, tx, intent));
      // Of another client's transaction we have no bounds to wait for. If it returns, it is confirmed again.
      if (pending && !pending.tx) transitions.apply(pending, { state: "expired", failure: "timed-out" });
    });
    rounds.changed(round);
  }

  /** Ends a pending intent whose transaction can no longer land, and tells its channel. */
  lost(intent: Intent, failure: Extract<Failure, "timed-out" | "overtaken">): void {
    const { store, transitions, sending } = this.parts;
    if (sending.has(intent.id)) return;
    const { accountId, channelId, action } = intent;
    const mailings: Mailing[] =
      accountId === undefined || channelId === undefined
        ? []
        : [{ to: [toChannel(store.channels.get(channelId))], notice: { type: "lost", accountId, action, failure } }];
    transitions.apply(intent, { state: failure === "timed-out" ? "expired" : "failed", failure }, mailings);
  }

  #intentOf(round: Round, hash: string): Intent | undefined {
    return this.parts.store.intents.withTx(hash).find(({ roundId }) => roundId === round.id);
  }

  #addRecord(round: Round, tx: ChainTx, event: GameEvent): Intent {
    const origin = { roundId: round.id, accountId: undefined, channelId: undefined };
    // An event has every field of the action that caused it.
    return this.parts.store.intents.add({ ...origin, action: event, txHash: tx.hash, createdMs: this.parts.wallMs() });
  }

  /** Pending transactions that wanted one of this one's inputs, and those that were built on them. */
  #failRivals(tx: ChainTx): void {
    const gone = new Set(tx.inputs.map(({ ref }) => ref));
    for (const intent of this.parts.store.intents.inState("pending")) {
      if (!intent.tx || intent.txHash === tx.hash) continue;
      const { spent, outputs } = effectOf(intent.tx.cbor);
      if (!spent.some((ref) => gone.has(ref))) continue;
      for (const { ref } of outputs) gone.add(ref);
      this.lost(intent, "overtaken");
    }
  }

  #notePilot(round: Round, tx: ChainTx, event: GameEvent, intent: Intent): void {
    const { pilots, accounts } = this.parts.store;
    const pilotUnit = round.layout.pilotUnit(event.ship);
    const holder = tx.outputs.find(({ value }) => value.has(pilotUnit));
    const holderKey = holder && parseKeyAddress(holder.address)?.paymentKey;
    // A wallet has many keys, so a strange one does not show that the ship changed hands. A linked one does.
    const isOwnersKnown = holderKey !== undefined && accounts.withWallet(holderKey).length > 0;
    const before = event.type === "create" || isOwnersKnown ? undefined : pilots.get(round.id, event.ship)?.accountId;
    pilots.set(round.id, event.ship, { accountId: intent.accountId ?? before, holderKey });
  }

  /** For every channel that follows the round. A private chat hears only of what was asked for in it. */
  #posts(type: "confirmed" | "rolled-back", round: Round, tx: SeenTx, intent: Intent): Mailing[] {
    const { channels, pilots } = this.parts.store;
    const to = channels
      .following(round.id)
      .filter(({ id, communityId }) => communityId !== undefined || id === intent.channelId)
      .map(toChannel);
    return tx.events.map((event) => ({
      to,
      notice: { type, roundId: round.id, txHash: tx.hash, event, pilotName: pilots.nameOf(round.id, event.ship) },
    }));
  }
}
