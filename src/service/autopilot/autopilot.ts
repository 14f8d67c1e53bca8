import {
  cockpitOf,
  firstDryPellet,
  type Leg,
  legsOf,
  type StopReason,
  stanceAfter,
  standsAt,
} from "../../game/autopilot-limits-and-legs.js";
import type { Ship } from "../../game/board-types.js";
import type { Cell } from "../../game/cell.js";
import { isRefusal } from "../../game/refusal.js";
import type { Flyable, Route } from "../../game/route-planner.js";
import { ceilToSecond } from "../../game/rules.js";
import type { Account } from "../../store/accounts.js";
import type { ActiveRoute } from "../../store/autopilot-routes-and-signers.js";
import type { Intent } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Player } from "../core/player.js";
import type { Refusal } from "../core/refusal.js";
import { isTooEarly } from "../core/refusal.js";
import type { Round } from "../core/round-views.js";
import { SerialQueue } from "../limits/serial-queue.js";
import type { Players } from "../people/find-player-and-round.js";
import type { Drafts } from "../pipeline/drafts.js";
import type { AutopilotAccess } from "./autopilot-access.js";
import type { LegSender } from "./leg-sender.js";
import { stopRoute } from "./stop-route.js";

/** How often one leg is sent before the bot gives up on it. One that does not land costs nothing. */
export const MOST_TRIES = 5;
/** A place in the queue for a pot or a pellet is kept only by asking. */
const ASK_EVERY_MS = 2000;

/** A route that has just been asked for: its first leg is on its way, or waits for the given reason. */
export type StartedRoute = { readonly activeRoute: ActiveRoute } & (
  | { readonly sent: Intent }
  | { readonly waiting: Refusal }
);

