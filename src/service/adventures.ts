import { type BuiltAction, buildPlan, type Cost } from "../chain/actions/build.js";
import { NO_PAYMENTS } from "../chain/actions/setting.js";
import { planAdventureAction, planStart, readTrack, type Track, TYPICAL_LOVELACE } from "../chain/adventure.js";
import type { Blockfrost } from "../chain/blockfrost/blockfrost.js";
import { spendable } from "../chain/build/complete.js";
import type { Funds } from "../chain/build/plan.js";
import { type Blueprint, codeOf } from "../chain/deploy/blueprint.js";
import { type Network, slotAt } from "../chain/ledger/network.js";
import { scriptFrom } from "../chain/ledger/script.js";
import { splitRef } from "../chain/ledger/utxo.js";
import { lovelaceOf, sum } from "../chain/ledger/value.js";
import { type AdventureAction, CHEST_POSITION, isEnding, judgeAdventure } from "../game/adventure.js";
import { Recent } from "../game/recent.js";
import { isRefusal } from "../game/refusal.js";
import { type Account, isSamePerson } from "../store/accounts.js";
import type { Intent } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { ChainClock } from "./core/chain-clock.js";
import type { ChainDataCache } from "./core/chain-data-cache.js";
import type { Refusal } from "./core/refusal.js";
import type { Player } from "./people/players.js";
import type { PendingUtxoView } from "./pipeline/pending-utxo-view.js";

/** To sign and land a step. No ship waits it out, and a newcomer is slow. */
export const ADVENTURE_WINDOW_MS = 10 * 60_000;
/** How many steps that other clients took are caught up with at one build. Each costs a request. */
const MOST_HOPS = 20;
/** The deposit, five fees, and the collateral and change of the last. With less, a wallet could start and not finish. */
const WHOLE_FLIGHT_LOVELACE = 3_700_000n;
const KEPT_SIGHTINGS = 10_000;

/** One that is under way, counting this bot's pending steps as taken. */
export interface Adventure {
  readonly startId: number;
  readonly starter: Account;
  readonly track: Track;
  /** Whether its latest step still waits for a block. */
  readonly isPending: boolean;
}

/** What signing a stride would do, as things stand. */
export interface StrideReview {
  readonly stride: AdventureAction;
  /** Absent before the start. */
  readonly adventure: Adventure | undefined;
  readonly isStarter: boolean;
  readonly estimate: Cost;
}

interface Parts {
  readonly network: Network;
  readonly blueprint: Blueprint;
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly chainData: ChainDataCache;
  readonly clock: ChainClock;
  readonly pendingView: PendingUtxoView;
  readonly wallMs: () => number;
}

/** Of the shortest way from the start to an open chest. */
export const ADVENTURE_FEES_LOVELACE =
  TYPICAL_LOVELACE.startFee + BigInt(CHEST_POSITION + 1) * TYPICAL_LOVELACE.stepFee;

/** First flights. Each is known by the transactions that followed its start, so a rollback needs no undoing here. */
export class Adventures {
  /** What other clients have made of an output of ours: a later one, or nothing if they ended the adventure. */
  readonly #sightings = new Recent<{ track?: Track | undefined }>(KEPT_SIGHTINGS);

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

  draft(player: Player, step: AdventureAction["step"], isShared: boolean): Intent | Refusal {
    const { store, wallMs } = this.parts;
    const stride: AdventureAction = {
      type: "adventure",
      step,
      isShared,
      startId: this.find(player, isShared)?.startId,
    };
    const review = this.review(player, stride);
    if (isRefusal(review)) return review;
    const origin = { roundId: undefined, accountId: player.account.id, channelId: player.channel.id };
    return store.intents.add({ ...origin, action: stride, txHash: undefined, createdMs: wallMs() });
  }

