import type { Ship } from "../game/board.js";
import type { Account } from "../store/accounts.js";
import type { Channel } from "../store/channels.js";
import type { Intent } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { Refusal } from "./refusal.js";
import type { Round, Rounds } from "./rounds.js";

/** An account, in the channel where it is speaking. */
export interface Player {
  readonly account: Account;
  readonly channel: Channel;
}

export interface Speaker {
  readonly platform: string;
  readonly userId: string;
  readonly displayName: string;
  readonly channelId: string;
  readonly communityId?: string | undefined;
}

const MAX_NAME_CHARACTERS = 64;

/** A name as typed, less what would break a line or turn the text around it backwards. */
function tidyName(name: string): string {
  const tidy = name.replace(/[\u202a-\u202e\u2066-\u2069\p{Cs}]/gu, "").replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");
  return [...tidy.trim()].slice(0, MAX_NAME_CHARACTERS).join("") || "?";
}

/** Works out which round and which ship a player means. */
export class Players {
  constructor(
    private readonly store: Store,
    private readonly rounds: Rounds,
    /** Played in a channel that follows no round. */
    private readonly defaultRoundId: string | undefined,
  ) {}

  meet({ platform, userId, displayName, channelId, communityId }: Speaker): Player {
    return {
      account: this.store.accounts.seen(platform, userId, tidyName(displayName)),
      channel: this.store.channels.seen(platform, channelId, communityId),
    };
  }

  /** The channel's round. In a private chat, that is the round in which the player last flew. */
  roundOf({ account, channel }: Player): Round | Refusal {
    const id =
      channel.communityId === undefined
        ? this.store.pilots.shipsOf(account)[0]?.roundId
        : this.store.channels.followed(channel.id);
    return this.rounds.find(id ?? this.defaultRoundId) ?? { refused: "no-round" };
  }

  /** The person's ships in a round. The one that acted last comes first. */
  shipsOf(account: Account, round: Round): Ship[] {
    const { ships } = this.rounds.board(round);
    return this.store.pilots
      .shipsOf(account)
      .flatMap(({ roundId, ship }) => (roundId === round.id ? (ships.find(({ name }) => name === ship) ?? []) : []));
  }

  /** The ship of that name, or else the one that acted last. */
  shipOf(account: Account, round: Round, name: string | undefined): Ship | Refusal {
    const ships = this.shipsOf(account, round);
    const ship = ships.find((own) => name === undefined || own.name === name);
    if (ship) return ship;
    const creating = this.underWay(account.id, round, undefined);
    if (creating) return { refused: "busy", action: creating.action };
    if (name === undefined || ships.length === 0) return { refused: "no-ship" };
    return { refused: "not-your-ship", ship: name, yours: ships.map((own) => own.name) };
  }

  /** What has been sent for a ship and is not in a block yet. With no ship named: the account's new ship. */
  underWay(accountId: number | undefined, round: Round, ship: string | undefined): Intent | undefined {
    return this.store.intents.inState("pending").find((intent) => {
      if (intent.roundId !== round.id) return false;
      return intent.action.type === "create"
        ? ship === undefined && intent.accountId === accountId
        : intent.action.ship === ship;
    });
  }
}
