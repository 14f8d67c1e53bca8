import { isRefusal } from "../../game/refusal.js";
import { type Account, isApiUser, isSamePerson } from "../../store/accounts.js";
import type { Channel } from "../../store/channels.js";
import { isSent } from "../../store/intents.js";
import type { RoundPlan } from "../../store/round-plans.js";
import type { Uses } from "../core/common-dependencies.js";
import { toChannel } from "../core/outbox.js";
import type { Player } from "../core/player.js";
import type { Refusal } from "../core/refusal.js";
import { isCalled, type Round } from "../core/round-views.js";
import type { Players, WantedRound } from "../people/find-player-and-round.js";

export type Phase = "unsigned" | "deploying" | "upcoming" | "running" | "ended" | "closed";

interface Parts extends Uses<"store" | "clock" | "rounds" | "outbox"> {
  readonly players: Players;
}

const isSameCommunity = (a: Channel, b: Channel): boolean =>
  a.communityId !== undefined && a.platform === b.platform && a.communityId === b.communityId;

/** What a community's moderators have power over: its own rounds, and its own channels. */
export class Moderation {
  constructor(private readonly parts: Parts) {}

  /** The rounds of the channel's community, newest first. */
  plansOf({ platform, communityId }: Channel): { plan: RoundPlan; phase: Phase }[] {
    const plans = communityId === undefined ? [] : this.parts.store.plans.ofCommunity(platform, communityId);
    return plans.map((plan) => ({ plan, phase: this.#phaseOf(plan) }));
  }

  /** The community's round of that name. With none named: the one being deployed in this channel, or else the channel's. */
  ownPlan(player: Player, wanted: WantedRound | undefined): RoundPlan | Refusal {
    const own = this.plansOf(player.channel);
    const found =
      typeof wanted === "string"
        ? (own.find(({ plan }) => isCalled(plan.name, wanted)) ?? own.find(({ plan }) => plan.roundId === wanted))
        : own.find(({ plan, phase }) =>
            wanted ? plan.roundId === wanted.id : phase === "deploying" && plan.channelId === player.channel.id,
          );
    if (found) return found.plan;
    const round = this.parts.players.roundOf(player, wanted);
    if ("refused" in round) return round;
    return (
      own.find(({ plan }) => plan.roundId === round.id)?.plan ?? {
        refused: "not-your-round",
        name: round.manifest.name,
      }
    );
  }

  /** The plan of a round that this wallet's key founded, or that its chat account or its own login asked for. */
  planFor(account: Account, roundId: string): RoundPlan | Refusal {
    const { store, rounds } = this.parts;
    const [plan, round] = [store.plans.get(roundId), rounds.find(roundId)];
    if (!plan)
      return round
        ? { refused: "not-your-round", name: round.manifest.name }
        : { refused: "unknown-round", typed: roundId };
    const { platform, communityId } = store.channels.get(plan.channelId);
    const key = account.wallet?.key;
    const isOwn =
      (isApiUser({ platform }) && communityId === key) ||
      store.intents
        .ofJobs(roundId)
        .some(
          ({ action, state, accountId }) =>
            action.type === "deploy" &&
            isSent({ state }) &&
            accountId !== undefined &&
            isSamePerson(store.accounts.get(accountId), account),
        ) ||
      (round !== undefined && rounds.hasPassed(round, "opened") && round.manifest.origin?.moderator === key);
    return isOwn ? plan : { refused: "not-your-round", name: plan.name };
  }

  /**
   * Decides whether this bot flies cockpits in a round that the community made or imported, or in the practice round.
   * The validators know nothing of it. Gives the round's name.
   */
  allowAutopilot(player: Player, wanted: WantedRound | undefined, isAllowed: boolean): string | Refusal {
    const { store, players } = this.parts;
    const plan = this.ownPlan(player, wanted);
    if (!isRefusal(plan)) {
      store.autopilot.setOff(plan.roundId, !isAllowed);
      return plan.name;
    }
    const round = players.roundOf(player, wanted);
    if (isRefusal(round) || store.plans.get(round.id)) return plan;
    const importers = store.imports.ofRound(round.id).map(({ channelId }) => store.channels.get(channelId));
    if (importers.length > 0 && !importers.some((channel) => isSameCommunity(channel, player.channel))) return plan;
    store.autopilot.setOff(round.id, !isAllowed);
    return round.manifest.name;
  }

  /** Makes it the channel's round. Any community may watch any round, since the chain shows it to all anyway. */
  follow({ id }: Channel, round: Round): void {
    this.parts.store.channels.follow(id, round.id);
  }

  /** False if the channel did not follow it. */
  unfollow({ id }: Channel, round: Round): boolean {
    return this.parts.store.channels.unfollow(id, round.id);
  }

  /**
   * Posts the round's card here, and in the community's other channels that follow the round. If the round is its own,
   * other communities' channels get the card too, but never the moderator's words. Gives the number of channels.
   */
  announce({ channel }: Player, round: Round, words: string | undefined): number | Refusal {
    const { store, outbox } = this.parts;
    const plan = store.plans.get(round.id);
    const isOwn = plan !== undefined && isSameCommunity(store.channels.get(plan.channelId), channel);
    const isFollowed = store.channels.followed(channel.id).includes(round.id);
    if (plan && !isOwn && !isFollowed) return { refused: "not-your-round", name: round.manifest.name };

    return store.atomically(() => {
      if (!isFollowed) store.channels.follow(channel.id, round.id);
      const following = store.channels.following(round.id);
      const here = following.filter((other) => isSameCommunity(other, channel));
      const elsewhere = isOwn ? following.filter((other) => !here.includes(other)) : [];
      outbox.send({ to: here.map(toChannel), notice: { type: "card", roundId: round.id, words } });
      outbox.send({ to: elsewhere.map(toChannel), notice: { type: "card", roundId: round.id } });
      return here.length + elsewhere.length;
    });
  }

  #phaseOf({ roundId, terms }: RoundPlan): Phase {
    const { store, rounds, clock } = this.parts;
    const round = rounds.find(roundId);
    if (round && rounds.board(round).pot) {
      return clock.tipMs < terms.startMs ? "upcoming" : clock.tipMs < terms.endMs ? "running" : "ended";
    }
    if (round && rounds.objects(round).some(({ kind }) => kind === "unopened")) return "deploying";
    const sent = store.intents.ofJobs(roundId).filter(isSent);
    if (sent.length === 0) return "unsigned";
    return sent.every(({ state }) => state === "pending") ? "deploying" : "closed";
  }
}
