import type { GameObject } from "../../chain/game-objects.js";
import { byRef, type Utxo } from "../../chain/ledger/utxo.js";
import type { GameEvent } from "../../game/board-types.js";
import { isApiUser, isSamePerson } from "../../store/accounts.js";
import { type Intent, isUnsigned } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Round } from "../core/round-views.js";
import { heldAt, type PilotTokenTracker } from "../people/pilot-token-tracker.js";
import type { Registrants } from "../people/registration-owners.js";

/** What a transaction did in a round. */
export interface RoundChange {
  readonly spent: readonly GameObject[];
  readonly made: readonly GameObject[];
  readonly events: readonly GameEvent[];
  readonly outputs: readonly Utxo[];
}

interface Parts extends Uses<"store"> {
  readonly pilotTokens: PilotTokenTracker;
  readonly registrants: Registrants;
}

export const cockpitsAmong = (objects: readonly GameObject[]) => objects.filter((object) => object.kind === "cockpit");

/** Stores from a transaction who flies each of its ships, and who may command autopilot in a new cockpit. */
export class PilotRecorder {
  constructor(private readonly parts: Parts) {}

  /** `intent` is as it stood before the transaction was seen. */
  note(round: Round, change: RoundChange, intent: Intent): void {
    const { spent, made, events } = change;
    // The pot pairs new ships with registrations in the order of the inputs.
    const admitted = spent.filter((object) => object.kind === "registration").sort((a, b) => byRef(a.utxo, b.utxo));
    const ships = [...events, ...cockpitsAmong([...spent, ...made]).map(({ cockpit }) => cockpit)];
    for (const [index, ship] of [...new Set(ships.map(({ ship }) => ship))].entries()) {
      const registration = admitted[index]?.registration;
      const accountId = registration ? this.parts.registrants.accountOf(registration)?.id : intent.accountId;
      this.#notePilot(round, change, ship, this.#inChat(accountId));
    }
    this.#noteEngagements(round, change, intent);
  }

  /**
   * A ship that is flown through the API is named after its wallet's chat account, like one that is flown without this
   * bot.
   */
  #inChat(accountId: number | undefined): number | undefined {
    return accountId === undefined || isApiUser(this.parts.store.accounts.get(accountId)) ? undefined : accountId;
  }

  #notePilot(round: Round, { made, events, outputs }: RoundChange, ship: string, accountId: number | undefined): void {
    const { store, pilotTokens } = this.parts;
    const pilotUnit = round.layout.pilotUnit(ship);
    const address =
      cockpitsAmong(made).find(({ cockpit }) => cockpit.ship === ship)?.cockpit.owner.address ??
      outputs.find(({ value }) => value.has(pilotUnit))?.address;
    const isNew = events.some((event) => event.type === "create" && event.ship === ship);
    const before = isNew ? undefined : store.pilots.get(round.id, ship);
    // Whoever signed for it here holds the token, wherever their wallet puts it.
    const pilot = accountId === undefined ? pilotTokens.pilotAt(address, before) : { ...heldAt(address), accountId };
    store.pilots.set(round.id, ship, pilot);
  }

  /** The right to command one cockpit does not pass to the ship's next cockpit. */
  #noteEngagements({ id }: Round, { spent, made }: RoundChange, intent: Intent): void {
    const { autopilot } = this.parts.store;
    for (const { cockpit, utxo } of cockpitsAmong(made)) {
      const accountId = this.#engagedBy(intent);
      if (accountId !== undefined) autopilot.engage(id, cockpit.ship, { accountId, ownerKey: cockpit.owner.key });
      else if (!cockpitsAmong(spent).some((old) => old.utxo.datum === utxo.datum)) autopilot.forget(id, cockpit.ship);
    }
  }

  /**
   * Anyone can build a transaction for another's wallet, so only a signature that came through this bot counts. Anyone
   * can pass their link on, so the signature of a key that somebody else has linked counts for that person.
   */
  #engagedBy(intent: Intent): number | undefined {
    const { accounts } = this.parts.store;
    const { accountId, action, tx } = intent;
    if (accountId === undefined || !tx || isUnsigned(intent) || !("autopilot" in action)) return undefined;
    const asker = accounts.get(accountId);
    const signers = tx.signers.flatMap((key) => accounts.withWallet(key));
    return (signers.find((signer) => !isSamePerson(signer, asker)) ?? asker).id;
  }
}
