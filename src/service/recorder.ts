import { parseKeyAddress } from "../chain/address.js";
import type { ChainTx } from "../chain/blockfrost.js";
import { eventsBetween } from "../chain/events.js";
import { boardOf, readObjects } from "../chain/objects.js";
import { byRef } from "../chain/utxo.js";
import type { GameEvent } from "../game/action.js";
import type { Failure, Intent } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { SeenTx } from "../store/view.js";
import { type Mailing, toChannel } from "./outbox.js";
import type { Outlook } from "./outlook.js";
import type { Registrants } from "./registrants.js";
import type { Round, Rounds } from "./rounds.js";
import type { Transitions } from "./transitions.js";

interface Parts {
  readonly store: Store;
  readonly rounds: Rounds;
  readonly outlook: Outlook;
  readonly registrants: Registrants;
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
      const intent = this.#intentOf(round, tx.hash) ?? (first && this.#addRecord(round, tx, first));
      if (!intent) return;
      // The pot pairs new ships with registrations in the order of the inputs.
      const admitted = spent.filter((object) => object.kind === "registration").sort((a, b) => byRef(a.utxo, b.utxo));
      for (const [index, event] of events.entries()) {
        const registration = admitted[index]?.registration;
        const accountId = registration ? this.parts.registrants.accountOf(registration)?.id : intent.accountId;
        this.#notePilot(round, tx, event, accountId);
      }
      transitions.apply(intent, { state: "confirmed" }, this.#posts("confirmed", round, { ...tx, events }, intent));
    });
    rounds.changed(round);
  }

  rolledBack(round: Round, tx: SeenTx): void {
    const { store, rounds, transitions } = this.parts;
    store.atomically(() => {
      store.view.remove(round.id, tx.hash);
      const intent = this.#intentOf(round, tx.hash);
      if (!intent) return;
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
    const { roundId, accountId, channelId, choreId, action } = intent;
    // A chore's later steps fall with the first, and one message will do.
    const isFollowOn = store.intents
      .ofChores(roundId)
      .some((step) => step.choreId === choreId && step.failure === failure);
    const mailings: Mailing[] =
      accountId === undefined || channelId === undefined || isFollowOn
        ? []
        : [
            {
              to: [toChannel(store.channels.get(channelId))],
              notice: { type: "lost", roundId, accountId, action, failure },
            },
          ];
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
      const [effect] = this.parts.outlook.effectsOf([intent]);
      if (!effect || effect.hash === tx.hash || !effect.spent.some((ref) => gone.has(ref))) continue;
      for (const { ref } of effect.outputs) gone.add(ref);
      this.lost(intent, "overtaken");
    }
  }

  #notePilot(round: Round, tx: ChainTx, event: GameEvent, accountId: number | undefined): void {
    const { pilots, accounts } = this.parts.store;
    const pilotUnit = round.layout.pilotUnit(event.ship);
    const holder = tx.outputs.find(({ value }) => value.has(pilotUnit));
    const holderKey = holder && parseKeyAddress(holder.address)?.paymentKey;
    // A wallet has many keys, so a strange one does not show that the ship changed hands. A linked one does.
    const isOwnersKnown = holderKey !== undefined && accounts.withWallet(holderKey).length > 0;
    const before = event.type === "create" || isOwnersKnown ? undefined : pilots.get(round.id, event.ship)?.accountId;
    pilots.set(round.id, event.ship, { accountId: accountId ?? before, holderKey });
  }

  /** For every channel that follows the round, and the one where it was asked for. An entry is news only there. */
  #posts(
    type: "confirmed" | "rolled-back",
    round: Round,
    tx: SeenTx,
    { action, accountId, channelId }: Intent,
  ): Mailing[] {
    const { channels, pilots } = this.parts.store;
    const roundId = round.id;
    const origin = channelId === undefined ? [] : [channels.get(channelId)];
    if (action.type === "register" || action.type === "unregister") {
      const isIn = (action.type === "register") === (type === "confirmed");
      return accountId === undefined
        ? []
        : [{ to: origin.map(toChannel), notice: { type: "entered", roundId, accountId, isIn } }];
    }

    const to = [...channels.following(roundId).filter(({ id }) => id !== channelId), ...origin].map(toChannel);
    if (round.terms.tournament && tx.events[0]?.type === "create") {
      const ships = tx.events.map(({ ship }) => ship);
      return [{ to, notice: { type: "admitted", roundId, ships, isUndone: type === "rolled-back" } }];
    }
    return tx.events.map((event) => ({
      to,
      notice: { type, roundId, txHash: tx.hash, event, pilotName: pilots.nameOf(roundId, event.ship) },
    }));
  }
}
