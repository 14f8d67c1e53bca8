import { placingTxs, registrationDeposit } from "../../chain/deploy/estimate-job-costs.js";
import type { Placement } from "../../game/board-types.js";
import { findWin, type WinningRoute } from "../../game/fastest-win.js";
import { generateBoard } from "../../game/generate-board.js";
import { isRefusal } from "../../game/refusal.js";
import type { Preset, RoundOptions } from "../../game/round-options.js";
import { rulesOf, startMsOf } from "../../game/round-options.js";
import { ceilToSecond, type Rules } from "../../game/rules.js";
import type { Pace } from "../../game/travel-time-estimates.js";
import type { Account } from "../../store/accounts.js";
import type { ModeratorJob } from "../../store/moderator-jobs.js";
import type { RoundPlan } from "../../store/round-plans.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Player } from "../core/player.js";
import type { Refusal } from "../core/refusal.js";
import { slugOf } from "../core/round-views.js";
import type { ModeratorJobs } from "./moderator-jobs.js";
import type { Moderation } from "./moderator-powers.js";

const MOST_LIVE_ROUNDS = 20;
const LATEST_START_MS = 30 * 24 * 3_600_000;

/** How long things take on this network, for a person at a phone. */
export interface Timing {
  readonly play: Pace;
  /** The least time from the command to the round's start: this much, and more for each transaction. */
  readonly deployMs: number;
  readonly deployTxMs: number;
}

export const USUAL_PRESET = "classic";

/** A round that waits for its moderator's signatures, and what was decided for them. */
export interface PlannedRound {
  readonly job: ModeratorJob;
  /** The generated board's, if the moderator gave none. */
  readonly pickedSeed: string | undefined;
  /** How many prizes were swapped for play tokens. */
  readonly swapped: number;
  readonly isDelayed: boolean;
}

/** Practice mode's way to swap prizes that its chain does not have for play tokens. */
interface PlayPrizes {
  withPlayPrizes(account: Account, pellets: readonly Placement[]): { pellets: Placement[]; swapped: number };
}

interface RoundRequest {
  readonly name: string;
  readonly rules: Rules;
  readonly potLovelace: bigint;
  readonly startMs: number;
  readonly lastsMs: number;
  readonly isTournament: boolean;
  readonly pellets: readonly Placement[];
}

interface Parts extends Uses<"store" | "clock" | "chainData" | "rounds" | "wallMs" | "random"> {
  readonly moderation: Moderation;
  readonly timing: Timing;
  readonly presets: ReadonlyMap<string, Preset>;
  readonly jobs: ModeratorJobs;
  readonly syncAll: () => Promise<void>;
}

/** Checks what a moderator asks for, and stores it as a plan, with the job that deploys it. Nothing is on the chain yet. */
export class RoundCreator {
  constructor(private readonly parts: Parts) {}

  /** With `practice`, the moderator's practice wallet gets play tokens for the prizes that this chain does not have. */
  async create(player: Player, options: RoundOptions, practice?: PlayPrizes): Promise<PlannedRound | Refusal> {
    const { store, presets, clock, syncAll, jobs, random } = this.parts;
    const { preset: typed = USUAL_PRESET, board = {}, isTournament = false } = options;
    const preset = presets.get(typed.toLowerCase());
    if (!preset) return { refused: "unknown-preset", typed, presets: [...presets.keys()] };
    const rules = rulesOf(options, preset);
    const pickedSeed = "own" in board || board.seed !== undefined ? undefined : String(Math.floor(random() * 1e6));
    const wanted =
      "own" in board
        ? board.own
        : generateBoard(rules, {
            shape: board.shape ?? preset.board.shape,
            seed: board.seed ?? pickedSeed ?? "",
            pellets: board.pellets ?? preset.board.pellets,
          });

    await syncAll();
    const { nowMs } = clock;
    const request = {
      name: options.name.replace(/\s+/g, " ").trim(),
      rules,
      isTournament,
      pellets: wanted,
      potLovelace: options.potLovelace ?? preset.potLovelace,
      startMs: startMsOf(options, nowMs),
      lastsMs: options.lastsMs ?? preset.lastsMs,
    };
    const refusal = request.startMs < nowMs ? ({ refused: "start-in-past" } as const) : this.#check(player, request);
    if (refusal) return refusal;

    const { pellets, swapped } = practice?.withPlayPrizes(player.account, wanted) ?? { pellets: wanted, swapped: 0 };
    const plan = this.#plan(player, { ...request, pellets });
    store.autopilot.setOff(plan.roundId, options.allowsAutopilot === false);
    const job = jobs.request(player, "deploy", plan);
    return isRefusal(job) ? job : { job, pickedSeed, swapped, isDelayed: plan.terms.startMs > request.startMs + 1000 };
  }

  /** Why this round cannot be created. Nothing if it can. */
  #check(player: Player, { name, rules, pellets, startMs, lastsMs }: RoundRequest): Refusal | undefined {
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

    const win = findWin(rules, pellets, this.parts.timing.play);
    if (!win) return { refused: "unwinnable" };
    return win.totalMs > lastsMs ? { refused: "too-short", neededMs: win.totalMs, lastsMs } : undefined;
  }

  /** For a request that passed `#check`. The start is delayed if the deployment could not be done by then. */
  #plan(player: Player, request: RoundRequest): RoundPlan {
    const { store, rounds, moderation, chainData, clock, timing, wallMs } = this.parts;
    const { name, rules, potLovelace, pellets } = request;
    const earliestMs = clock.nowMs + timing.deployMs + (1 + placingTxs(pellets.length)) * timing.deployTxMs;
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

  pelletsOf({ roundId }: RoundPlan): Placement[] {
    return this.parts.store.plans.pellets(roundId);
  }

  winOf(plan: RoundPlan): WinningRoute | undefined {
    return findWin(plan.terms.rules, this.pelletsOf(plan), this.parts.timing.play);
  }

  #freeId(name: string): string {
    const slug = slugOf(name) || "round";
    for (let number = 1; ; number++) {
      const id = number === 1 ? slug : `${slug}-${number}`;
      if (!this.parts.rounds.find(id) && !this.parts.store.plans.get(id)) return id;
    }
  }
}
