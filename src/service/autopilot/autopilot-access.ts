import { budgetOf, cockpitIn } from "../../chain/actions/cockpit-tx-parts.js";
import type { CockpitUse } from "../../chain/actions/estimate-action-cost.js";
import { AUTOPILOT_RANGES, type AutopilotLimits, cockpitOf } from "../../game/autopilot-limits-and-legs.js";
import type { Cockpit } from "../../game/board-types.js";
import type { AutopilotRefusal } from "../../game/refusal.js";
import { type Account, isSamePerson } from "../../store/accounts.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Round } from "../core/round-views.js";
import type { DelegateWallet } from "./delegate-wallet.js";

/** A transaction that must end by the expiry needs this long to land. */
const LAST_MOMENTS_MS = 5000;

/** Within the limits of `AUTOPILOT_RANGES`. */
export interface AutopilotOptions {
  readonly budgetLovelace?: bigint | undefined;
  readonly feeCapLovelace?: bigint | undefined;
  readonly lastsMs?: number | undefined;
}

interface Parts extends Uses<"store" | "clock" | "chainData" | "rounds"> {
  readonly delegate: DelegateWallet | undefined;
}

/** Where autopilot can be had, and who may tell the bot to fly which ship. */
export class AutopilotAccess {
  constructor(private readonly parts: Parts) {}

  /** Why nobody can fly on autopilot in the round with this bot. Nothing if they can. */
  unavailable(round: Round): AutopilotRefusal | undefined {
    const { store, delegate } = this.parts;
    if (!round.cockpitScript) return { refused: "autopilot", why: "unsupported" };
    if (!delegate) return { refused: "autopilot", why: "no-delegate" };
    return store.autopilot.isOff(round.id) ? { refused: "autopilot", why: "switched-off" } : undefined;
  }

  /** Fills in the usual limits. The expiry is never after the round's end. */
  limitsFor({ terms }: Round, options: AutopilotOptions): AutopilotLimits {
    const fromMs = Math.max(this.parts.clock.nowMs, terms.startMs);
    return {
      budgetLovelace: options.budgetLovelace ?? AUTOPILOT_RANGES.budgetLovelace.usual,
      feeCapLovelace: options.feeCapLovelace ?? AUTOPILOT_RANGES.feeCapLovelace.usual,
      expiresMs:
        Math.floor(Math.min(terms.endMs, fromMs + (options.lastsMs ?? AUTOPILOT_RANGES.lastsMs.usual)) / 1000) * 1000,
    };
  }

  /** Why a cockpit with these limits would be of no use. A link can outlast the expiry that its draft asks for. */
  whyUseless(round: Round, { expiresMs }: AutopilotLimits): AutopilotRefusal | undefined {
    const isOver = this.parts.clock.nowMs + LAST_MOMENTS_MS > expiresMs;
    return this.unavailable(round) ?? (isOver ? { refused: "autopilot", why: "expired" } : undefined);
  }

  /** The person's cockpits in a round. */
  of(account: Account, round: Round): Cockpit[] {
    const { cockpits = [] } = this.parts.rounds.board(round);
    return cockpits.filter((cockpit) => this.isOwner(account, round, cockpit));
  }

  /**
   * A command moves the ship with no signature, so it is not enough that the ship is listed as the person's. They must
   * have proved the owner's key. While nobody has, it is enough that they signed for this cockpit through this bot.
   */
  isOwner(account: Account, round: Round, { ship, owner }: Cockpit): boolean {
    if (account.wallet?.key === owner.key) return true;
    const { autopilot, accounts } = this.parts.store;
    if (accounts.withWallet(owner.key).length > 0) return false;
    const engagement = autopilot.engagement(round.id, ship);
    return engagement?.ownerKey === owner.key && isSamePerson(accounts.get(engagement.accountId), account);
  }

  /** Why autopilot will not fly the ship for this person. Nothing if it will, as long as the budget lasts. */
  whyNotFlown(account: Account, round: Round, ship: string): AutopilotRefusal | undefined {
    const why = this.#whyNot(account, round, cockpitOf(this.parts.rounds.board(round), ship));
    return why && { refused: "autopilot", why, ship };
  }

  /** What the ship's cockpit holds. Nothing if it has none. */
  holdings(round: Round, ship: string): Omit<CockpitUse, "isFlown"> | undefined {
    const { rounds, chainData } = this.parts;
    const found = cockpitIn(rounds.objects(round), ship);
    if (!found) return undefined;
    const budgetLovelace = budgetOf(chainData.parameters, found.utxo);
    return { budgetLovelace, depositLovelace: found.cockpit.lovelace - budgetLovelace };
  }

  #whyNot(account: Account, round: Round, cockpit: Cockpit | undefined): AutopilotRefusal["why"] | undefined {
    const { delegate, clock, rounds } = this.parts;
    if (!cockpit) return "not-on";
    if (!this.isOwner(account, round, cockpit)) return "not-owner";
    const unavailable = this.unavailable(round);
    if (unavailable) return unavailable.why;
    if (cockpit.delegate !== delegate?.hash) return "other-delegate";
    if (clock.nowMs + LAST_MOMENTS_MS > cockpit.expiresMs) return "expired";
    const readyAtMs = rounds.board(round).ships.find(({ name }) => name === cockpit.ship)?.readyAtMs ?? 0;
    return readyAtMs + LAST_MOMENTS_MS > cockpit.expiresMs ? "expires-first" : undefined;
  }
}
