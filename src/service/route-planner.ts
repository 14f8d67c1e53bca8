import { estimateCost } from "../chain/actions/estimate.js";
import type { Board, Ship } from "../game/board.js";
import { ASTERIA, type Cell } from "../game/cell.js";
import type { Legal } from "../game/judge.js";
import { pelletAt } from "../game/navigation.js";
import type { Pace } from "../game/pace.js";
import type { Random } from "../game/random.js";
import { Recent } from "../game/recent.js";
import { type Conditions, type Planned, planRoute, type Route } from "../game/route.js";
import { shareLovelace } from "../game/rules.js";
import { pickStart } from "../game/start.js";
import { bestStart } from "../game/winning.js";
import type { ChainClock } from "./core/chain-clock.js";
import type { Round, Rounds } from "./core/rounds.js";

/** A card, its buttons and every keystroke of a suggestion ask for the same route. It is kept this long. */
const FRESH_MS = 2000;
const KEPT_ROUTES = 200;
const KEPT_STARTS = 20;

interface Kept<T> {
  readonly board: Board;
  readonly untilMs: number;
  readonly value: T;
}

interface Parts {
  readonly rounds: Rounds;
  readonly clock: ChainClock;
  readonly pace: Pace;
}

/** Plans routes on the local view, which costs no request. */
export class RoutePlanner {
  readonly #routes = new Recent<Kept<Planned>>(KEPT_ROUTES);
  readonly #starts = new Recent<Kept<Cell | undefined>>(KEPT_STARTS);

  constructor(private readonly parts: Parts) {}

  conditions(round: Round): Conditions {
    const { rounds, clock, pace } = this.parts;
    return { terms: round.terms, pellets: rounds.board(round).pellets, pace, nowMs: clock.nowMs };
  }

  route(round: Round, ship: Ship, goal: Cell = ASTERIA): Planned {
    const key = JSON.stringify([round.id, ship, goal]);
    return this.#kept(this.#routes, key, round, FRESH_MS, () => planRoute(this.conditions(round), ship, goal));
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
  bill(
    round: Round,
    ship: Ship,
    { stops }: Route,
    mines: boolean,
    isFlown = false,
  ): { signatures: number; feeLovelace: bigint } {
    const { rules } = round.terms;
    const board = this.parts.rounds.board(round);
    const actions: Legal[] = [];
    for (const { cell, steps, atMs, gatherFuel } of stops) {
      const pellet = gatherFuel > 0 && pelletAt(board, cell);
      if (steps > 0)
        actions.push({ type: "move", ship, cell, steps, burntFuel: steps * rules.fuelPerStep, landsAtMs: atMs });
      if (pellet) actions.push({ type: "gather", ship, pellet, amount: gatherFuel });
    }
    const { pot } = board;
    if (mines && pot) actions.push({ type: "mine", ship, pot, shareLovelace: shareLovelace(rules, pot.lovelace) });
    return {
      signatures: actions.length,
      feeLovelace: actions.reduce(
        (total, legal) =>
          total +
          estimateCost(
            round.manifest,
            legal,
            isFlown ? { isFlown, budgetLovelace: 0n, depositLovelace: 0n } : undefined,
          ).feeLovelace,
        0n,
      ),
    };
  }

  #kept<T>(shelf: Recent<Kept<T>>, key: string, round: Round, freshMs: number, make: () => T): T {
    const board = this.parts.rounds.board(round);
    const { nowMs } = this.parts.clock;
    const fresh = (): Kept<T> => ({ board, untilMs: nowMs + freshMs, value: make() });
    const kept = shelf.of(key, fresh);
    if (kept.board === board && nowMs < kept.untilMs) return kept.value;
    shelf.forget(key);
    return shelf.of(key, fresh).value;
  }
}
