import type { Cost } from "../../chain/actions/build.js";
import { estimateCost } from "../../chain/actions/estimate.js";
import type { RaceAction } from "../../game/action.js";
import { type Cockpit, cockpitOf } from "../../game/autopilot.js";
import type { Board } from "../../game/board.js";
import { formatCell } from "../../game/cell.js";
import { judge, type Legal } from "../../game/judge.js";
import { Recent } from "../../game/recent.js";
import { isRefusal } from "../../game/refusal.js";
import { type Risk, riskOfMove, riskOfStart } from "../../game/route.js";
import { faultOf } from "../../game/tournament.js";
import type { Intent } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import type { AutopilotAccess } from "../autopilot/autopilot-access.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { Refusal } from "../core/refusal.js";
import type { Round } from "../core/rounds.js";
import type { Players } from "../people/players.js";
import type { Registrants } from "../people/registrants.js";
import type { RoutePlanner } from "../route-planner.js";

const KEPT_RISKS = 1000;

/** What signing a draft would do, as things stand. */
export interface Review {
  readonly round: Round;
  readonly board: Board;
  readonly legal: Legal;
  readonly estimate: Cost;
  /** The ship's, if it has one. Unless the delegate flies from it, signing takes it back and so ends the autopilot. */
  readonly cockpit: Cockpit | undefined;
  /** Whether it is a top-up for which a flight was called off. */
  readonly stopsFlight: boolean;
  /** How the ship would lose its chance of Asteria. It takes a search, so it is worked out only when asked for. */
  risk(): Risk | undefined;
  /** A new or moved ship cannot act until the time allowed for signing and landing has passed. */
  readonly signingWindowMs: number;
}

export interface ReviewerParts {
  readonly store: Store;
  readonly players: Players;
  readonly registrants: Registrants;
  readonly cockpits: AutopilotAccess;
  readonly routePlanner: RoutePlanner;
  readonly clock: ChainClock;
  readonly signingWindowMs: number;
}

/** Judges an account's action on a board, and works out what it would cost and risk. */
export class Reviewer {
  /** An open page asks every second. */
  readonly #risks = new Recent<{ risk: Risk | undefined }>(KEPT_RISKS);

  constructor(private readonly parts: ReviewerParts) {}

  check(accountId: number | undefined, round: Round, board: Board, action: RaceAction): Legal | Refusal {
    const earlier = this.parts.players.underWay(accountId, round, "ship" in action ? action.ship : undefined);
    if (earlier) return { refused: "busy", action: earlier.action };
    if (action.type === "register" && accountId !== undefined) {
      const own = this.parts.registrants.of(this.parts.store.accounts.get(accountId), board);
      if (own.some((registration) => !faultOf(round.terms, registration))) return { refused: "already-registered" };
    }
    const verdict = judge(round.terms, board, action, this.parts.clock.tipMs);
    const mandate = !isRefusal(verdict) && "autopilot" in verdict ? verdict.autopilot : undefined;
    return (mandate && this.parts.cockpits.pointless(round, mandate)) ?? verdict;
  }

  review({ id, accountId, isFlown = false }: Intent, round: Round, board: Board, action: RaceAction): Review | Refusal {
    const { signingWindowMs, clock, cockpits } = this.parts;
    const legal = this.check(accountId, round, board, action);
    if (isRefusal(legal)) return legal.refused === "bad-amount" ? { ...legal, wasAllowed: true } : legal;
    const risk = () =>
      this.#risks.of(`${id} ${clock.tip.hash} ${"cell" in action && formatCell(action.cell)}`, () => ({
        risk: this.#riskOf(round, board, legal),
      })).risk;
    const cockpit = "ship" in action ? cockpitOf(board, action.ship) : undefined;
    const holdings = cockpit && cockpits.holdings(round, cockpit.ship);
    const use = holdings && { ...holdings, isFlown, hasPrizes: cockpit.prizes.length > 0 };
    const estimate = estimateCost(round.manifest, legal, use);
    const stopsFlight = action.type === "engage" && action.topUp?.stopsFlight === true;
    return { round, board, legal, estimate, cockpit, stopsFlight, signingWindowMs, risk };
  }

  #riskOf(round: Round, { pellets }: Board, legal: Legal): Risk | undefined {
    const conditions = { ...this.parts.routePlanner.conditions(round), pellets };
    if (legal.type === "move") return riskOfMove(conditions, legal.ship, legal.cell);
    return legal.type === "create" || legal.type === "register" ? riskOfStart(conditions, legal.cell) : undefined;
  }
}
