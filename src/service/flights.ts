import type { Logger } from "pino";
import { ChainUnreachable } from "../chain/unreachable.js";
import { type Flyable, firstDryPellet, type Halt, type Leg, legsOf, stanceAfter, standsAt } from "../game/autopilot.js";
import type { Ship } from "../game/board.js";
import type { Cell } from "../game/cell.js";
import { isRefusal } from "../game/refusal.js";
import type { Route } from "../game/route.js";
import type { Account } from "../store/accounts.js";
import type { Flight } from "../store/autopilot.js";
import type { Intent } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { Builder } from "./builder.js";
import type { ChainClock } from "./chain-clock.js";
import type { Cockpits } from "./cockpits.js";
import type { Delegate } from "./delegate.js";
import type { Drafts } from "./drafts.js";
import { type Outbox, toAccount, toChannel } from "./outbox.js";
import type { Player, Players } from "./players.js";
import { type Refusal, unreachable } from "./refusal.js";
import type { Round, Rounds } from "./rounds.js";
import type { Submitter } from "./submitter.js";
import type { Timers } from "./timers.js";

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

function haltFor(refusal: Refusal): Halt {
  if (refusal.refused === "autopilot") return { why: refusal.why };
  if (refusal.refused === "round-over" || refusal.refused === "lands-after-end") return { why: "too-late" };
  return {
    why: refusal.refused === "too-large" || refusal.refused === "beyond-horizon" ? "needs-signature" : "off-course",
  };
}

interface Parts {
  readonly store: Store;
  readonly rounds: Rounds;
  readonly clock: ChainClock;
  readonly players: Players;
  readonly cockpits: Cockpits;
  readonly delegate: Delegate | undefined;
  readonly drafts: Drafts;
  readonly builder: Builder;
  readonly submitter: Submitter;
  readonly outbox: Outbox;
  readonly timers: Timers;
  readonly log: Logger;
}

/** Flies ships from their cockpits. A flight keeps no count of its own: the ship on the chain tells which leg is next. */
export class Flights {
  /** The ships for which a transaction is being built or sent. */
  readonly #inHand = new Map<string, Promise<unknown>>();
  #cancelAsking: (() => void) | undefined;
  #isStopped = false;

  constructor(
    private readonly parts: Parts,
    private readonly onWaiting: () => void,
  ) {}

  /** What the bot is flying with the ship, and the legs that are not in a block yet. */
  of(round: Round, ship: Ship): { flight: Flight; legsLeft: readonly Leg[] } | undefined {
    const flight = this.parts.store.autopilot.flight(round.id, ship.name);
    const next = flight?.legs.findIndex(({ from }) => standsAt(ship, from)) ?? -1;
    return flight && next >= 0 ? { flight, legsLeft: flight.legs.slice(next) } : undefined;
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
  async advance(): Promise<void> {
    const { store, log } = this.parts;
    for (const { roundId, ship } of store.autopilot.flights()) {
      const flight = this.#isStopped ? undefined : store.autopilot.flight(roundId, ship);
      if (!flight || this.#inHand.has(`${roundId} ${ship}`)) continue;
      // A fault in one flight must not ground the others.
      await this.#advance(flight).catch((error: unknown) => {
        log.error({ err: error, round: roundId, ship }, "A flight failed");
        this.#halt(flight, { why: "not-landing" });
      });
    }
  }

  /** When the next ship that has a leg to fly becomes ready. */
  nextMs(): number {
    const { store, rounds, clock } = this.parts;
    const times = store.autopilot.flights().flatMap((flight) => {
      const readyAtMs = flight.isDone ? undefined : this.#shipOf(rounds.get(flight.roundId), flight)?.readyAtMs;
      return readyAtMs !== undefined && readyAtMs > clock.tipMs ? readyAtMs : [];
    });
    return Math.min(...times);
  }

