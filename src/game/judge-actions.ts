import { type AutopilotLimits, cockpitOf } from "./autopilot-limits-and-legs.js";
import type { Board, Pellet, Pot, Registration, Ship } from "./board-types.js";
import { ASTERIA, type Cell, distance, isOnTheMap, MAX_COORDINATE } from "./cell.js";
import { canReach, mostToGather, nearestRefuel, nearestStart, pelletAt } from "./reachable-cells.js";
import type { RuleRefusal } from "./refusal.js";
import { isRefusal } from "./refusal.js";
import { ceilToSecond, flightMs, shareLovelace, type Terms } from "./rules.js";

/** An action that the rules allow, with all that follows from it. Only the functions below make one. */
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
  | {
      readonly type: "register";
      readonly cell: Cell;
      readonly depositLovelace: bigint;
      readonly payoutAddress?: string | undefined;
    }
  | { readonly type: "unregister"; readonly registrations: readonly Registration[] };

export type LegalOf<Type extends Legal["type"]> = Extract<Legal, { type: Type }>;

type Verdict<Type extends Legal["type"]> = LegalOf<Type> | RuleRefusal;

/** What an action is judged against: a round as it stands at the time of the chain's tip. */
export interface RaceState {
  readonly terms: Terms;
  readonly board: Board;
  readonly tipMs: number;
}

const ROUND_OVER = { refused: "round-over" } as const;

function findShip({ ships }: Board, name: string): Ship | RuleRefusal {
  return ships.find((ship) => ship.name === name) ?? { refused: "no-such-ship", ship: name };
}

function shipInPlay({ terms, board, tipMs }: RaceState, name: string): Ship | RuleRefusal {
  return tipMs >= terms.endMs ? ROUND_OVER : findShip(board, name);
}

/** Checked last, so that nobody waits and is then refused for something else. */
function mustWait({ terms, tipMs }: RaceState, { name, readyAtMs }: Ship): RuleRefusal | undefined {
  if (tipMs < terms.startMs) return { refused: "not-started", startMs: terms.startMs };
  return tipMs < readyAtMs ? { refused: "not-ready", ship: name, readyAtMs } : undefined;
}

function judgeStart({ rules }: Terms, cell: Cell, joinBy: "create" | "register"): RuleRefusal | undefined {
  if (!isOnTheMap(cell)) return { refused: "off-the-map", limit: MAX_COORDINATE };
  const { leastDistance } = rules;
  const steps = distance(cell, ASTERIA);
  if (steps >= leastDistance) return undefined;
  return { refused: "too-close", cell, steps, leastDistance, nearest: nearestStart(rules, cell), joinBy };
}

export function judgeCreate(
  { terms, board: { pot }, tipMs }: RaceState,
  { cell, autopilot }: { cell: Cell; autopilot?: AutopilotLimits | undefined },
): Verdict<"create"> {
  if (tipMs >= terms.endMs) return ROUND_OVER;
  if (!pot) return { refused: "no-pot" };
  if (terms.tournament) return { refused: "tournament-only", isTooLate: tipMs >= terms.startMs };
  return judgeStart(terms, cell, "create") ?? { type: "create", cell, pot, autopilot };
}

export function judgeRegister(
  { terms, board: { pot }, tipMs }: RaceState,
  { cell, payoutAddress }: { cell: Cell; payoutAddress?: string | undefined },
): Verdict<"register"> {
  if (tipMs >= terms.endMs) return ROUND_OVER;
  if (!terms.tournament) return { refused: "no-tournament" };
  if (!pot) return { refused: "no-pot" };
  if (tipMs >= terms.startMs) return { refused: "admission-over" };
  return judgeStart(terms, cell, "register") ?? { type: "register", cell, payoutAddress, ...terms.tournament };
}

export function judgeUnregister(
  { board }: RaceState,
  { registrations: ids }: { registrations: readonly string[] },
): Verdict<"unregister"> {
  const registrations = (board.registrations ?? []).filter(({ id, payout }) => payout && ids.includes(id));
  return registrations.length > 0 ? { type: "unregister", registrations } : { refused: "not-registered" };
}

export function judgeMove(state: RaceState, { ship: name, cell }: { ship: string; cell: Cell }): Verdict<"move"> {
  const [{ rules, endMs }, ship] = [state.terms, shipInPlay(state, name)];
  if (isRefusal(ship)) return ship;
  if (!isOnTheMap(cell)) return { refused: "off-the-map", limit: MAX_COORDINATE };
  const steps = distance(ship.cell, cell);
  if (steps === 0) return { refused: "already-there", cell };
  const burntFuel = steps * rules.fuelPerStep;
  if (burntFuel > ship.fuel) {
    const refuel = nearestRefuel(rules, state.board, ship);
    return { refused: "too-little-fuel", ship: ship.name, cell, steps, neededFuel: burntFuel, fuel: ship.fuel, refuel };
  }
  const landsAtMs = ceilToSecond(ship.readyAtMs) + flightMs(rules, steps);
  if (landsAtMs > endMs) {
    return { refused: "lands-after-end", flightMs: flightMs(rules, steps), lateMs: landsAtMs - endMs };
  }
  return mustWait(state, ship) ?? { type: "move", ship, cell, steps, burntFuel, landsAtMs };
}

export function judgeGather(
  state: RaceState,
  { ship: name, amount }: { ship: string; amount: number },
): Verdict<"gather"> {
  const [{ rules }, { board }, ship] = [state.terms, state, shipInPlay(state, name)];
  if (isRefusal(ship)) return ship;
  const pellet = pelletAt(board, ship.cell);
  if (!pellet) {
    return { refused: "no-pellet", ship: ship.name, cell: ship.cell, refuel: nearestRefuel(rules, board, ship) };
  }
  const most = mostToGather(rules, board, ship);
  if (most === 0) return { refused: "tank-full", tankFuel: rules.tankFuel };
  if (amount < 1 || amount > most) return { refused: "bad-amount", ship: ship.name, amount, most };
  return mustWait(state, ship) ?? { type: "gather", ship, pellet, amount };
}

export function judgeMine(state: RaceState, { ship: name }: { ship: string }): Verdict<"mine"> {
  const [{ rules }, { pot }, ship] = [state.terms, state.board, shipInPlay(state, name)];
  if (isRefusal(ship)) return ship;
  if (!pot) return { refused: "no-pot" };
  const steps = distance(ship.cell, ASTERIA);
  if (steps > 0) {
    const reachable = canReach(rules, ship, ASTERIA);
    return { refused: "not-at-asteria", ship: ship.name, cell: ship.cell, steps, reachable };
  }
  return mustWait(state, ship) ?? { type: "mine", ship, pot, shareLovelace: shareLovelace(rules, pot.lovelace) };
}

/** A ship can quit at any time, also after the end. */
export function judgeQuit({ board }: RaceState, { ship: name }: { ship: string }): Verdict<"quit"> {
  const ship = findShip(board, name);
  return isRefusal(ship) ? ship : { type: "quit", ship };
}

export function judgeAutopilotOn(
  state: RaceState,
  { ship: name, autopilot }: { ship: string; autopilot: AutopilotLimits },
): Verdict<"engage"> {
  const ship = shipInPlay(state, name);
  return isRefusal(ship) ? ship : { type: "engage", ship, autopilot };
}

export function judgeAutopilotOff({ board }: RaceState, { ship }: { ship: string }): Verdict<"disengage"> {
  return cockpitOf(board, ship)
    ? { type: "disengage", ship: { name: ship } }
    : { refused: "autopilot", why: "not-on", ship };
}
