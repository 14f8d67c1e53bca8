import type { SigningView } from "../protocol.js";
import { type Failure, get } from "../shared/http.js";
import { poll } from "../shared/poll.js";

/** Even `done` and `failed` are looked at again, because a rollback or a late block can change them. */
const LOOK_EVERY_MS: Readonly<Record<SigningView["state"], number>> = {
  open: 3000,
  blocked: 2000,
  pending: 1000,
  done: 15_000,
  failed: 15_000,
  expired: 60_000,
  cancelled: 60_000,
};
const OFFLINE_LOOK_EVERY_MS = 1500;
const CLOSE_LOOK_EVERY_MS = 1000;

/** What the bot last said of this link. The bot keeps all progress, so a reload loses nothing. */
export class Link {
  view: SigningView | undefined;
  /** The bot does not know the token. */
  isUnknown = false;
  /** Why the last look brought no view. */
  failure: Failure | undefined;
  expiresAtMs = 0;
  #asked = 0;
  #heard = 0;
  #quietUntilMs = 0;

  constructor(
    readonly base: string,
    private readonly onChange: () => void,
  ) {}

  /** Whether the last signature that the link needs has reached the bot, from this page or another. */
  get isSigned(): boolean {
    const state = this.view?.state;
    return state === "pending" || state === "done" || state === "failed";
  }

  /** Whether a signature has arrived since the link looked like `before`. A chore stays open, so there the count tells. */
  isSignedSince(before: SigningView): boolean {
    return this.isSigned || (this.view?.progress?.sent ?? 0) > (before.progress?.sent ?? 0);
  }

  /** `isUrgent` says when every second counts. */
  watch(isUrgent: () => boolean): void {
    const gapMs = (): number => {
      if (isUrgent()) return CLOSE_LOOK_EVERY_MS;
      return this.failure ? OFFLINE_LOOK_EVERY_MS : LOOK_EVERY_MS[this.view?.state ?? "expired"];
    };
    poll(() => this.refresh(), gapMs);
  }

  /** Gives whether the bot answered. */
  async refresh(): Promise<boolean> {
    if (performance.now() < this.#quietUntilMs) return false;
    const look = ++this.#asked;
    const answer = await get<SigningView>(`${this.base}/state`);
    const isUnknown = answer.kind === "refused" && answer.status === 404;
    const isAnswered = answer.kind === "ok" || isUnknown;
    if (answer.kind !== "ok") this.#quietUntilMs = performance.now() + (answer.retryAfterMs ?? 0);
    // A slow answer from before the signature must not offer the wallets again.
    if (look < this.#heard) return isAnswered;

    if (isAnswered) this.#hear(look, answer.kind === "ok" ? answer.body : undefined);
    else this.failure = answer;
    this.onChange();
    return isAnswered;
  }

  /** Takes the view that came with the answer to a signature. */
  accept(view: SigningView): void {
    this.#hear(++this.#asked, view);
    this.onChange();
  }

  #hear(look: number, view: SigningView | undefined): void {
    this.#heard = look;
    this.view = view;
    this.isUnknown = view === undefined;
    this.failure = undefined;
    this.expiresAtMs = Date.now() + (view?.expiresInMs ?? 0);
  }
}
