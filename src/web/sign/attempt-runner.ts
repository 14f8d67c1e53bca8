import { postAndForget } from "../shared/http.js";
import { AttemptError, problemOfError } from "./attempt-error.js";
import { type InstalledWallet, recallWallet, rememberWallet } from "./find-wallets.js";
import type { LinkState } from "./link-state.js";
import { PROBLEMS, type Problem } from "./problem-words.js";
import { Attempt } from "./signing-attempt.js";

/** Starts and stops attempts, one at a time, and knows how the last one ended. */
export class AttemptRunner {
  attempt: Attempt | undefined;
  /** It is kept across a reload. */
  lastWalletKey = recallWallet();
  hasStarted = false;
  #problem: Problem | undefined;
  #wasSent = false;
  /** The digest of the action that the page opened with, or that was last tapped for. */
  #readDigest: string | undefined;

  constructor(
    private readonly link: LinkState,
    private readonly onChange: () => void,
  ) {}

  /** Why a signature is still needed. */
  get problem(): Problem | undefined {
    if (this.attempt) return this.attempt.again;
    if (this.link.view?.state === "open" && this.link.view.digest !== this.#readDigest) return PROBLEMS.changed;
    const notice = this.link.view?.notice;
    return this.#problem ?? (notice === undefined ? undefined : PROBLEMS.reopened(notice));
  }

  async start(wallet: InstalledWallet): Promise<void> {
    const { view } = this.link;
    if (this.attempt || view?.state !== "open") return;
    const attempt = new Attempt(wallet, this.link, this.onChange);
    this.attempt = attempt;
    this.hasStarted = true;
    this.#readDigest = view.digest;
    this.lastWalletKey = wallet.key;
    rememberWallet(wallet.key);
    try {
      await attempt.run(view);
      this.#end(attempt, undefined);
    } catch (error) {
      // The refusal may only mean that the link has moved on, and then the page shows its new state instead.
      if (error instanceof AttemptError && error.problem !== PROBLEMS.unreachable) await this.link.refresh();
      this.#end(attempt, problemOfError(error));
    }
  }

  /** Cancels, leaves the queue, or pauses a series of transactions. */
  stop(): void {
    const { attempt } = this;
    if (!attempt) return;
    if (!attempt.canStopNow) {
      attempt.isPausing = true;
      this.onChange();
    } else if (this.link.view?.progress) this.#end(attempt, PROBLEMS.paused(attempt.phase === "sign"));
    else if (attempt.phase === "catchUp") this.#end(attempt, PROBLEMS.stoppedWaiting);
    else this.#end(attempt, attempt.phase === "queue" ? PROBLEMS.leftQueue : PROBLEMS.cancelled);
  }

  /** A signature that is on its way keeps the turn, or the next player would build on coins that it spends. */
  leavePage(): void {
    if (this.attempt?.isQueued && this.attempt.canStopNow) this.#leaveQueue();
  }

  /** Call when the link has changed. */
  followLink(): void {
    const { attempt, link } = this;
    const state = link.view?.state;
    this.#readDigest ??= link.view?.digest;
    attempt?.followTurn(link.view?.turn);
    const isWaiting = attempt?.phase === "queue" || attempt?.phase === "catchUp";
    const isMoot = link.isSigned ? attempt?.canStopNow : state !== "open" && isWaiting;
    if (attempt && isMoot) this.#end(attempt, undefined);
    if (state !== "open") this.#problem = undefined;
    else if (this.#wasSent && !this.attempt) this.#problem = PROBLEMS.reopened(link.view?.notice);
    this.#wasSent = state === "pending" || state === "done";
  }

  /** It is called a second time for an attempt that was abandoned, once its last request or its wallet has answered. */
  #end(attempt: Attempt, problem: Problem | undefined): void {
    attempt.isAbandoned = true;
    if (this.attempt === attempt) {
      this.attempt = undefined;
      this.#problem = this.link.view?.state === "open" ? problem : undefined;
    }
    // The place belongs to the link, so a newer attempt has taken it over.
    if (attempt.isQueued && !this.attempt) this.#leaveQueue();
    attempt.isQueued = false;
    this.onChange();
  }

  #leaveQueue(): void {
    postAndForget(`${this.link.base}/turn/leave`);
  }
}
