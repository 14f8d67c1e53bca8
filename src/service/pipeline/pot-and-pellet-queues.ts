import type { Refusal } from "../core/refusal.js";
import { RateLimit } from "../limits/rate-limit.js";

/** The time to sign, once somebody else waits. */
const TURN_MS = 20_000;
/** For someone who signed too late. They have shown that they want to sign, and that their wallet is slow. */
const SECOND_TURN_MS = 45_000;
/** Someone who had the turn alone keeps it at least this long after the first rival arrives. */
const WARNING_MS = 10_000;
/** From getting the turn to asking for a transaction, which the page does by itself. */
const BUILD_MS = 8000;
/** A page asks every second. One that has been silent this long is passed over, and later forgotten. */
const PRESENT_MS = 5000;
const FORGOTTEN_MS = 60_000;
/** No transaction can be signed for longer than this. */
const ABANDONED_MS = 180_000;
const TYPICAL_TURN_MS = 10_000;
/** The turns that a group's accounts may waste while others wait. Beyond that they go behind everybody else. */
const WASTED_TURNS = { burst: 2, refillMs: 5 * 60_000 };

/** Who wants to spend what. A person has one place in a queue, whichever of their drafts asks. */
export interface Claim {
  readonly output: string;
  readonly accountId: number | undefined;
  readonly intentId: number;

  readonly groupId?: number | undefined;
}

export interface QueuePlace {
  readonly ahead: number;
  readonly waitMs: number;
}

interface Waiter {
  claim: Claim;
  askedMs: number;
  readonly joinedMs: number;
  readonly turnMs: number;
}

interface Holder {
  claim: Claim;
  sinceMs: number;
  readonly turnMs: number;
  stage: "granted" | "built" | "sending";
  isWasted?: boolean;
}

interface Queue {
  holder: Holder | undefined;
  waiters: Waiter[];
}

/**
 * One transaction at a time can be built on a pot or a pellet, since the next has to spend its output. A turn ends when
 * its transaction is sent, or when its time is up and somebody else asks. A restart forgets the queues, and they form again.
 */
export class SigningQueues {
  readonly #queues = new Map<string, Queue>();
  /** The drafts that have had their second turn. */
  readonly #movedToFront = new Set<number>();
  readonly #wasted: RateLimit;

  constructor(private readonly wallMs: () => number) {
    this.#wasted = new RateLimit(WASTED_TURNS.burst, WASTED_TURNS.refillMs, wallMs);
  }

