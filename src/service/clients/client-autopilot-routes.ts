import { cockpitOf, type Leg } from "../../game/autopilot-limits-and-legs.js";
import type { Ship } from "../../game/board-types.js";
import type { Cell } from "../../game/cell.js";
import { isRefusal } from "../../game/refusal.js";
import type { ActiveRoute } from "../../store/autopilot-routes-and-signers.js";
import type { Autopilot } from "../autopilot/autopilot.js";
import type { AutopilotAccess } from "../autopilot/autopilot-access.js";
import { announceStop } from "../autopilot/stop-route.js";
import type { RoutePlanner } from "../core/cached-route-planner.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Player } from "../core/player.js";
import type { Round } from "../core/round-views.js";
import type { ClientRefusal } from "./client-refusal.js";

export interface RouteState {
  readonly ship: string;
  /** Nothing if autopilot has nothing left to do. A single command from the chat has no goal. */
  readonly route: { readonly goal: Cell | undefined; readonly legsLeft: readonly Leg[] } | undefined;
  /** Of the ship's transaction that waits for a block. */
  readonly pendingHash: string | undefined;
}

interface Parts extends Uses<"store" | "clock" | "rounds" | "outbox"> {
  readonly access: AutopilotAccess;
  readonly autopilot: Autopilot;
  readonly routePlanner: RoutePlanner;
}

/** A client's orders to autopilot. They need no signature, so only the owner of the ship's cockpit may give them. */
export class ClientRoutes {
  constructor(private readonly parts: Parts) {}

  /** A ship that has mined or quit can still be read, so that a client which polls sees its route end. */
  read(player: Player, round: Round, name: string): RouteState | ClientRefusal {
    const ship = this.#shipOf(round, name);
    if (!ship && !this.parts.store.pilots.get(round.id, name)) return { refused: "no-such-ship", ship: name };
    const refusal = this.#whyNotOwn(player, round, name);
    if (refusal) return refusal;
    const hasCockpit = cockpitOf(this.parts.rounds.board(round), name) !== undefined;
    const flying = ship && hasCockpit ? this.parts.autopilot.of(round, ship) : undefined;
    const route = flying && { goal: flying.activeRoute.goal, legsLeft: flying.legsLeft };
    return { ship: name, route, pendingHash: hasCockpit ? this.#pendingHashOf(round, name) : undefined };
  }

  /** Plans the fastest route, and flies it in place of the ship's current one. A refusal leaves that one as it is. */
  async order(player: Player, round: Round, name: string, goal: Cell): Promise<RouteState | ClientRefusal> {
    const { store, clock, access, autopilot, routePlanner } = this.parts;
    const ship = this.#shipOf(round, name);
    if (!ship) return { refused: "no-such-ship", ship: name };
    if (clock.nowMs >= round.terms.endMs) return { refused: "round-over" };
    const refusal = this.#whyNotOwn(player, round, name) ?? access.whyNotFlown(player.account, round, name);
    if (refusal) return refusal;
    const planned = routePlanner.route(round, ship, goal);
    if (planned.found !== "route") return { refused: "no-route", why: planned.found };

    const before = store.autopilot.activeRoute(round.id, name);
    const starting = autopilot.flyRoute(player, round, ship, planned.route, goal);
    // The earlier route is replaced at once, and is gone even if the first leg then fails.
    if (store.autopilot.activeRoute(round.id, name)?.id !== before?.id) this.#tellPilot(before);
    const started = await starting;
    if (isRefusal(started)) return started;
    // Taken from the result, because the next block may have changed the local view already.
    const pendingHash = "sent" in started ? started.sent.txHash : undefined;
    return { ship: name, route: { goal, legsLeft: started.activeRoute.legs }, pendingHash };
  }

  /** Stopping twice is harmless. A leg that has been sent still lands. */
  stop(player: Player, round: Round, name: string): RouteState | ClientRefusal {
    const before = this.parts.store.autopilot.activeRoute(round.id, name);
    if (this.parts.autopilot.cancel(player.account, round, name)) this.#tellPilot(before);
    return this.read(player, round, name);
  }

  /** A client's answer does not reach a pilot who ordered the route in a chat. */
  #tellPilot(ended: ActiveRoute | undefined): void {
    const { store, outbox } = this.parts;
    if (ended && !ended.isDone) announceStop(store, outbox, ended, { why: "client-order" });
  }

  #whyNotOwn({ account }: Player, round: Round, ship: string): ClientRefusal | undefined {
    const cockpit = cockpitOf(this.parts.rounds.board(round), ship);
    return cockpit && !this.parts.access.isOwner(account, round, cockpit) ? { refused: "not-your-cockpit" } : undefined;
  }

  #shipOf(round: Round, name: string): Ship | undefined {
    return this.parts.rounds.board(round).ships.find((ship) => ship.name === name);
  }

  #pendingHashOf({ id }: Round, ship: string): string | undefined {
    const pending = this.parts.store.intents.pending();
    return pending.find(({ roundId, action }) => roundId === id && "ship" in action && action.ship === ship)?.txHash;
  }
}
