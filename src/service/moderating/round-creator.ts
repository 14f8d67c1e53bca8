import { placingTxs, registrationDeposit } from "../../chain/deploy/estimate.js";
import type { Pace } from "../../game/pace.js";
import type { Placement } from "../../game/pellet-placement.js";
import { ceilToSecond, type Rules } from "../../game/rules.js";
import { findWin, type Win } from "../../game/winning.js";
import type { Plan } from "../../store/plans.js";
import type { Store } from "../../store/store.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { ChainDataCache } from "../core/chain-data-cache.js";
import type { Refusal } from "../core/refusal.js";
import { type Rounds, slugOf } from "../core/rounds.js";
import type { Player } from "../people/players.js";
import type { Moderation } from "./moderation.js";

const MOST_LIVE_ROUNDS = 20;
const LATEST_START_MS = 30 * 24 * 3_600_000;

/** How long things take on this network, for a person at a phone. */
export interface Tempo {
  readonly play: Pace;
  /** The least time from the command to the round's start: this much, and more for each transaction. */
  readonly deployMs: number;
  readonly deployTxMs: number;
}

export interface RoundRequest {
  readonly name: string;
  readonly rules: Rules;
  readonly potLovelace: bigint;
  readonly startMs: number;
  readonly lastsMs: number;
  readonly isTournament: boolean;
  readonly pellets: readonly Placement[];
}

interface Parts {
  readonly store: Store;
  readonly rounds: Rounds;
  readonly moderation: Moderation;
  readonly chainData: ChainDataCache;
  readonly clock: ChainClock;
  readonly tempo: Tempo;
  readonly wallMs: () => number;
}

/** Checks what a moderator asks for, and stores it as a plan. Nothing is on the chain yet. */
export class RoundCreator {
  constructor(private readonly parts: Parts) {}

  /** Why this round cannot be had. Nothing if it can. */
  check(player: Player, { name, rules, pellets, startMs, lastsMs }: RoundRequest): Refusal | undefined {
    const live = this.parts.moderation
      .plansOf(player.channel)
      .filter(({ phase }) => phase !== "closed" && phase !== "unsigned");
    const namesake = live.find(({ plan }) => plan.name.toLowerCase() === name.toLowerCase());
    if (namesake)
      return {
        refused: "name-taken",
        name,
        roundId: namesake.plan.roundId,
        isDeploying: namesake.phase === "deploying",
      };
    if (live.length >= MOST_LIVE_ROUNDS) return { refused: "too-many-rounds", most: MOST_LIVE_ROUNDS };
    if (startMs > this.parts.clock.nowMs + LATEST_START_MS)
      return { refused: "start-too-far", mostMs: LATEST_START_MS };
    if (rules.startingFuel > rules.tankFuel)
      return { refused: "overfull", startingFuel: rules.startingFuel, tankFuel: rules.tankFuel };

    const win = findWin(rules, pellets, this.parts.tempo.play);
    if (!win) return { refused: "unwinnable" };
    return win.totalMs > lastsMs ? { refused: "too-short", neededMs: win.totalMs, lastsMs } : undefined;
  }

  /** For a request that passed `check`. The start is put off if the deployment could not be done by then. */
  plan(player: Player, request: RoundRequest): Plan {
    const { store, rounds, moderation, chainData, clock, tempo, wallMs } = this.parts;
    const { name, rules, potLovelace, pellets } = request;
    const earliestMs = clock.nowMs + tempo.deployMs + (1 + placingTxs(pellets.length)) * tempo.deployTxMs;
    const startMs = Math.floor(Math.max(request.startMs, earliestMs) / 1000) * 1000;
    const tournament = request.isTournament
      ? { depositLovelace: registrationDeposit(chainData.parameters) }
      : undefined;
    const terms = { rules, startMs, endMs: startMs + ceilToSecond(request.lastsMs), tournament };

    return store.atomically(() => {
      // A moderator tries options until the preview looks right. Each try replaces the last of that name.
      const unsigned = moderation.plansOf(player.channel).filter(({ phase }) => phase === "unsigned");
      for (const [index, { plan }] of unsigned.entries()) {
        if (plan.name.toLowerCase() === name.toLowerCase() || index >= MOST_LIVE_ROUNDS - 1)
          rounds.discard(plan.roundId);
      }
      const plan = {
        roundId: this.#freeId(name),
        name,
        channelId: player.channel.id,
        terms,
        potLovelace,
        createdMs: wallMs(),
      };
      store.plans.add(plan, pellets);
      return plan;
    });
  }

  pelletsOf({ roundId }: Plan): Placement[] {
    return this.parts.store.plans.pellets(roundId);
  }

  winOf(plan: Plan): Win | undefined {
    return findWin(plan.terms.rules, this.pelletsOf(plan), this.parts.tempo.play);
  }

  #freeId(name: string): string {
    const slug = slugOf(name) || "round";
    for (let number = 1; ; number++) {
      const id = number === 1 ? slug : `${slug}-${number}`;
      if (!this.parts.rounds.find(id) && !this.parts.store.plans.get(id)) return id;
    }
  }
}