  review(player: Player, stride: AdventureAction): StrideReview | Refusal {
    const { step, isShared, startId } = stride;
    const found = this.find(player, isShared);
    // A link that was made for one adventure must not move the next.
    const adventure = step === "start" || found?.startId === startId ? found : undefined;
    const isStarter = !adventure || isSamePerson(adventure.starter, player.account);
    const refusal = judgeAdventure(step, adventure?.track.position, isStarter);
    if (refusal) return refusal;
    const returned = adventure && isStarter && isEnding(step) ? lovelaceOf(adventure.track.utxo.value) : 0n;
    const estimate = adventure
      ? { ...NO_PAYMENTS, feeLovelace: TYPICAL_LOVELACE.stepFee, depositLovelace: -returned }
      : { ...NO_PAYMENTS, feeLovelace: TYPICAL_LOVELACE.startFee, depositLovelace: TYPICAL_LOVELACE.deposit };
    return { stride, adventure, isStarter, estimate };
  }

  /** Asks the chain whether another client has moved the adventure, as anybody may a shared one. */
  async catchUp({ startId }: AdventureAction): Promise<void> {
    const { network, store, blockfrost } = this.parts;
    const start = startId === undefined ? undefined : store.intents.get(startId);
    const own = start && this.#latest(start);
    if (!own || own.isPending) return;
    const sighting = this.#sightings.of(own.track.utxo.ref, () => ({}));
    const outputOf = (hash: string) => blockfrost.output(hash, 0);
    // From the last sighting, unless a rollback has taken it.
    const resumed = sighting.track && (await outputOf(splitRef(sighting.track.utxo.ref).txHash));
    let found = resumed ?? (await outputOf(splitRef(own.track.utxo.ref).txHash));
    for (let hops = 0; found?.spentBy && found.utxo.address === own.track.utxo.address && hops < MOST_HOPS; hops++) {
      found = await outputOf(found.spentBy);
    }
    if (found)
      sighting.track = found.utxo.address === own.track.utxo.address ? readTrack(network, found.utxo) : undefined;
  }

  build({ stride, adventure, isStarter }: StrideReview, funds: Funds): BuiltAction | Refusal {
    const { network, blueprint, chainData, clock } = this.parts;
    const { parameters } = chainData;
    const hasLovelace = lovelaceOf(sum(...spendable(funds).utxos.map(({ value }) => value)));
    if (!adventure && hasLovelace < WHOLE_FLIGHT_LOVELACE)
      return { refused: "too-little-ada", hasLovelace, neededLovelace: WHOLE_FLIGHT_LOVELACE };
    const script = scriptFrom(codeOf(blueprint, "adventure"));
    const setting = { network, parameters, script, upperSlot: slotAt(network, clock.nowMs + ADVENTURE_WINDOW_MS) };
    const plan =
      adventure && stride.step !== "start"
        ? planAdventureAction(setting, adventure.track, stride.step, isStarter)
        : planStart(setting, funds.changeAddress, stride.isShared);
    return buildPlan(network, parameters, plan, funds);
  }

  /** Where a sent stride left the adventure. Nothing if it ended it. */
  trackAfter({ tx }: Intent): Track | undefined {
    return tx && readTrack(this.parts.network, this.parts.pendingView.effectOf(tx).outputs[0]);
  }

  #since(start: Intent): Adventure | undefined {
    const own = this.#latest(start);
    if (!own || start.accountId === undefined) return undefined;
    const sighting = this.#sightings.of(own.track.utxo.ref, () => ({}));
    const track = "track" in sighting ? sighting.track : own.track;
    return track && { ...own, track, startId: start.id, starter: this.parts.store.accounts.get(start.accountId) };
  }

  /** By this bot's own transactions. */
  #latest(start: Intent): Pick<Adventure, "track" | "isPending"> | undefined {
    const strides = this.parts.store.intents
      .adventureActionsAfter(start.id)
      .filter(({ tx }) => tx?.standing !== "refused");
    if (strides.some(({ action }) => action.type === "adventure" && isEnding(action.step))) return undefined;
    return [start, ...strides]
      .flatMap((intent) => {
        const track = this.trackAfter(intent);
        return track ? { track, isPending: intent.state === "pending" } : [];
      })
      .sort((a, b) => b.track.steps - a.track.steps)[0];
  }
}
