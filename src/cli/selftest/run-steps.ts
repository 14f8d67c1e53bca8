// Takes the self-test's steps until none is left, and follows the chain in between.

import { setTimeout as sleep } from "node:timers/promises";
import { ChainUnreachable } from "../../chain/blockfrost/chain-unreachable-error.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { RunningGame } from "../../service/create-game-service.js";
import { explainToClient } from "../../words/api-refusals.js";
import { messageOf } from "../settings/logger.js";
import type { Step, TestSteps } from "./next-step.js";
import type { Progress } from "./progress.js";
import type { Times } from "./tiny-round.js";
import { refuseStalledChain, untilAnswered } from "./wait-for-answers.js";

/** Of one step, in one run. A transaction that does not land costs nothing. */
const MOST_TRIES = 5;
/** After these, the same step may work a block later. */
const WORTH_ANOTHER_TRY: readonly Refusal["refused"][] = [
  "stale-build",
  "busy",
  "not-your-turn",
  "not-ready",
  "not-started",
  "not-over",
  "chain-unreachable",
];

export interface Run {
  readonly game: RunningGame;
  readonly steps: TestSteps;
  readonly roundId: string;
  readonly times: Times;
  readonly progress: Progress;
  /** Why an earlier run failed. */
  readonly failure: string | undefined;
  onFailure(why: string): void;
}

/** A client is told to build again or to ask for a new link, which is no advice for an operator. */
function causeOf(refusal: Refusal, nowMs: number): string {
  if (refusal.refused === "rejected") return "The network rejected the transaction.";
  if (refusal.refused === "stale-build") return `The transaction was turned away (${refusal.cause}).`;
  return explainToClient(refusal, nowMs).message;
}

/** What the bot's own poll does, but also while nothing is pending, when the bot would poll only every few minutes. */
async function poll({ game, roundId, times }: Run): Promise<void> {
  await game.chainSync.freshen(roundId);
  refuseStalledChain(game, times);
  await game.sender.resend();
  await game.autopilot.advance();
}

async function wait({ game, times, progress }: Run, { what, untilMs }: Step & { is: "wait" }): Promise<void> {
  progress.waiting(what, untilMs && untilMs - game.clock.nowMs);
  await (untilMs && game.practice ? game.practice.skipTo(untilMs) : sleep(times.pollMs));
}

/** Gives why the step has failed for good, if it has. `tries` counts them by the step's name. */
async function send(run: Run, step: Step & { is: "send" }, tries: Map<string, number>): Promise<string | undefined> {
  const { game, times, progress } = run;
  const tried = tries.get(step.name) ?? 0;
  if (tried >= MOST_TRIES) return `Could not ${step.name}: none of ${MOST_TRIES} tries reached a block.`;
  try {
    const refusal = await step.send();
    tries.set(step.name, tried + 1);
    if (!refusal) return undefined;
    const why = `Could not ${step.name}: ${causeOf(refusal, game.clock.nowMs)}`;
    if (!WORTH_ANOTHER_TRY.includes(refusal.refused) || tried + 1 === MOST_TRIES) return why;
    progress.warn(why);
    await sleep(times.blockMs);
    return undefined;
  } catch (error) {
    if (error instanceof ChainUnreachable) throw error;
    return `Could not ${step.name}: ${messageOf(error)}`;
  }
}

/** Polls, and takes the next step. Gives it, or a failure in its place. */
async function takeStep(run: Run, hasFailed: boolean, tries: Map<string, number>): Promise<Step> {
  const { steps, progress } = run;
  await poll(run);
  progress.transactions(steps.signed());
  const step = steps.next(hasFailed);
  if (step.is === "wait") await wait(run, step);
  const why = step.is === "send" ? await send(run, step, tries) : undefined;
  progress.transactions(steps.signed());
  return why === undefined ? step : { is: "fail", why };
}

/**
 * Resolves once nothing is locked on the chain any more, with the cause if the test failed. Throws if it cannot get
 * that far, and can then be run again.
 */
export async function runSteps(run: Run): Promise<string | undefined> {
  const tries = new Map<string, number>();
  let { failure } = run;
  for (;;) {
    const step = await untilAnswered(run, () => takeStep(run, failure !== undefined, tries));
    if (step.is === "done") return failure;
    if (step.is !== "fail") continue;
    // Quitting or closing may work in a later run, and the play is not repeated.
    if (failure !== undefined || run.steps.hasMined()) throw new Error(step.why);
    failure = step.why;
    run.onFailure(failure);
  }
}
