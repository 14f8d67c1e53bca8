import {
  cockpitOf,
  type Flyable,
  firstDryPellet,
  type Halt,
  type Leg,
  legsOf,
  stanceAfter,
  standsAt,
} from "../../game/autopilot.js";
import type { Ship } from "../../game/board.js";
import type { Cell } from "../../game/cell.js";
import { isRefusal } from "../../game/refusal.js";
import type { Route } from "../../game/route.js";
import { ceilToSecond } from "../../game/rules.js";
import type { Account } from "../../store/accounts.js";
import type { Flight } from "../../store/autopilot.js";
import type { Intent } from "../../store/intents.js";
import { haltFlight } from "../halts.js";
import type { Outbox } from "../outbox.js";
import { Queue } from "../pacing/queue.js";
import type { Timers } from "../pacing/timers.js";
import type { Player, Players } from "../people/players.js";
import type { Refusal } from "../refusal.js";
import type { Round } from "../rounds.js";
import { LegSender, type SenderParts } from "./leg-sender.js";

/** How often one leg is sent before the bot gives up on it. One that does not land costs nothing. */
export const MOST_TRIES = 5;
/** A place in the line at a pot or a pellet is kept only by asking. */
const ASK_EVERY_MS = 2000;

/** What came of an order at once: its first leg is on its way, or waits for the given reason. */
export type Takeoff = { readonly flight: Flight } & ({ readonly sent: Intent } | { readonly waiting: Refusal });

/** Refusals that time alone will lift. */
const PASSING: readonly Refusal["refused"][] = [
  "not-ready",
  "not-started",
  "not-your-turn",
  "busy",
  "stale-build",
  "rejected",
  "too-many-failures",
  "chain-unreachable",
];
/**
 * A new order is refused for these, and a flight under way waits them out. A rival's pending gather refuses ours before
 * the view shows why, and it may never land.
 */
const WAITED_OUT: readonly Refusal["refused"][] = [...PASSING, "no-pellet", "bad-amount", "beyond-horizon"];

/** Any other refusal means that the leg cannot be got onto the chain. */
const HALTS_FOR: Partial<Record<Refusal["refused"], Halt["why"]>> = {
  "round-over": "too-late",
  "lands-after-end": "too-late",
  "no-pot": "too-late",
  "too-large": "needs-signature",
  "no-such-ship": "off-course",
  "already-there": "off-course",
  "too-little-fuel": "off-course",
  "tank-full": "off-course",
  "not-at-asteria": "off-course",
};

interface Parts extends SenderParts {
  readonly players: Players;
  readonly outbox: Outbox;
  readonly timers: Timers;
}

/** Flies ships from their cockpits. A flight keeps no count of its own: the chain tells which leg is next. */
export class Flights {
  readonly #sender: LegSender;
  readonly #passes = new Queue();
  #cancelAsking: (() => void) | undefined;
  #isStopped = false;

  constructor(
    private readonly parts: Parts,
    private readonly onWaiting: () => void,
  ) {
    this.#sender = new LegSender(parts);
  }

  /** What the bot is flying with the ship, and the legs that are not in a block yet. */
  of(round: Round, ship: Ship): { flight: Flight; legsLeft: readonly Leg[] } | undefined {
    const { autopilot } = this.parts.store;
    const flight = autopilot.flight(round.id, ship.name);
    if (!flight) return undefined;
    const flown = autopilot.deedsSince(flight);
    const leg = flight.legs[flown];
    return leg && standsAt(ship, leg.from) ? { flight, legsLeft: flight.legs.slice(flown) } : undefined;
  }

  /** Does one thing as soon as the ship can, in place of its flight so far. */
  flyLeg(player: Player, round: Round, { cell, fuel }: Ship, action: Flyable): Promise<Takeoff | Refusal> {
    return this.#order(player, round, [{ from: { cell, fuel }, action }], undefined);
  }

  /** The same for a whole route. One to Asteria ends with the mining. */
  flyRoute(player: Player, round: Round, ship: Ship, route: Route, goal: Cell): Promise<Takeoff | Refusal> {
    return this.#order(player, round, legsOf(round.terms.rules, ship, route, goal), goal);
  }

  /** Flies no further leg. One that has been sent still lands. False if the person had no flight under way. */
  cancel(account: Account, round: Round, ship: string): boolean {
    const { store, cockpits } = this.parts;
    const flight = store.autopilot.flight(round.id, ship);
    if (!flight || !cockpits.of(account, round).some((cockpit) => cockpit.ship === ship)) return false;
    return store.autopilot.removeFlight(flight) && !flight.isDone;
  }