/** Refusals that go away with time. */
const TEMPORARY: readonly Refusal["refused"][] = [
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
 * A new route is refused for these, but a route under way waits for them to pass. A rival's pending gather causes them
 * before the view shows why, and that gather may never land.
 */
const WAITED_OUT: readonly Refusal["refused"][] = [...TEMPORARY, "no-pellet", "bad-amount", "beyond-horizon"];

/** Any other refusal means that the leg cannot be got onto the chain. */
const STOP_REASON_FOR: Partial<Record<Refusal["refused"], StopReason["why"]>> = {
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

interface Parts extends Uses<"store" | "clock" | "rounds" | "outbox" | "timers" | "log"> {
  readonly access: AutopilotAccess;
  readonly drafts: Drafts;
  readonly sender: LegSender;
  readonly players: Players;
  /** A leg waits for a block. */
  readonly onWaiting: () => void;
}

/** Flies ships from their cockpits. A route keeps no count of its own: the chain tells which leg is next. */
export class Autopilot {
  readonly #passes = new SerialQueue();
  #cancelAsking: (() => void) | undefined;
  #isStopped = false;

  constructor(private readonly parts: Parts) {}

  /** What the bot is flying with the ship, and the legs that are not in a block yet. */
  of(round: Round, ship: Ship): { activeRoute: ActiveRoute; legsLeft: readonly Leg[] } | undefined {
    const { autopilot } = this.parts.store;
    const activeRoute = autopilot.activeRoute(round.id, ship.name);
    if (!activeRoute) return undefined;
    const flown = autopilot.actionsSince(activeRoute);
    const leg = activeRoute.legs[flown];
    return leg && standsAt(ship, leg.from) ? { activeRoute, legsLeft: activeRoute.legs.slice(flown) } : undefined;
  }

  /** Does one action as soon as the ship can, in place of the ship's current route. */
  flyLeg(player: Player, round: Round, { cell, fuel }: Ship, action: Flyable): Promise<StartedRoute | Refusal> {
    return this.#start(player, round, [{ from: { cell, fuel }, action }], undefined);
  }

  /** The same for a whole route. One to Asteria ends with the mining. */
  flyRoute(player: Player, round: Round, ship: Ship, route: Route, goal: Cell): Promise<StartedRoute | Refusal> {
    return this.#start(player, round, legsOf(round.terms.rules, ship, route, goal), goal);
  }

  /** Stops the route. A leg that has been sent still lands. False if the person had no route under way. */
  cancel(account: Account, round: Round, ship: string): boolean {
    const { store, access } = this.parts;
    const activeRoute = store.autopilot.activeRoute(round.id, ship);
    if (!activeRoute || !access.of(account, round).some((cockpit) => cockpit.ship === ship)) return false;
    return store.autopilot.removeActiveRoute(activeRoute) && !activeRoute.isDone;
  }

  /** Sends each leg that is due. Call it when the view is fresh. */
  advance(): Promise<void> {
    const { store, log } = this.parts;
    return this.#passes.run(async () => {
      for (const { roundId, ship } of this.#isStopped ? [] : store.autopilot.activeRoutes()) {
        const activeRoute = this.#isStopped ? undefined : store.autopilot.activeRoute(roundId, ship);
        if (!activeRoute || this.#isUnderWay(activeRoute)) continue;
        // An error in one route must not stop the others.
        await this.#advance(activeRoute).catch((error: unknown) => {
          log.error({ err: error, round: roundId, ship }, "A route on autopilot failed");
          this.#stop(activeRoute, { why: "not-landing" });
        });
      }
    });
  }

  /** The time that the tip must reach for the next leg to be sent. It lies in the past while one is being held up. */
  nextMs(): number {
    const times = this.parts.store.autopilot.activeRoutes().flatMap((activeRoute) => {
      const ship = activeRoute.isDone || this.#isUnderWay(activeRoute) ? undefined : this.#shipOf(activeRoute);
      return ship ? this.#dueMs(activeRoute, ship) : [];
    });
    return Math.min(...times);
  }

  /** Resolves once no leg is being sent any more. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#cancelAsking?.();
    await Promise.all([this.#passes.drained(), this.parts.sender.drained()]);
  }

  async #start(
    player: Player,
    round: Round,
    legs: readonly Leg[],
    goal: Cell | undefined,
  ): Promise<StartedRoute | Refusal> {
    const { store, access, drafts } = this.parts;
    const [first] = legs;
    if (!first) return { refused: "already-there", cell: goal ?? { x: 0, y: 0 } };
    const { action } = first;
    const id = { roundId: round.id, ship: action.ship };
    if (this.parts.sender.isSending(id)) return { refused: "busy", action };
    // Judged first, so that a mistake leaves the ship's current route as it is.
    const verdict = access.whyNotFlown(player.account, round, id.ship) ?? drafts.check(player, round, action);
    if (verdict && !isTooEarly(verdict)) return verdict;

    const origin = { accountId: player.account.id, channelId: player.channel.id };
    const activeRoute = store.autopilot.addActiveRoute({ ...id, ...origin, legs, goal });
    const sent = await this.#send(activeRoute, 0, first).catch((error: unknown) => {
      store.autopilot.removeActiveRoute(activeRoute);
      throw error;
    });
    if (!isRefusal(sent)) return { activeRoute, sent };
    if (TEMPORARY.includes(sent.refused)) {
      this.parts.onWaiting();
      return { activeRoute, waiting: sent };
    }
    store.autopilot.removeActiveRoute(activeRoute);
    return sent;
  }

  async #advance(activeRoute: ActiveRoute): Promise<void> {
    const { store, rounds, clock, access } = this.parts;
    const round = rounds.get(activeRoute.roundId);
    const ship = this.#shipOf(activeRoute);
    const legsLeft = (ship && this.of(round, ship)?.legsLeft) ?? [];
    const [leg] = legsLeft;
    if (!ship || !leg) return this.#endRoute(activeRoute, round, ship);

    if (clock.tipMs >= round.terms.endMs) return this.#stop(activeRoute, { why: "too-late" });
    const refusal = access.whyNotFlown(store.accounts.get(activeRoute.accountId), round, ship.name);
    if (refusal) return this.#stopFor(activeRoute, round, refusal);
    const pellet = firstDryPellet(rounds.board(round), legsLeft);
    if (pellet) return this.#stop(activeRoute, { why: "pellet-dry", pellet });
    if (activeRoute.isDone) store.autopilot.saveActiveRoute({ ...activeRoute, isDone: false });
    if (clock.tipMs < this.#dueMs(activeRoute, ship)) return;
    const index = activeRoute.legs.length - legsLeft.length;
    if (activeRoute.triedLeg === index && activeRoute.tries >= MOST_TRIES)
      return this.#stop(activeRoute, { why: "not-landing" });

    const sent = await this.#send(activeRoute, index, leg);
    if (isRefusal(sent) && !WAITED_OUT.includes(sent.refused)) this.#stopFor(activeRoute, round, sent);
  }

  /** For a ship that is at the start of no leg: it has arrived, or something else has moved it. */
  #endRoute(activeRoute: ActiveRoute, round: Round, ship: Ship | undefined): void {
    const { store, players } = this.parts;
    const beyond = store.autopilot.actionsSince(activeRoute) - activeRoute.legs.length;
    const last = activeRoute.legs.at(-1);
    const end = last && stanceAfter(round.terms.rules, last);
    const hasMined = (): boolean => store.view.wins(round.id).some((win) => win.ship === activeRoute.ship);
    if (beyond === 0 && (end ? ship && standsAt(ship, end) : hasMined())) {
      if (!store.intents.hasShipIn("confirmed", round.id, activeRoute.ship))
        store.autopilot.removeActiveRoute(activeRoute);
      else if (!activeRoute.isDone) store.autopilot.saveActiveRoute({ ...activeRoute, isDone: true });
    } else if (beyond > 0 && activeRoute.isDone) store.autopilot.removeActiveRoute(activeRoute);
    // After a rollback, the ship's own creation may be on its way back.
    else if (ship || !players.underWay(activeRoute.accountId, round, undefined))
      this.#stop(activeRoute, { why: "off-course" });
  }

  async #send(activeRoute: ActiveRoute, index: number, { action }: Leg): Promise<Intent | Refusal> {
    const sent = await this.parts.sender.send(activeRoute, index, action);
    if (isRefusal(sent) && sent.refused === "not-your-turn" && !this.#isStopped) {
      this.#cancelAsking ??= this.parts.timers.after(ASK_EVERY_MS, () => {
        this.#cancelAsking = undefined;
        return this.advance();
      });
    }
    return sent;
  }

  #isUnderWay(activeRoute: ActiveRoute): boolean {
    return (
      this.parts.sender.isSending(activeRoute) ||
      this.parts.store.intents.hasShipIn("pending", activeRoute.roundId, activeRoute.ship)
    );
  }

  #dueMs(activeRoute: ActiveRoute, { readyAtMs }: Ship): number {
    return Math.max(readyAtMs, this.parts.sender.retryAtMs(activeRoute));
  }

  #shipOf({ roundId, ship }: ActiveRoute): Ship | undefined {
    const { rounds } = this.parts;
    return rounds.board(rounds.get(roundId)).ships.find(({ name }) => name === ship);
  }

  #stop(activeRoute: ActiveRoute, reason: StopReason): void {
    stopRoute(this.parts.store, this.parts.outbox, activeRoute, reason);
  }

  #stopFor(activeRoute: ActiveRoute, round: Round, refusal: Refusal): void {
    const why = refusal.refused === "autopilot" ? refusal.why : (STOP_REASON_FOR[refusal.refused] ?? "not-landing");
    const expiresMs = cockpitOf(this.parts.rounds.board(round), activeRoute.ship)?.expiresMs ?? 0;
    // Renewing cannot help a cockpit that lasts as long as the round.
    const isTheEnd = (why === "expired" || why === "expires-first") && ceilToSecond(expiresMs + 1) > round.terms.endMs;
    this.#stop(activeRoute, { why: isTheEnd ? "too-late" : why });
  }
}
