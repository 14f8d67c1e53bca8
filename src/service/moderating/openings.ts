import { generateBoard } from "../../game/generate.js";
import type { Preset } from "../../game/preset.js";
import type { Random } from "../../game/random.js";
import { isRefusal } from "../../game/refusal.js";
import { type RoundOptions, rulesOf, startMsOf } from "../../game/round-options.js";
import type { ModeratorJob } from "../../store/moderator-jobs.js";
import type { Store } from "../../store/store.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { Refusal } from "../core/refusal.js";
import type { ChainSync } from "../following/chain-sync.js";
import type { Player } from "../people/players.js";
import type { Practice } from "../practice.js";
import type { ModeratorJobs } from "./moderator-jobs.js";
import type { RoundCreator } from "./round-creator.js";

export const USUAL_PRESET = "classic";

/** A round that waits for its moderator's signatures, and what was decided for them. */
export interface Opening {
  readonly job: ModeratorJob;
  /** The generated board's, if the moderator gave none. */
  readonly pickedSeed: string | undefined;
  /** How many prizes were swapped for play tokens. */
  readonly swapped: number;
  readonly isPutOff: boolean;
}

interface Parts {
  readonly store: Store;
  readonly presets: ReadonlyMap<string, Preset>;
  readonly clock: ChainClock;
  readonly chainSync: ChainSync;
  readonly planner: RoundCreator;
  readonly jobs: ModeratorJobs;
  readonly random: Random;
}

/** Turns a moderator's wish into a plan, and the chore that deploys it. */
export class Openings {
  constructor(private readonly parts: Parts) {}

  /** With `practice`, the moderator's practice wallet gets play tokens for the prizes that this chain does not have. */
  async request(player: Player, wish: RoundOptions, practice?: Practice): Promise<Opening | Refusal> {
    const { store, presets, clock, chainSync, planner, jobs, random } = this.parts;
    const { preset: typed = USUAL_PRESET, board = {}, isTournament = false } = wish;
    const preset = presets.get(typed.toLowerCase());
    if (!preset) return { refused: "unknown-preset", typed, presets: [...presets.keys()] };
    const rules = rulesOf(wish, preset);
    const pickedSeed = "own" in board || board.seed !== undefined ? undefined : String(Math.floor(random() * 1e6));
    const wanted =
      "own" in board
        ? board.own
        : generateBoard(rules, {
            shape: board.shape ?? preset.board.shape,
            seed: board.seed ?? pickedSeed ?? "",
            pellets: board.pellets ?? preset.board.pellets,
          });

    await chainSync.sync();
    const { nowMs } = clock;
    const request = {
      name: wish.name.replace(/\s+/g, " ").trim(),
      rules,
      isTournament,
      pellets: wanted,
      potLovelace: wish.potLovelace ?? preset.potLovelace,
      startMs: startMsOf(wish, nowMs),
      lastsMs: wish.lastsMs ?? preset.lastsMs,
    };
    const refusal = request.startMs < nowMs ? ({ refused: "start-in-past" } as const) : planner.check(player, request);
    if (refusal) return refusal;

    const { pellets, swapped } = practice?.withPlayPrizes(player.account, wanted) ?? { pellets: wanted, swapped: 0 };
    const plan = planner.plan(player, { ...request, pellets });
    store.autopilot.setOff(plan.roundId, wish.allowsAutopilot === false);
    const job = jobs.request(player, "deploy", plan);
    return isRefusal(job) ? job : { job, pickedSeed, swapped, isPutOff: plan.terms.startMs > request.startMs + 1000 };
  }
}