  /** Sends each leg that is due. Call it when the view is fresh. */
  advance(): Promise<void> {
    const { store, log } = this.parts;
    return this.#passes.run(async () => {
      for (const { roundId, ship } of this.#isStopped ? [] : store.autopilot.flights()) {
        const flight = this.#isStopped ? undefined : store.autopilot.flight(roundId, ship);
        if (!flight || this.#isUnderWay(flight)) continue;
        // A fault in one flight must not ground the others.
        await this.#advance(flight).catch((error: unknown) => {
          log.error({ err: error, round: roundId, ship }, "A flight failed");
          haltFlight(this.parts, flight, { why: "not-landing" });
        });
      }
    });
  }

  /** The time that the tip must reach for the next leg to be sent. It lies in the past while one is being held up. */
  nextMs(): number {
    const times = this.parts.store.autopilot.flights().flatMap((flight) => {
      const ship = flight.isDone || this.#isUnderWay(flight) ? undefined : this.#shipOf(flight);
      return ship ? this.#dueMs(flight, ship) : [];
    });
    return Math.min(...times);
  }

  /** Resolves once no leg is being sent any more. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#cancelAsking?.();
    await Promise.all([this.#passes.drained(), this.#sender.drained()]);
  }

  async #order(player: Player, round: Round, legs: readonly Leg[], goal: Cell | undefined): Promise<Takeoff | Refusal> {
    const { store, cockpits, drafts } = this.parts;
    const [first] = legs;
    if (!first) return { refused: "already-there", cell: goal ?? { x: 0, y: 0 } };
    const { action } = first;
    const id = { roundId: round.id, ship: action.ship };
    if (this.#sender.isSending(id)) return { refused: "busy", action };
    // Judged first, so that a slip leaves the flight so far as it is.
    const verdict = cockpits.hindrance(player.account, round, id.ship) ?? drafts.check(player.account, round, action);
    if (isRefusal(verdict) && verdict.refused !== "not-ready" && verdict.refused !== "not-started") return verdict;

    const origin = { accountId: player.account.id, channelId: player.channel.id };
    const flight = store.autopilot.addFlight({ ...id, ...origin, legs, goal });
    const sent = await this.#send(flight, 0, first).catch((error: unknown) => {
      store.autopilot.removeFlight(flight);
      throw error;
    });
    if (!isRefusal(sent)) return { flight, sent };
    if (PASSING.includes(sent.refused)) {
      this.onWaiting();
      return { flight, waiting: sent };
    }
    store.autopilot.removeFlight(flight);
    return sent;
  }

  async #advance(flight: Flight): Promise<void> {
    const { store, rounds, clock, cockpits } = this.parts;
    const round = rounds.get(flight.roundId);
    const ship = this.#shipOf(flight);
    const legsLeft = (ship && this.of(round, ship)?.legsLeft) ?? [];
    const [leg] = legsLeft;
    if (!ship || !leg) return this.#leaveCourse(flight, round, ship);

    if (clock.tipMs >= round.terms.endMs) return haltFlight(this.parts, flight, { why: "too-late" });
    const hindrance = cockpits.hindrance(store.accounts.get(flight.accountId), round, ship.name);
    if (hindrance) return this.#haltFor(flight, round, hindrance);
    const pellet = firstDryPellet(rounds.board(round), legsLeft);
    if (pellet) return haltFlight(this.parts, flight, { why: "pellet-dry", pellet });
    if (flight.isDone) store.autopilot.saveFlight({ ...flight, isDone: false });
    if (clock.tipMs < this.#dueMs(flight, ship)) return;
    const index = flight.legs.length - legsLeft.length;
    if (flight.triedLeg === index && flight.tries >= MOST_TRIES)
      return haltFlight(this.parts, flight, { why: "not-landing" });

    const sent = await this.#send(flight, index, leg);
    if (isRefusal(sent) && !WAITED_OUT.includes(sent.refused)) this.#haltFor(flight, round, sent);
  }

  /** For a ship that stands at the beginning of no leg: it has arrived, or something else has moved it. */
  #leaveCourse(flight: Flight, round: Round, ship: Ship | undefined): void {
    const { store, players } = this.parts;
    const beyond = store.autopilot.deedsSince(flight) - flight.legs.length;
    const last = flight.legs.at(-1);
    const end = last && stanceAfter(round.terms.rules, last);
    const hasMined = (): boolean => store.view.wins(round.id).some((win) => win.ship === flight.ship);
    if (beyond === 0 && (end ? ship && standsAt(ship, end) : hasMined())) {
      if (!store.intents.hasShipIn("confirmed", round.id, flight.ship)) store.autopilot.removeFlight(flight);
      else if (!flight.isDone) store.autopilot.saveFlight({ ...flight, isDone: true });
    } else if (beyond > 0 && flight.isDone) store.autopilot.removeFlight(flight);
    // After a rollback, the ship's own creation may be on its way back.
    else if (ship || !players.underWay(flight.accountId, round, undefined))
      haltFlight(this.parts, flight, { why: "off-course" });
  }

  async #send(flight: Flight, index: number, { action }: Leg): Promise<Intent | Refusal> {
    const sent = await this.#sender.send(flight, index, action);
    if (isRefusal(sent) && sent.refused === "not-your-turn" && !this.#isStopped) {
      this.#cancelAsking ??= this.parts.timers.after(ASK_EVERY_MS, () => {
        this.#cancelAsking = undefined;
        return this.advance();
      });
    }
    return sent;
  }

  #isUnderWay(flight: Flight): boolean {
    return this.#sender.isSending(flight) || this.parts.store.intents.hasShipIn("pending", flight.roundId, flight.ship);
  }

  #dueMs(flight: Flight, { readyAtMs }: Ship): number {
    return Math.max(readyAtMs, this.#sender.restsUntilMs(flight));
  }

  #shipOf({ roundId, ship }: Flight): Ship | undefined {
    const { rounds } = this.parts;
    return rounds.board(rounds.get(roundId)).ships.find(({ name }) => name === ship);
  }

  #haltFor(flight: Flight, round: Round, refusal: Refusal): void {
    const why = refusal.refused === "autopilot" ? refusal.why : (HALTS_FOR[refusal.refused] ?? "not-landing");
    const expiresMs = cockpitOf(this.parts.rounds.board(round), flight.ship)?.expiresMs ?? 0;
    // Renewing cannot help a cockpit that lasts as long as the round.
    const isTheEnd = (why === "expired" || why === "expires-first") && ceilToSecond(expiresMs + 1) > round.terms.endMs;
    haltFlight(this.parts, flight, { why: isTheEnd ? "too-late" : why });
  }
}