  /** Joins the queue or keeps the place in it. With none ahead, the turn is the asker's. */
  ask(claim: Claim): QueuePlace {
    const nowMs = this.wallMs();
    const queue = this.#queueAt(claim.output);
    const { holder } = queue;
    if (holder && holder.claim.accountId === claim.accountId && holder.stage !== "sending") {
      holder.claim = claim;
      if (this.#present(queue).length === 0) holder.sinceMs = nowMs;
      return { ahead: 0, waitMs: 0 };
    }

    const known = queue.waiters.find((one) => one.claim.accountId === claim.accountId);
    const waiter = Object.assign(known ?? { joinedMs: nowMs, turnMs: TURN_MS }, { claim, askedMs: nowMs });
    if (!known) queue.waiters.push(waiter);
    const isHeld = holder !== undefined && this.#leftMs(queue, holder) > 0;
    if (!isHeld) this.#waste(queue);
    const ahead = this.#present(queue).indexOf(waiter) + (isHeld ? 1 : 0);
    if (ahead === 0) {
      queue.waiters = queue.waiters.filter((one) => one !== waiter);
      queue.holder = { claim, sinceMs: nowMs, turnMs: waiter.turnMs, stage: "granted" };
    }
    return { ahead, waitMs: ahead * TYPICAL_TURN_MS };
  }

  /** Call it when a transaction is built, after an `ask` that gave the turn. */
  built(claim: Claim): void {
    const { holder } = this.#queueAt(claim.output);
    if (holder?.claim.intentId === claim.intentId) holder.stage = "built";
  }

  /** Holds the turn until `leave`, for a signed transaction. Refused if that would invalidate one that is being signed. */
  beginSending(claim: Claim): Refusal | undefined {
    const queue = this.#queueAt(claim.output);
    const { holder } = queue;
    const isOthers = holder !== undefined && holder.claim.accountId !== claim.accountId;
    if (isOthers && this.#leftMs(queue, holder) > 0) return { refused: "stale-build", cause: "turn-over" };
    if (isOthers) this.#waste(queue);
    queue.holder = { claim, sinceMs: this.wallMs(), turnMs: TURN_MS, stage: "sending" };
    return undefined;
  }

  /** For someone whose signed transaction could not be sent. Each draft gets this once. */
  moveToFront(claim: Claim): void {
    if (this.#movedToFront.has(claim.intentId)) return;
    this.#movedToFront.add(claim.intentId);
    const queue = this.#queueAt(claim.output);
    const nowMs = this.wallMs();
    const others = queue.waiters.filter((one) => one.claim.accountId !== claim.accountId);
    queue.waiters = [{ claim, askedMs: nowMs, joinedMs: nowMs, turnMs: SECOND_TURN_MS }, ...others];
  }

  /** Gives up the place or the turn. A turn whose transaction is being sent ends only with `isSent`, and was of use only with `isTaken`. */
  leave(intentId: number, { isSent = false, isTaken = false } = {}): void {
    for (const queue of this.#queues.values()) {
      if (queue.holder?.claim.intentId === intentId && (isSent || queue.holder.stage !== "sending")) {
        if (!isTaken) this.#waste(queue);
        queue.holder = undefined;
      }
      queue.waiters = queue.waiters.filter(({ claim }) => claim.intentId !== intentId);
    }
  }

  /** Of a turn that this draft holds and others wait for. */
  pressureOn({ output, intentId }: Claim): { leftMs: number; waiting: number } | undefined {
    const queue = this.#queues.get(output);
    const waiting = queue ? this.#present(queue).length : 0;
    if (queue?.holder?.claim.intentId !== intentId || queue.holder.stage === "sending" || waiting === 0)
      return undefined;
    return { leftMs: Math.max(0, this.#leftMs(queue, queue.holder)), waiting };
  }

  #present({ waiters }: Queue): Waiter[] {
    const isBehind = ({ claim: { groupId } }: Waiter): boolean =>
      groupId !== undefined && this.#wasted.waitMs(String(groupId)) > 0;
    const present = waiters.filter(({ askedMs }) => this.wallMs() - askedMs <= PRESENT_MS);
    return [...present.filter((one) => !isBehind(one)), ...present.filter(isBehind)];
  }

  /** Counts a turn that has brought nothing to the chain, once, and only if it kept someone outside its group waiting. */
  #waste(queue: Queue): void {
    const { holder } = queue;
    const groupId = holder?.claim.groupId;
    if (!holder || holder.isWasted || groupId === undefined) return;
    holder.isWasted = this.#present(queue).some(({ claim }) => claim.groupId !== groupId);
    if (holder.isWasted) this.#wasted.allows(String(groupId));
  }

  #leftMs(queue: Queue, { stage, sinceMs, turnMs }: Holder): number {
    if (stage === "sending") return Number.POSITIVE_INFINITY;
    const rivalMs = Math.min(...this.#present(queue).map(({ joinedMs }) => joinedMs));
    const signedByMs = Math.min(sinceMs + ABANDONED_MS, Math.max(sinceMs + turnMs, rivalMs + WARNING_MS));
    return (stage === "granted" ? sinceMs + BUILD_MS : signedByMs) - this.wallMs();
  }

  #queueAt(output: string): Queue {
    const nowMs = this.wallMs();
    for (const [key, queue] of this.#queues) {
      queue.waiters = queue.waiters.filter(({ askedMs }) => nowMs - askedMs <= FORGOTTEN_MS);
      if (queue.waiters.length === 0 && (!queue.holder || this.#leftMs(queue, queue.holder) <= 0))
        this.#queues.delete(key);
    }
    if (this.#queues.size === 0) this.#movedToFront.clear();
    const queue = this.#queues.get(output) ?? { holder: undefined, waiters: [] };
    this.#queues.set(output, queue);
    return queue;
  }
}
