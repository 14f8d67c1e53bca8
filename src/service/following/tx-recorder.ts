import { budgetOf } from "../../chain/actions/autopilot.js";
import type { ChainTx } from "../../chain/blockfrost/blockfrost.js";
import { eventsBetween } from "../../chain/events.js";
import { boardOf, type GameObject, readObjects } from "../../chain/objects.js";
import type { RaceAction } from "../../game/action.js";
import type { SeenTx } from "../../store/chain-view.js";
import type { Intent } from "../../store/intents.js";
import type { ChainDataCache } from "../core/chain-data-cache.js";
import { type AddressedNotice, toChannel } from "../core/outbox.js";
import type { Round, Rounds } from "../core/rounds.js";
import type { Reminders } from "../people/reminders.js";
import type { IntentTransitions } from "../pipeline/intent-transitions.js";
import type { LostTransactions } from "../pipeline/lost-transactions.js";
import { cockpitsAmong, type Happening, PilotRecorder, type PilotRecorderParts } from "./pilot-recorder.js";

interface Parts extends PilotRecorderParts {
  readonly rounds: Rounds;
  readonly chainData: ChainDataCache;
  readonly lostTxs: LostTransactions;
  readonly reminders: Reminders;
  readonly transitions: IntentTransitions;
  readonly wallMs: () => number;
}

/** Writes down what the follower finds: the view, who flies what, each intent's fate, and the posts about it. */
export class TxRecorder {
  readonly #crew: PilotRecorder;

  constructor(private readonly parts: Parts) {
    this.#crew = new PilotRecorder(parts);
  }

  /** Of a transaction that is known already, as all are while the view is rebuilt, nobody is told again. */
  confirmed(round: Round, tx: ChainTx): void {
    const { store, rounds, lostTxs, reminders, transitions } = this.parts;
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
      const happening = { spent, made, events, outputs: tx.outputs };
      const intent = known ?? this.#addRecord(round, tx.hash, happening);
      if (!intent) return;
      this.#crew.note(round, happening, intent);
      transitions.apply(intent, { state: "confirmed" }, this.#posts("confirmed", round, { ...tx, events }, intent));
      if (after) for (const event of events) reminders.heard(round, event, after);
    });
    rounds.changed(round);
  }

  rolledBack(round: Round, tx: SeenTx): void {
    const { store, rounds } = this.parts;
    store.atomically(() => {
      store.view.remove(round.id, tx.hash);
      const intent = this.#intentOf(round, tx.hash);
      if (intent) this.#unconfirm(intent, this.#posts("rolled-back", round, tx, intent));
    });
    rounds.changed(round);
  }

  /** Call it once a round's whole history has been read. Finds what a rollback deeper than the settled blocks undid. */
  forgetUnseen(round: Round): void {
    for (const intent of this.parts.store.intents.unseen(round.id)) this.#unconfirm(intent, []);
  }

  #unconfirm(intent: Intent, notices: readonly AddressedNotice[]): void {
    const { transitions, wallMs } = this.parts;
    // The fork that won mostly has it too, so it is given the usual time before it is sent again.
    const tx = intent.tx && { ...intent.tx, standing: "taken" as const, sentMs: wallMs() };
    const pending = transitions.apply(intent, { state: "pending", tx }, notices);
    // Of another client's transaction we have no bounds to wait for. If it returns, it is confirmed again.
    if (pending && !tx) transitions.apply(pending, { state: "expired", failure: "timed-out" });
  }

  #intentOf(round: Round, hash: string): Intent | undefined {
    return this.parts.store.intents.withTx(hash).find(({ roundId }) => roundId === round.id);
  }

  /** Of a transaction that nobody asked this bot for. Nothing if it touched no ship and no cockpit. */
  #addRecord(round: Round, hash: string, happening: Happening): Intent | undefined {
    const action = this.#actionOf(happening);
    const origin = { roundId: round.id, accountId: undefined, channelId: undefined };
    return action && this.parts.store.intents.add({ ...origin, action, txHash: hash, createdMs: this.parts.wallMs() });
  }

  #actionOf({ spent, made, events: [event] }: Happening): RaceAction | undefined {
    // An event has every field of the action that caused it.
    if (event) return event;
    const [[ended], [begun]] = [cockpitsAmong(spent), cockpitsAmong(made)];
    if (!begun) return ended && { type: "disengage", ship: ended.cockpit.ship };
    const { ship, feeCapLovelace, expiresMs } = begun.cockpit;
    const budgetLovelace = budgetOf(this.parts.chainData.parameters, begun.utxo);
    return { type: "engage", ship, autopilot: { budgetLovelace, feeCapLovelace, expiresMs } };
  }

  /** For every channel that follows the round, and the one where it was asked for. An entry or a cockpit is news only there. */
  #posts(
    type: "confirmed" | "rolled-back",
    round: Round,
    tx: SeenTx,
    { action, accountId, channelId }: Intent,
  ): AddressedNotice[] {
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
    const deeds = tx.events.map(
      (event): AddressedNotice => ({
        to,
        notice: { type, roundId, txHash: tx.hash, event, pilotName: pilots.nameOf(roundId, event.ship) },
      }),
    );
    const isOn = "autopilot" in action && action.autopilot !== undefined;
    const ship = "ship" in action ? action.ship : tx.events[0]?.ship;
    if ((!isOn && action.type !== "disengage") || accountId === undefined || ship === undefined) return deeds;
    const isUndone = type === "rolled-back";
    const topUp = action.type === "engage" ? action.topUp : undefined;
    return [
      ...deeds,
      { to: origin.map(toChannel), notice: { type: "autopilot", roundId, accountId, ship, isOn, isUndone, topUp } },
    ];
  }
}
