import { get, type HttpFailure } from "../shared/http.js";
import { pollWhileVisible } from "../shared/poll.js";
import type { SigningView } from "../signing-and-playground-protocol.js";

/** Even `done` and `failed` are polled again, because a rollback or a late block can change them. */
const POLL_EVERY_MS: Readonly<Record<SigningView["state"], number>> = {
  open: 3000,
  blocked: 2000,
  pending: 1000,
  done: 15_000,
  failed: 15_000,
  expired: 60_000,
  cancelled: 60_000,
};
const OFFLINE_POLL_EVERY_MS = 1500;
const URGENT_POLL_EVERY_MS = 1000;

/** What the bot last said of this link. The bot keeps all progress, so a reload loses nothing. */
export class LinkState {
  view: SigningView | undefined;
  /** The bot does not know the token. */
  isUnknown = false;
  /** Why the last poll failed. */
  failure: HttpFailure | undefined;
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

  /** Whether a signature has arrived since the link looked like `before`. A series stays open, so its count is compared. */
  isSignedSince(before: SigningView): boolean {
    return this.isSigned || (this.view?.progress?.sent ?? 0) > (before.progress?.sent ?? 0);
  }

  /** It polls faster while `isUrgent` gives true. */
  watch(isUrgent: () => boolean): void {
    const gapMs = (): number => {
      if (isUrgent()) return URGENT_POLL_EVERY_MS;
      return this.failure ? OFFLINE_POLL_EVERY_MS : POLL_EVERY_MS[this.view?.state ?? "expired"];
    };
    pollWhileVisible(() => this.refresh(), gapMs);
  }

  /** Gives whether the bot answered. */
  async refresh(): Promise<boolean> {
    if (performance.now() < this.#quietUntilMs) return false;
    const requestNumber = ++this.#asked;
    const answer = await get<SigningView>(`${this.base}/state`);
    const isUnknown = answer.kind === "refused" && answer.status === 404;
    const isAnswered = answer.kind === "ok" || isUnknown;
    if (answer.kind !== "ok") this.#quietUntilMs = performance.now() + (answer.retryAfterMs ?? 0);
    // A slow answer from before the signature must not offer the wallets again.
    if (requestNumber < this.#heard) return isAnswered;

    if (isAnswered) this.#hear(requestNumber, answer.kind === "ok" ? answer.body : undefined);
    else this.failure = answer;
    this.onChange();
    return isAnswered;
  }

  /** Takes the view that came with the answer to a signature. */
  accept(view: SigningView): void {
    this.#hear(++this.#asked, view);
    this.onChange();
  }

  #hear(requestNumber: number, view: SigningView | undefined): void {
    this.#heard = requestNumber;
    this.view = view;
    this.isUnknown = view === undefined;
    this.failure = undefined;
    this.expiresAtMs = Date.now() + (view?.expiresInMs ?? 0);
  }
}
