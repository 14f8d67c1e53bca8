import { randomBytes } from "node:crypto";
import type { Account } from "../../store/accounts.js";
import { isApiUser } from "../../store/accounts.js";
import type { Channel } from "../../store/channels.js";
import type { Intent } from "../../store/intents.js";
import type { Store } from "../../store/open-all-tables.js";
import type { Notice, QueuedNotice, Recipient } from "../../store/outbox.js";

/** The most notices that wait for one recipient. */
export const MAX_WAITING_NOTICES = 1000;

export interface AddressedNotice {
  readonly to: readonly Recipient[];
  readonly notice: Notice;
}

export const toChannel = ({ platform, channelId }: Channel): Recipient => ({
  platform,
  kind: "channel",
  id: channelId,
});

/** The channel in which the action was asked for, if anybody asked. */
export function toOrigin({ channels }: Store, { channelId }: Pick<Intent, "channelId">): Recipient[] {
  return channelId === undefined ? [] : [toChannel(channels.get(channelId))];
}

export const toAccount = ({ platform, userId }: Account): Recipient => ({ platform, kind: "user", id: userId });

/** What people have yet to be told. A notice stays stored until it is delivered, so a restart loses none. */
export class Outbox {
  #onNotice: () => void = () => undefined;
  #overflow = 0;

  constructor(
    private readonly store: Store,
    private readonly wallMs: () => number,
  ) {}

  /** Call it in the database transaction that makes the notice true. */
  send({ to, notice }: AddressedNotice): void {
    for (const recipient of to.filter((one) => !isApiUser(one))) {
      this.store.outbox.add(randomBytes(12).toString("hex"), recipient, notice, this.wallMs());
      this.#overflow += this.store.outbox.trim(recipient, MAX_WAITING_NOTICES);
    }
    // Later, so that the transaction has ended by then.
    setImmediate(() => this.#onNotice());
  }

  /** There is one listener: whoever delivers. */
  onNotice(listener: () => void): void {
    this.#onNotice = listener;
  }

  /** Each recipient's oldest notice. The next waits until this one is done, which keeps a channel in order. */
  next(): QueuedNotice[] {
    return this.store.outbox.heads();
  }

  /** How many notices wait, for all recipients together. */
  waiting(): number {
    return this.store.outbox.count();
  }

  /** The recipient's later notices about a round, in order. */
  behind(queued: QueuedNotice, roundId: string, most: number): QueuedNotice[] {
    return this.store.outbox.behind(queued, roundId, most);
  }

  /** Binds notices into one post, permanently, under the key of the first. */
  seal({ key }: QueuedNotice, queuedNotices: readonly QueuedNotice[]): void {
    this.store.atomically(() => {
      for (const { id } of queuedNotices) this.store.outbox.seal(id, key);
    });
  }

  /** The other notices of its post, in order. */
  sealedWith(queued: QueuedNotice): QueuedNotice[] {
    return this.store.outbox.sealedWith(queued);
  }

  done(...queuedNotices: readonly QueuedNotice[]): void {
    this.store.atomically(() => {
      for (const { id } of queuedNotices) this.store.outbox.remove(id);
    });
  }

  postpone(queued: QueuedNotice, delayMs: number): void {
    this.store.outbox.postpone(queued.id, Math.ceil(this.wallMs() + delayMs));
  }

  /** Drops the posts that have waited longer than this, but for those with these keys. Gives how many notices. */
  expire(ageMs: number, keptKeys: readonly string[]): number {
    return this.store.outbox.removeOlder(this.wallMs() - ageMs, keptKeys);
  }

  /** How many notices were dropped to make room since the last call. */
  takeOverflow(): number {
    const queuedNotices = this.#overflow;
    this.#overflow = 0;
    return queuedNotices;
  }

  communityOf(to: Recipient): string | undefined {
    return this.#channelOf(to)?.communityId;
  }

  /** For a recipient that is gone: ends its follows and drops its notices. Gives how many notices. */
  abandon(to: Recipient): number {
    return this.store.atomically(() => {
      const channel = this.#channelOf(to);
      if (channel) this.store.channels.unfollowAll(channel.id);
      return this.store.outbox.removeAll(to);
    });
  }

  /** Moves a channel's notices, follows and rounds to the channel that takes its place. A repeat changes nothing. */
  forward(platform: string, move: { fromChannelId: string; toChannelId: string; toCommunityId: string }): void {
    const { channels, outbox } = this.store;
    const from: Recipient = { platform, kind: "channel", id: move.fromChannelId };
    this.store.atomically(() => {
      const old = this.#channelOf(from);
      if (old) channels.transferTo(old.id, channels.seen(platform, move.toChannelId, move.toCommunityId).id);
      outbox.readdress(from, move.toChannelId, this.wallMs());
    });
  }

  #channelOf({ platform, kind, id }: Recipient): Channel | undefined {
    return kind === "channel" ? this.store.channels.find(platform, id) : undefined;
  }
}
