import type { Refusal } from "../core/refusal.js";
import { RateLimit } from "../limits/rate-limit.js";

/** To sign in, once somebody waits. */
const TURN_MS = 20_000;
/** For one who signed too late, and so has shown that they mean it and that their wallet is slow. */
const SECOND_TURN_MS = 45_000;
/** One who had the turn alone still has this long when the first rival comes. */
const WARNING_MS = 10_000;
/** From getting the turn to asking for a transaction, which takes no human. */
const BUILD_MS = 8000;
/** A page asks every second. One that has been silent this long is passed over, and later forgotten. */
const PRESENT_MS = 5000;
const FORGOTTEN_MS = 60_000;
/** No transaction can be signed for longer than this. */
const ABANDONED_MS = 180_000;
const TYPICAL_TURN_MS = 10_000;
/** The turns that an API key's users may waste while others wait. Beyond that they go behind everybody else. */
const WASTED_TURNS = { burst: 2, refillMs: 5 * 60_000 };

/** Who wants to spend what. A person has one place at a thing, whichever of their drafts asks. */
export interface Claim {
  readonly thing: string;
  readonly accountId: number | undefined;
  readonly intentId: number;
  /** The API key that it came by. */
  readonly keyId?: number | undefined;
}

export interface Place {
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

interface Line {
  holder: Holder | undefined;
  waiters: Waiter[];
}

/**
 * One transaction at a time can be built on a pot or a pellet, since the next has to spend its output. A turn ends when
 * its transaction is sent, or when its time is up and somebody else asks. A restart forgets the lines, and they form again.
 */
export class SigningQueues {
  readonly #lines = new Map<string, Line>();
  /** The drafts that have had their second turn. */
  readonly #favoured = new Set<number>();
  readonly #wasted: RateLimit;

  constructor(private readonly wallMs: () => number) {
    this.#wasted = new RateLimit(WASTED_TURNS.burst, WASTED_TURNS.refillMs, wallMs);
  }

  /** Joins the line or keeps the place in it. With none ahead, the turn is the asker's. */
  ask(claim: Claim): Place {
    const nowMs = this.wallMs();
    const line = this.#lineAt(claim.thing);
    const { holder } = line;
    if (holder && holder.claim.accountId === claim.accountId && holder.stage !== "sending") {
      holder.claim = claim;
      if (this.#present(line).length === 0) holder.sinceMs = nowMs;
      return { ahead: 0, waitMs: 0 };
    }

    const known = line.waiters.find((one) => one.claim.accountId === claim.accountId);
    const waiter = Object.assign(known ?? { joinedMs: nowMs, turnMs: TURN_MS }, { claim, askedMs: nowMs });
    if (!known) line.waiters.push(waiter);
    const isHeld = holder !== undefined && this.#leftMs(line, holder) > 0;
    if (!isHeld) this.#waste(line);
    const ahead = this.#present(line).indexOf(waiter) + (isHeld ? 1 : 0);
    if (ahead === 0) {
      line.waiters = line.waiters.filter((one) => one !== waiter);
      line.holder = { claim, sinceMs: nowMs, turnMs: waiter.turnMs, stage: "granted" };
    }
    return { ahead, waitMs: ahead * TYPICAL_TURN_MS };
  }

  /** Call it when a transaction is built, after an `ask` that gave the turn. */
  built(claim: Claim): void {
    const { holder } = this.#lineAt(claim.thing);
    if (holder?.claim.intentId === claim.intentId) holder.stage = "built";
  }

  /** Holds the turn until `leave`, for a signed transaction. Refused if that would doom one that is being signed. */
  beginSending(claim: Claim): Refusal | undefined {
    const line = this.#lineAt(claim.thing);
    const { holder } = line;
    const isOthers = holder !== undefined && holder.claim.accountId !== claim.accountId;
    if (isOthers && this.#leftMs(line, holder) > 0) return { refused: "stale-build", cause: "turn-over" };
    if (isOthers) this.#waste(line);
    line.holder = { claim, sinceMs: this.wallMs(), turnMs: TURN_MS, stage: "sending" };
    return undefined;
  }

  /** Puts one whose signature came to nothing at the front, once. */
  favour(claim: Claim): void {
    if (this.#favoured.has(claim.intentId)) return;
    this.#favoured.add(claim.intentId);
    const line = this.#lineAt(claim.thing);
    const nowMs = this.wallMs();
    const others = line.waiters.filter((one) => one.claim.accountId !== claim.accountId);
    line.waiters = [{ claim, askedMs: nowMs, joinedMs: nowMs, turnMs: SECOND_TURN_MS }, ...others];
  }

  /** Gives up the place or the turn. A turn whose transaction is being sent ends only with `isSent`, and was of use only with `isTaken`. */
  leave(intentId: number, { isSent = false, isTaken = false } = {}): void {
    for (const line of this.#lines.values()) {
      if (line.holder?.claim.intentId === intentId && (isSent || line.holder.stage !== "sending")) {
        if (!isTaken) this.#waste(line);
        line.holder = undefined;
      }
      line.waiters = line.waiters.filter(({ claim }) => claim.intentId !== intentId);
    }
  }

  /** Of a turn that this draft holds and others wait for. */
  pressureOn({ thing, intentId }: Claim): { leftMs: number; waiting: number } | undefined {
    const line = this.#lines.get(thing);
    const waiting = line ? this.#present(line).length : 0;
    if (line?.holder?.claim.intentId !== intentId || line.holder.stage === "sending" || waiting === 0) return undefined;
    return { leftMs: Math.max(0, this.#leftMs(line, line.holder)), waiting };
  }

  #present({ waiters }: Line): Waiter[] {
    const isBehind = ({ claim: { keyId } }: Waiter): boolean =>
      keyId !== undefined && this.#wasted.waitMs(String(keyId)) > 0;
    const present = waiters.filter(({ askedMs }) => this.wallMs() - askedMs <= PRESENT_MS);
    return [...present.filter((one) => !isBehind(one)), ...present.filter(isBehind)];
  }

  /** Counts a turn that has brought nothing to the chain, once, and only if it kept someone of another key or the chat waiting. */
  #waste(line: Line): void {
    const { holder } = line;
    const keyId = holder?.claim.keyId;
    if (!holder || holder.isWasted || keyId === undefined) return;
    holder.isWasted = this.#present(line).some(({ claim }) => claim.keyId !== keyId);
    if (holder.isWasted) this.#wasted.allows(String(keyId));
  }

  #leftMs(line: Line, { stage, sinceMs, turnMs }: Holder): number {
    if (stage === "sending") return Number.POSITIVE_INFINITY;
    const rivalMs = Math.min(...this.#present(line).map(({ joinedMs }) => joinedMs));
    const signedByMs = Math.min(sinceMs + ABANDONED_MS, Math.max(sinceMs + turnMs, rivalMs + WARNING_MS));
    return (stage === "granted" ? sinceMs + BUILD_MS : signedByMs) - this.wallMs();
  }

  #lineAt(thing: string): Line {
    const nowMs = this.wallMs();
    for (const [key, line] of this.#lines) {
      line.waiters = line.waiters.filter(({ askedMs }) => nowMs - askedMs <= FORGOTTEN_MS);
      if (line.waiters.length === 0 && (!line.holder || this.#leftMs(line, line.holder) <= 0)) this.#lines.delete(key);
    }
    if (this.#lines.size === 0) this.#favoured.clear();
    const line = this.#lines.get(thing) ?? { holder: undefined, waiters: [] };
    this.#lines.set(thing, line);
    return line;
  }
}
