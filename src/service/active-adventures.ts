import { LRUCache } from "lru-cache";
import { readTrack, type Track, TYPICAL_LOVELACE } from "../chain/actions/adventure.js";
import { splitRef } from "../chain/ledger/utxo.js";
import type { AdventureChoice } from "../game/adventure-rules.js";
import { CHEST_POSITION, isEnding } from "../game/adventure-rules.js";
import type { AdventureAction } from "../schemas/adventure-action.js";
import { type Account, isApiUser } from "../store/accounts.js";
import { type Intent, isSent } from "../store/intents.js";
import type { Uses } from "./core/common-dependencies.js";
import type { Player } from "./core/player.js";
import { cached } from "./limits/cache-get-or-make.js";
import type { PendingUtxoView } from "./pipeline/pending-utxo-view.js";

/** One build catches up with at most this many actions of other clients. Each costs a request. */
const MOST_HOPS = 20;

const KEPT_OUTPUTS = 10_000;

/** An adventure that is under way, counting this bot's pending actions as done. */
export interface Adventure {
  readonly startId: number;
  /** Of the transaction that started it. */
  readonly startHash: string;
  readonly starter: Account;
  readonly track: Track;
  /** Whether its latest action still waits for a block. */
  readonly isPending: boolean;
}

interface Parts extends Uses<"network" | "store" | "blockfrost"> {
  readonly pendingView: PendingUtxoView;
}

/** Of the shortest way from the start to an open chest. */
export const ADVENTURE_FEES_LOVELACE =
  TYPICAL_LOVELACE.startFee + BigInt(CHEST_POSITION + 1) * TYPICAL_LOVELACE.stepFee;

/** The adventures under way. Each is known by the transactions that followed its start, so a rollback needs no undoing here. */
export class Adventures {
  /**
   * For an output of this bot's that other clients have spent: the latest output, or none if they ended the adventure.
   */
  readonly #movedByOthers = new LRUCache<string, { track?: Track | undefined }>({ max: KEPT_OUTPUTS });

  constructor(private readonly parts: Parts) {}

  /** The player's own, or the channel's. In private, a shared one is one that they started, as its channel may be gone. */
  find({ account, channel }: Player, isShared: boolean): Adventure | undefined {
    const [by, id] =
      isShared && channel.communityId !== undefined
        ? (["channel_id", channel.id] as const)
        : (["account_id", account.id] as const);
    for (const start of this.parts.store.intents.adventureStarts(isShared, by, id)) {
      const adventure = this.#since(start);
      if (adventure) return adventure;
    }
    return undefined;
  }

  /**
   * The one that this transaction started, if it is the account's or a client's shared one. A chat's is never given,
   * since its signing page would tell a stranger the starter's name beside their address.
   */
  startedBy(startHash: string, account: Account): Adventure | undefined {
    const start = this.parts.store.intents
      .withTx(startHash)
      .find((intent) => isSent(intent) && intent.action.type === "adventure" && intent.action.step === "start");
    const adventure = start && this.#since(start);
    if (!adventure) return undefined;
    const { starter, track } = adventure;
    return starter.id === account.id || (track.isShared && isApiUser(starter)) ? adventure : undefined;
  }

  /** The action, tied to the adventure that is under way now. */
  actionFor(player: Player, step: AdventureChoice, isShared: boolean): AdventureAction {
    return { type: "adventure", step, isShared, startId: this.find(player, isShared)?.startId };
  }

  /** Asks the chain whether another client has moved the adventure, as anybody may a shared one. */
  async catchUp({ startId }: AdventureAction): Promise<void> {
    const { network, store, blockfrost } = this.parts;
    const start = startId === undefined ? undefined : store.intents.get(startId);
    const own = start && this.#latest(start);
    if (!own || own.isPending) return;
    const moved = cached(this.#movedByOthers, own.track.utxo.ref, () => ({}));
    const outputOf = (hash: string) => blockfrost.output(hash, 0);
    // From where it was last seen, unless a rollback has taken it.
    const resumed = moved.track && (await outputOf(splitRef(moved.track.utxo.ref).txHash));
    let found = resumed ?? (await outputOf(splitRef(own.track.utxo.ref).txHash));
    for (let hops = 0; found?.spentBy && found.utxo.address === own.track.utxo.address && hops < MOST_HOPS; hops++) {
      found = await outputOf(found.spentBy);
    }
    if (found) moved.track = found.utxo.address === own.track.utxo.address ? readTrack(network, found.utxo) : undefined;
  }

  /** Where a sent action left the adventure. Nothing if it ended it. */
  trackAfter({ tx }: Intent): Track | undefined {
    return tx && readTrack(this.parts.network, this.parts.pendingView.effectOf(tx).outputs[0]);
  }

  #since(start: Intent): Adventure | undefined {
    const own = this.#latest(start);
    if (!own || !start.tx || start.accountId === undefined) return undefined;
    const moved = cached(this.#movedByOthers, own.track.utxo.ref, () => ({}));
    const track = "track" in moved ? moved.track : own.track;
    return (
      track && {
        ...own,
        track,
        startId: start.id,
        startHash: start.tx.hash,
        starter: this.parts.store.accounts.get(start.accountId),
      }
    );
  }

  /** By this bot's own transactions. */
  #latest(start: Intent): Pick<Adventure, "track" | "isPending"> | undefined {
    const actions = this.parts.store.intents
      .adventureActionsAfter(start.id)
      .filter(({ tx }) => tx?.standing !== "refused");
    if (actions.some(({ action }) => action.type === "adventure" && isEnding(action.step))) return undefined;
    return [start, ...actions]
      .flatMap((intent) => {
        const track = this.trackAfter(intent);
        return track ? { track, isPending: intent.state === "pending" } : [];
      })
      .sort((a, b) => b.track.steps - a.track.steps)[0];
  }
}
