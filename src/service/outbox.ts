import { randomBytes } from "node:crypto";
import type { Account } from "../store/accounts.js";
import type { Channel } from "../store/channels.js";
import type { Letter, Notice, Recipient } from "../store/outbox.js";
import type { Store } from "../store/store.js";

export interface Mailing {
  readonly to: readonly Recipient[];
  readonly notice: Notice;
}

export const toChannel = ({ platform, channelId }: Channel): Recipient => ({
  platform,
  kind: "channel",
  id: channelId,
});

export const toAccount = ({ platform, userId }: Account): Recipient => ({ platform, kind: "user", id: userId });

/** What people are yet to be told. A letter stays stored until it is delivered, so a restart loses none. */
export class Outbox {
  #onLetter: () => void = () => undefined;

  constructor(
    private readonly store: Store,
    private readonly wallMs: () => number,
  ) {}

  /** Call it in the database transaction that makes the notice true. */
  send({ to, notice }: Mailing): void {
    for (const recipient of to)
      this.store.outbox.add(randomBytes(12).toString("hex"), recipient, notice, this.wallMs());
    // Later, so that the transaction has ended by then.
    setImmediate(() => this.#onLetter());
  }

  /** There is one listener: whoever delivers. */
  onLetter(listener: () => void): void {
    this.#onLetter = listener;
  }

  /** Each recipient's oldest letter. The next waits until this one is done, which keeps a channel in order. */
  next(): Letter[] {
    return this.store.outbox.heads();
  }

  /** How many letters wait, for all recipients together. */
  waiting(): number {
    return this.store.outbox.count();
  }

  done(letter: Letter): void {
    this.store.outbox.remove(letter.id);
  }

  postpone(letter: Letter, delayMs: number): void {
    this.store.outbox.postpone(letter.id, Math.ceil(this.wallMs() + delayMs));
  }
}
