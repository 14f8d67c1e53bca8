import type { SigningView } from "../protocol.js";
import { get } from "../shared/http.js";
import { poll } from "../shared/poll.js";

/** Even `done` and `failed` are looked at again, because a rollback or a late block can change them. */
const LOOK_EVERY_MS: Readonly<Record<SigningView["state"], number>> = {
  open: 3000,
  blocked: 2000,
  pending: 1000,
  done: 15_000,
  failed: 15_000,
  expired: 60_000,
};
const OFFLINE_LOOK_EVERY_MS = 1500;

/** What the bot last said of this link. The page keeps nothing else, so a reload loses nothing. */
export class Link {
  view: SigningView | undefined;
  /** The bot does not know the token. */
  isUnknown = false;
  isOffline = false;
  expiresAtMs = 0;
  #asked = 0;
  #heard = 0;

  constructor(
    readonly base: string,
    private readonly onChange: () => void,
  ) {}

  /** Whether a signature has reached the bot, from this page or another. */
  get isSigned(): boolean {
    const state = this.view?.state;
    return state === "pending" || state === "done" || state === "failed";
  }

  watch(): void {
    poll(
      () => this.refresh(),
      () => (this.isOffline ? OFFLINE_LOOK_EVERY_MS : LOOK_EVERY_MS[this.view?.state ?? "expired"]),
    );
  }

  /** Gives whether the bot answered. */
  async refresh(): Promise<boolean> {
    const turn = ++this.#asked;
    const answer = await get<SigningView>(`${this.base}/state`);
    const isUnknown = answer.kind === "refused" && answer.status === 404;
    const isAnswered = answer.kind === "ok" || isUnknown;
    // A slow answer from before the signature must not offer the wallets again.
    if (turn < this.#heard) return isAnswered;

    if (isAnswered) this.#hear(turn, answer.kind === "ok" ? answer.body : undefined);
    else this.isOffline = true;
    this.onChange();
    return isAnswered;
  }

  /** Takes the view that came with the answer to a signature. */
  accept(view: SigningView): void {
    this.#hear(++this.#asked, view);
    this.onChange();
  }

  #hear(turn: number, view: SigningView | undefined): void {
    this.#heard = turn;
    this.view = view;
    this.isUnknown = view === undefined;
    this.isOffline = false;
    this.expiresAtMs = Date.now() + (view?.expiresInMs ?? 0);
  }
}
