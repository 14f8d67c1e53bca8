import type { Board, GameEvent } from "../../game/board-types.js";
import { formatCell, sameCell } from "../../game/cell.js";
import { pelletAt } from "../../game/reachable-cells.js";
import { type Account, isSamePerson } from "../../store/accounts.js";
import type { Reminder, ReminderKind } from "../../store/reminders.js";
import type { Uses } from "../core/common-dependencies.js";
import { toAccount } from "../core/outbox.js";
import type { Round } from "../core/round-views.js";

/** A ship that became ready longer ago than this, while the bot was down, is no news. */
const FRESH_MS = 24 * 3_600_000;
/**
 * Only a round's first minings cause a reminder. Each takes less of the pot than the last, and there may be hundreds.
 */
export const MININGS_TOLD = 3;
/**
 * Each poll finds the next pilot to remind. After this many who want no reminder, an extra poll costs less than going
 * on.
 */
const MOST_ASKED_AFTER = 100;

type Parts = Uses<"store" | "clock" | "rounds" | "outbox" | "wallMs">;

/** Private messages to pilots. Each is stored with its occasion, so neither a restart nor a rollback repeats it. */
export class Reminders {
  /** Up to which time of the chain each round was gone through. It only saves work. */
  readonly #checked = new Map<string, { readonly tipMs: number; readonly isEnding: boolean }>();

  constructor(private readonly parts: Parts) {}

  switchedOff({ id }: Account): ReminderKind[] {
    return this.parts.store.reminders.switchedOff(id);
  }

  set({ id }: Account, kinds: readonly ReminderKind[], isOn: boolean): void {
    const { store } = this.parts;
    store.atomically(() => {
      for (const kind of kinds) store.reminders.set(id, kind, isOn);
    });
  }

  /** Sends what the passing of time brings. For a running round whose view has caught up with the tip. */
  check(round: Round, isEnding: boolean): void {
    const { store, rounds, clock } = this.parts;
    const { tipMs } = clock;
    const last = this.#checked.get(round.id);
    const sinceMs = Math.max(last?.tipMs ?? 0, tipMs - FRESH_MS);
    const { ships } = rounds.board(round);
    store.atomically(() => {
      for (const { name, readyAtMs } of ships.filter((ship) => ship.readyAtMs > sinceMs && ship.readyAtMs <= tipMs)) {
        this.#send(round, name, `${name} ${readyAtMs}`, { kind: "ready", readyAtMs });
      }
      if (isEnding && !last?.isEnding) for (const { name } of ships) this.#send(round, name, "", { kind: "ending" });
    });
    this.#checked.set(round.id, { tipMs, isEnding });
  }

  /** When the next ship whose pilot wants to know becomes ready, at the soonest. */
  nextMs(): number {
    const { rounds, clock } = this.parts;
    const times = rounds.opened().map((round) => {
      const waiting = rounds
        .board(round)
        .ships.filter(({ readyAtMs }) => readyAtMs > clock.tipMs && readyAtMs < round.terms.endMs);
      return waiting
        .sort((a, b) => a.readyAtMs - b.readyAtMs)
        .find(({ name }, index) => index >= MOST_ASKED_AFTER || this.#readerOf(round, name, "ready"))?.readyAtMs;
    });
    return Math.min(...times.map((timeMs) => timeMs ?? Number.POSITIVE_INFINITY));
  }

  /** Tells the other pilots of an event that affects them. `board` is the round's board after it. */
  onEvent(round: Round, event: GameEvent, board: Board): void {
    const { ships } = board;
    const { ship: by, cell } = event;
    if (event.type === "mine" && this.parts.store.view.wins(round.id).length <= MININGS_TOLD) {
      for (const { name } of ships)
        this.#send(round, name, by, { kind: "mined", by, minedLovelace: event.minedLovelace });
    }
    if (event.type === "gather" && !pelletAt(board, cell)) {
      // A ship in flight already counts as being where it will land.
      const left = ships.filter((ship) => sameCell(ship.cell, cell) && ship.fuel < round.terms.rules.tankFuel);
      for (const { name } of left) this.#send(round, name, formatCell(cell), { kind: "pellet", cell, by });
    }
  }

  #send(round: Round, ship: string, occasion: string, reminder: Reminder): void {
    const { store, outbox, wallMs } = this.parts;
    const account = this.#readerOf(round, ship, reminder.kind);
    const doer = "by" in reminder ? this.#pilotOf(round, reminder.by) : undefined;
    if (!account || (doer && isSamePerson(doer, account))) return;
    if (!store.reminders.note(account.id, `${round.id} ${reminder.kind} ${occasion}`, wallMs())) return;
    outbox.send({
      to: [toAccount(account)],
      notice: { type: "reminder", roundId: round.id, accountId: account.id, ship, reminder },
    });
  }

  #readerOf(round: Round, ship: string, kind: ReminderKind): Account | undefined {
    // Autopilot handles these two by itself, and says so when it needs the pilot.
    const activeRoute =
      kind === "ready" || kind === "pellet" ? this.parts.store.autopilot.activeRoute(round.id, ship) : undefined;
    const account = activeRoute && !activeRoute.isDone ? undefined : this.#pilotOf(round, ship);
    return account && !this.switchedOff(account).includes(kind) ? account : undefined;
  }

  /** Of a person's accounts, the one that last signed for the ship. */
  #pilotOf(round: Round, ship: string): Account | undefined {
    const { pilots, accounts } = this.parts.store;
    const { accountId, holderKey } = pilots.get(round.id, ship) ?? {};
    if (accountId !== undefined) return accounts.get(accountId);
    return holderKey === undefined ? undefined : accounts.withWallet(holderKey)[0];
  }
}
