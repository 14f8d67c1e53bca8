import type { RaceAction } from "./action.js";
import { type AutopilotLimits, cockpitOf } from "./autopilot.js";
import type { Board, Pellet, Pot, Registration, Ship } from "./board.js";
import { ASTERIA, type Cell, distance, isOnTheMap, MAX_COORDINATE } from "./cell.js";
import { canReach, mostToGather, nearestRefuel, nearestStart, pelletAt } from "./navigation.js";
import type { RuleRefusal } from "./refusal.js";
import { ceilToSecond, flightMs, shareLovelace, type Terms } from "./rules.js";

/** An action that the rules allow, with all that follows from it. Only `judge` makes one. */
export type Legal =
  | {
      readonly type: "create";
      readonly cell: Cell;
      readonly pot: Pot;
      readonly autopilot?: AutopilotLimits | undefined;
    }
  | {
      readonly type: "move";
      readonly ship: Ship;
      readonly cell: Cell;
      readonly steps: number;
      readonly burntFuel: number;
      /** The flight counts from the moment that the ship became ready, so this may lie in the past. */
      readonly landsAtMs: number;
    }
  | { readonly type: "gather"; readonly ship: Ship; readonly pellet: Pellet; readonly amount: number }
  | { readonly type: "mine"; readonly ship: Ship; readonly pot: Pot; readonly shareLovelace: bigint }
  | { readonly type: "quit"; readonly ship: Ship }
  | { readonly type: "engage"; readonly ship: Ship; readonly autopilot: AutopilotLimits }
  /** A cockpit can outlast its ship. */
  | { readonly type: "disengage"; readonly ship: Pick<Ship, "name"> }
  | { readonly type: "register"; readonly cell: Cell; readonly depositLovelace: bigint }
  | { readonly type: "unregister"; readonly registrations: readonly Registration[] };

type Verdict = Legal | RuleRefusal;

/** Applies the rulebook to an action, at the time of the chain's tip. */
export function judge(terms: Terms, board: Board, action: RaceAction, tipMs: number): Verdict {
  if (action.type === "unregister") return judgeUnregister(board, action.registrations);
  if (action.type === "disengage") {
    const { ship } = action;
    return cockpitOf(board, ship)
      ? { type: "disengage", ship: { name: ship } }
      : { refused: "autopilot", why: "not-on", ship };
  }
  if (action.type !== "quit" && tipMs >= terms.endMs) return { refused: "round-over" };
  if (action.type === "create") return judgeCreate(terms, board, action, tipMs);
  if (action.type === "register") return judgeRegister(terms, board, action.cell, tipMs);

  const ship = board.ships.find(({ name }) => name === action.ship);
  if (!ship) return { refused: "no-such-ship", ship: action.ship };
  if (action.type === "quit") return { type: "quit", ship };
  if (action.type === "engage") return { ...action, ship };

  const verdict =
    action.type === "move"
      ? judgeMove(terms, board, ship, action.cell)
      : action.type === "gather"
        ? judgeGather(terms, board, ship, action.amount)
        : judgeMine(terms, board, ship);
  // Waiting comes last, so that nobody waits only to be refused for something else.
  if ("refused" in verdict) return verdict;
  if (tipMs < terms.startMs) return { refused: "not-started", startMs: terms.startMs };
  if (tipMs < ship.readyAtMs) return { refused: "not-ready", ship: ship.name, readyAtMs: ship.readyAtMs };
  return verdict;
}

function judgeStart({ rules }: Terms, cell: Cell, joinBy: "create" | "register"): RuleRefusal | undefined {
  if (!isOnTheMap(cell)) return { refused: "off-the-map", limit: MAX_COORDINATE };
  const { leastDistance } = rules;
  const steps = distance(cell, ASTERIA);
  if (steps >= leastDistance) return undefined;
  return { refused: "too-close", cell, steps, leastDistance, nearest: nearestStart(rules, cell), joinBy };
}

function judgeCreate(
  terms: Terms,
  { pot }: Board,
  { cell, autopilot }: Extract<RaceAction, { type: "create" }>,
  tipMs: number,
): Verdict {
  if (!pot) return { refused: "no-pot" };
  if (terms.tournament) return { refused: "tournament-only", isTooLate: tipMs >= terms.startMs };
  return judgeStart(terms, cell, "create") ?? { type: "create", cell, pot, autopilot };
}

function judgeRegister(terms: Terms, { pot }: Board, cell: Cell, tipMs: number): Verdict {
  if (!terms.tournament) return { refused: "no-tournament" };
  if (!pot) return { refused: "no-pot" };
  if (tipMs >= terms.startMs) return { refused: "admission-over" };
  return judgeStart(terms, cell, "register") ?? { type: "register", cell, ...terms.tournament };
}

function judgeUnregister(board: Board, ids: readonly string[]): Verdict {
  const registrations = (board.registrations ?? []).filter(({ id, payout }) => payout && ids.includes(id));
  return registrations.length > 0 ? { type: "unregister", registrations } : { refused: "not-registered" };
}

function judgeMove({ rules, endMs }: Terms, board: Board, ship: Ship, cell: Cell): Verdict {
  if (!isOnTheMap(cell)) return { refused: "off-the-map", limit: MAX_COORDINATE };
  const steps = distance(ship.cell, cell);
  if (steps === 0) return { refused: "already-there", cell };
  const burntFuel = steps * rules.fuelPerStep;
  if (burntFuel > ship.fuel) {
    const refuel = nearestRefuel(rules, board, ship);
    return { refused: "too-little-fuel", ship: ship.name, cell, steps, neededFuel: burntFuel, fuel: ship.fuel, refuel };
  }
  const landsAtMs = ceilToSecond(ship.readyAtMs) + flightMs(rules, steps);
  if (landsAtMs > endMs) {
    return { refused: "lands-after-end", flightMs: flightMs(rules, steps), lateMs: landsAtMs - endMs };
  }
  return { type: "move", ship, cell, steps, burntFuel, landsAtMs };
}

function judgeGather({ rules }: Terms, board: Board, ship: Ship, amount: number): Verdict {
  const pellet = pelletAt(board, ship.cell);
  if (!pellet) {
    return { refused: "no-pellet", ship: ship.name, cell: ship.cell, refuel: nearestRefuel(rules, board, ship) };
  }
  const most = mostToGather(rules, board, ship);
  if (most === 0) return { refused: "tank-full", tankFuel: rules.tankFuel };
  if (amount < 1 || amount > most) return { refused: "bad-amount", ship: ship.name, amount, most };
  return { type: "gather", ship, pellet, amount };
}

function judgeMine({ rules }: Terms, { pot }: Board, ship: Ship): Verdict {
  if (!pot) return { refused: "no-pot" };
  const steps = distance(ship.cell, ASTERIA);
  if (steps > 0) {
    const reachable = canReach(rules, ship, ASTERIA);
    return { refused: "not-at-asteria", ship: ship.name, cell: ship.cell, steps, reachable };
  }
  return { type: "mine", ship, pot, shareLovelace: shareLovelace(rules, pot.lovelace) };
}
