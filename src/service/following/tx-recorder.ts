import { budgetOf } from "../../chain/actions/cockpit-tx-parts.js";
import type { Blockfrost, ChainTx } from "../../chain/blockfrost/blockfrost-client.js";
import { eventsBetween } from "../../chain/derive-ship-events.js";
import { boardOf, type GameObject, readObjects } from "../../chain/game-objects.js";
import type { RaceAction } from "../../schemas/race-actions.js";
import type { SeenTx } from "../../store/chain-view.js";
import type { Intent } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import { type AddressedNotice, toChannel, toOrigin } from "../core/outbox.js";
import type { Round } from "../core/round-views.js";
import type { Reminders } from "../people/reminders.js";
import type { LostTransactions } from "../pipeline/lost-transactions.js";
import type { Tracker } from "../pipeline/tracker.js";
import { cockpitsAmong, type PilotRecorder, type RoundChange } from "./pilot-recorder.js";

interface Parts extends Uses<"store" | "chainData" | "rounds" | "wallMs"> {
  readonly tracker: Tracker;
  readonly lostTxs: LostTransactions;
  readonly pilots: PilotRecorder;
  readonly reminders: Reminders;
}

/** Stores each transaction of a round that is found or rolled back: in the view, in its intent, and as posts. */
export class TxRecorder {
  constructor(private readonly parts: Parts) {}

  /** For a transaction that the lists of the round's addresses may have left out. Does nothing if no block holds it. */
  async readAndRecord(round: Round, hash: string, blockfrost: Blockfrost): Promise<void> {
    const tx = await blockfrost.tx(hash);
    // A plan that nobody had signed may have been replaced meanwhile.
    if (tx && this.parts.rounds.find(round.id) === round) this.confirmed(round, tx);
  }

  /** Nobody is told again of a transaction that is known already, as all are while the view is rebuilt. */
  confirmed(round: Round, tx: ChainTx): void {
    const { store, rounds, lostTxs, reminders, tracker, pilots } = this.parts;
    const [spent, made] = [
      readObjects(round.manifest, tx.inputs, round.layout),
      readObjects(round.manifest, tx.outputs, round.layout),
    ];
    const events = eventsBetween(boardOf(spent), boardOf(made));
    const mayRemind =
      events.some(({ type }) => type === "gather" || type === "mine") && rounds.hasPassed(round, "opened");
    const isUnspent = ({ utxo }: GameObject): boolean => !spent.some((one) => one.utxo.ref === utxo.ref);
    const after = mayRemind && boardOf([...rounds.objects(round).filter(isUnspent), ...made]);
    store.atomically(() => {
      const known = this.#intentOf(round, tx.hash);
      const isNew = !store.view.tx(round.id, tx.hash) && known?.state !== "confirmed" && known?.state !== "settled";
      store.view.add(
        round.id,
        { ...tx, events },
        spent.map(({ utxo }) => utxo),
        made.map(({ utxo }) => utxo),
      );
      if (!isNew) return;
      lostTxs.landed({ hash: tx.hash, spent: tx.inputs.map(({ ref }) => ref) }, known);
      const change = { spent, made, events, outputs: tx.outputs };
      const intent = known ?? this.#addRecord(round, tx.hash, change);
      if (!intent) return;
      pilots.note(round, change, intent);
      tracker.confirm(intent, { events, notices: this.#posts("confirmed", round, { ...tx, events }, intent) });
      if (after) for (const event of events) reminders.onEvent(round, event, after);
    });
    rounds.changed(round);
  }

  rolledBack(round: Round, tx: SeenTx): void {
    const { store, rounds, tracker } = this.parts;
    store.atomically(() => {
      store.view.remove(round.id, tx.hash);
      const intent = this.#intentOf(round, tx.hash);
      if (intent) tracker.undo(intent, { events: tx.events, notices: this.#posts("rolled-back", round, tx, intent) });
    });
    rounds.changed(round);
  }

  /** Call it once a round's whole history has been read. Finds what a rollback deeper than the settled blocks undid. */
  forgetUnseen(round: Round): void {
    for (const intent of this.parts.store.intents.unseen(round.id)) this.parts.tracker.undo(intent, undefined);
  }

  #intentOf(round: Round, hash: string): Intent | undefined {
    return this.parts.store.intents.withTx(hash).find(({ roundId }) => roundId === round.id);
  }

  /** An intent for a transaction that nobody asked this bot for. Nothing if it touched no ship and no cockpit. */
  #addRecord(round: Round, hash: string, change: RoundChange): Intent | undefined {
    const action = this.#actionOf(change);
    return action && this.parts.store.intents.add({ roundId: round.id, action, txHash: hash }, this.parts.wallMs());
  }

  #actionOf({ spent, made, events: [event] }: RoundChange): RaceAction | undefined {
    // An event has every field of the action that caused it.
    if (event) return event;
    const [[ended], [begun]] = [cockpitsAmong(spent), cockpitsAmong(made)];
    if (!begun) return ended && { type: "disengage", ship: ended.cockpit.ship };
    const { ship, feeCapLovelace, expiresMs } = begun.cockpit;
    const budgetLovelace = budgetOf(this.parts.chainData.parameters, begun.utxo);
    return { type: "engage", ship, autopilot: { budgetLovelace, feeCapLovelace, expiresMs } };
  }

  /** What happened to ships, for every channel that follows the round and the channel where it was asked for. */
  #posts(
    type: "confirmed" | "rolled-back",
    round: Round,
    { hash: txHash, events }: SeenTx,
    intent: Intent,
  ): AddressedNotice[] {
    const { store } = this.parts;
    const roundId = round.id;
    const followers = store.channels.following(roundId).filter(({ id }) => id !== intent.channelId);
    const to = [...followers.map(toChannel), ...toOrigin(store, intent)];
    if (round.terms.tournament && events[0]?.type === "create") {
      const ships = events.map(({ ship }) => ship);
      return [{ to, notice: { type: "admitted", roundId, ships, isUndone: type === "rolled-back" } }];
    }
    return events.map((event) => ({
      to,
      notice: { type, roundId, txHash, event, pilotName: store.pilots.nameOf(roundId, event.ship) },
    }));
  }
}