  /** Resolves once no leg is being sent any more. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#cancelAsking?.();
    await Promise.allSettled(this.#inHand.values());
  }

  async #order(player: Player, round: Round, legs: readonly Leg[], goal: Cell | undefined): Promise<Takeoff | Refusal> {
    const { store, cockpits, drafts } = this.parts;
    const [first] = legs;
    if (!first) return { refused: "already-there", cell: goal ?? { x: 0, y: 0 } };
    const { action } = first;
    const { ship } = action;
    if (this.#inHand.has(`${round.id} ${ship}`)) return { refused: "busy", action };
    // Judged first, so that a slip leaves the flight so far as it is.
    const verdict = cockpits.hindrance(player.account, round, ship) ?? drafts.check(player.account, round, action);
    if (isRefusal(verdict) && verdict.refused !== "not-ready" && verdict.refused !== "not-started") return verdict;

    const origin = { roundId: round.id, ship, accountId: player.account.id, channelId: player.channel.id };
    const flight = store.autopilot.addFlight({ ...origin, legs, goal });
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
    if (store.intents.hasShipIn("pending", round.id, flight.ship)) return;
    const ship = this.#shipOf(round, flight);
    const next = flight.legs.findIndex(({ from }) => ship && standsAt(ship, from));
    const leg = flight.legs[next];
    if (!ship || !leg) return this.#leaveCourse(flight, round, ship);

    const hindrance = cockpits.hindrance(store.accounts.get(flight.accountId), round, ship.name);
    if (clock.tipMs >= round.terms.endMs) return this.#halt(flight, { why: "too-late" });
    if (hindrance) return this.#halt(flight, haltFor(hindrance));
    const pellet = firstDryPellet(rounds.board(round), flight.legs.slice(next));
    if (pellet) return this.#halt(flight, { why: "pellet-dry", pellet });
    if (flight.isDone) store.autopilot.saveFlight({ ...flight, isDone: false });
    if (clock.tipMs < ship.readyAtMs) return;
    if (flight.triedLeg === next && flight.tries >= MOST_TRIES) return this.#halt(flight, { why: "not-landing" });

    const sent = await this.#send(flight, next, leg);
    // A rival's pending gather refuses ours before the view shows why. The next look will.
    const isOutrun = isRefusal(sent) && (sent.refused === "no-pellet" || sent.refused === "bad-amount");
    if (isRefusal(sent) && !PASSING.includes(sent.refused) && !isOutrun) this.#halt(flight, haltFor(sent));
  }

  /** For a ship that stands at the beginning of no leg: it has arrived, or something else has moved it. */
  #leaveCourse(flight: Flight, round: Round, ship: Ship | undefined): void {
    const { store, players } = this.parts;
    const last = flight.legs.at(-1);
    const end = last && stanceAfter(round.terms.rules, last);
    const hasMined = (): boolean => store.view.wins(round.id).some((win) => win.ship === flight.ship);
    if (end ? ship && standsAt(ship, end) : !ship && hasMined()) {
      if (!store.intents.hasShipIn("confirmed", round.id, flight.ship)) store.autopilot.removeFlight(flight);
      else if (!flight.isDone) store.autopilot.saveFlight({ ...flight, isDone: true });
    } else if (ship && flight.isDone) store.autopilot.removeFlight(flight);
    // After a rollback, the ship's own creation may be on its way back.
    else if (!players.underWay(flight.accountId, round, undefined)) this.#halt(flight, { why: "off-course" });
  }

  #send(flight: Flight, index: number, { action }: Leg): Promise<Intent | Refusal> {
    const key = `${flight.roundId} ${flight.ship}`;
    const sending = this.#buildAndSubmit(flight, index, action)
      .catch((error: unknown) => {
        if (error instanceof ChainUnreachable) return unreachable(error);
        throw error;
      })
      .finally(() => this.#inHand.delete(key));
    this.#inHand.set(key, sending);
    return sending;
  }

  async #buildAndSubmit(flight: Flight, index: number, action: Flyable): Promise<Intent | Refusal> {
    const { store, rounds, drafts, builder, submitter, delegate, log } = this.parts;
    if (!delegate) return { refused: "autopilot", why: "no-delegate" };
    const round = rounds.get(flight.roundId);
    const player = { account: store.accounts.get(flight.accountId), channel: store.channels.get(flight.channelId) };
    const intent = await drafts.create(player, round, action, { isFlown: true, reuses: true });
    if (isRefusal(intent)) return intent;
    const tx = await builder.build(intent.id, await delegate.funds(), delegate.windowMs);
    if (isRefusal(tx)) {
      if (tx.refused === "not-your-turn") this.#askAgainSoon();
      if (tx.refused === "autopilot" && tx.why === "no-collateral") {
        delegate.doubt();
        log.error("The delegate key has no collateral, so autopilot cannot fly. Run asteria-bot doctor.");
      }
      return tx;
    }
    // Building read the chain again, and meanwhile the pilot may have called the flight off.
    const ship = this.#shipOf(round, flight);
    const now = ship && this.of(round, ship);
    if (now?.flight.id !== flight.id || now.legsLeft.length !== flight.legs.length - index) {
      drafts.cancel(drafts.find(intent.id) ?? intent);
      return { refused: "stale-build", cause: "overtaken" };
    }
    store.autopilot.saveFlight({
      ...now.flight,
      triedLeg: index,
      tries: flight.triedLeg === index ? flight.tries + 1 : 1,
    });
    const refusal = await submitter.submit(intent.id, tx.hash, delegate.sign(tx.hash));
    if (!refusal) return drafts.find(intent.id) ?? intent;
    delegate.doubt();
    this.#askAgainSoon();
    return refusal;
  }

  #askAgainSoon(): void {
    if (this.#isStopped) return;
    this.#cancelAsking ??= this.parts.timers.after(ASK_EVERY_MS, () => {
      this.#cancelAsking = undefined;
      return this.advance();
    });
  }

  #shipOf(round: Round, flight: Flight): Ship | undefined {
    return this.parts.rounds.board(round).ships.find(({ name }) => name === flight.ship);
  }

  /** Tells where it was asked for and, since a channel pings nobody, in private too. */
  #halt(flight: Flight, halt: Halt): void {
    const { store, outbox } = this.parts;
    const { roundId, accountId, ship, goal } = flight;
    const channel = store.channels.get(flight.channelId);
    const to = [
      toChannel(channel),
      ...(channel.communityId === undefined ? [] : [toAccount(store.accounts.get(accountId))]),
    ];
    store.atomically(() => {
      if (store.autopilot.removeFlight(flight))
        outbox.send({ to, notice: { type: "halted", roundId, accountId, ship, halt, goal } });
    });
  }
}
