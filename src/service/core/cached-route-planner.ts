import { LRUCache } from "lru-cache";
import { typicalFee } from "../../chain/actions/estimate-action-cost.js";
import { GATHER_TX } from "../../chain/actions/gather.js";
import { MINE_TX } from "../../chain/actions/mine.js";
import { MOVE_TX } from "../../chain/actions/move.js";
import type { Board, Ship } from "../../game/board-types.js";
import { ASTERIA, type Cell } from "../../game/cell.js";
import { bestStart } from "../../game/fastest-win.js";
import { pickStart } from "../../game/pick-start-cell.js";
import type { Random } from "../../game/random.js";
import { pelletAt } from "../../game/reachable-cells.js";
import { type Conditions, findRoute, type Planned, type Route } from "../../game/route-planner.js";
import type { Pace } from "../../game/travel-time-estimates.js";
import type { Uses } from "./common-dependencies.js";
import type { Round } from "./round-views.js";

/** A card, its buttons and every keystroke of a suggestion ask for the same route. It is kept this long. */
const FRESH_MS = 2000;
const KEPT_ROUTES = 200;
const KEPT_STARTS = 20;

interface Kept<T> {
  readonly board: Board;
  readonly untilMs: number;
  readonly value: T;
}

interface Parts extends Uses<"clock" | "rounds"> {
  readonly pace: Pace;
}

/** Plans routes on the local view, which costs no request. */
export class RoutePlanner {
  readonly #routes = new LRUCache<string, Kept<Planned>>({ max: KEPT_ROUTES });
  readonly #starts = new LRUCache<string, Kept<Cell | undefined>>({ max: KEPT_STARTS });

  constructor(private readonly parts: Parts) {}

  conditions(round: Round): Conditions {
    const { rounds, clock, pace } = this.parts;
    return { terms: round.terms, pellets: rounds.board(round).pellets, pace, nowMs: clock.nowMs };
  }

  route(round: Round, ship: Ship, goal: Cell = ASTERIA): Planned {
    const key = JSON.stringify([round.id, ship, goal]);
    return this.#kept(this.#routes, key, round, FRESH_MS, () => findRoute(this.conditions(round), ship, goal));
  }

  /** For a pilot who names no cell. */
  pickStart(round: Round, random: Random): Cell {
    return pickStart(this.conditions(round), this.parts.rounds.board(round), random);
  }

  quickestStart(round: Round): Cell | undefined {
    const { terms, pellets, pace } = this.conditions(round);
    return this.#kept(this.#starts, round.id, round, Infinity, () => bestStart(terms.rules, pellets, pace));
  }

  /** How many transactions the route takes, with the mining if `mines`, and about what their fees come to. */
  costOf(round: Round, { stops }: Route, mines: boolean, isFlown = false): { signatures: number; feeLovelace: bigint } {
    const board = this.parts.rounds.board(round);
    const txs = [
      ...stops.filter(({ steps }) => steps > 0).map(() => MOVE_TX),
      ...stops.filter(({ cell, gatherFuel }) => gatherFuel > 0 && pelletAt(board, cell)).map(() => GATHER_TX),
      ...(mines && board.pot ? [MINE_TX] : []),
    ];
    return {
      signatures: txs.length,
      feeLovelace: txs.reduce((total, tx) => total + typicalFee(tx, round.manifest, isFlown), 0n),
    };
  }

  #kept<T>(cache: LRUCache<string, Kept<T>>, key: string, round: Round, freshMs: number, make: () => T): T {
    const board = this.parts.rounds.board(round);
    const { nowMs } = this.parts.clock;
    const kept = cache.get(key);
    if (kept?.board === board && nowMs < kept.untilMs) return kept.value;
    const value = make();
    cache.set(key, { board, untilMs: nowMs + freshMs, value });
    return value;
  }
}
