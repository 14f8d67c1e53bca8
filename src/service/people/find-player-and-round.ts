import type { Ship } from "../../game/board-types.js";
import type { RaceAction } from "../../schemas/race-actions.js";
import { isRaceAction } from "../../schemas/race-actions.js";
import type { Account, Handle } from "../../store/accounts.js";
import type { Channel } from "../../store/channels.js";
import type { Store } from "../../store/open-all-tables.js";
import type { Player } from "../core/player.js";
import type { Refusal } from "../core/refusal.js";
import { isCalled, type Round, type Rounds, slugOf } from "../core/round-views.js";
import type { Registrants } from "./registration-owners.js";

export type { Handle };

/** A round as someone typed its name or id, or by the exact id that a button carries. */
export type WantedRound = string | { readonly id: string };

export interface Speaker {
  readonly platform: string;
  readonly userId: string;
  readonly displayName: string;
  readonly channelId: string;
  readonly communityId?: string | undefined;
}

const MAX_NAME_CHARACTERS = 64;

/** A handle's time is brought up to date no more often, since each is a write. */
const HANDLE_REFRESH_MS = 3_600_000;
const MOST_NAMESAKES = 5;

/** Someone's words, less what would break a line or turn the text around them backwards. */
export function oneLine(words: string): string {
  return words
    .replace(/[\u202a-\u202e\u2066-\u2069\p{Cs}]/gu, "")
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ")
    .trim();
}

const tidyName = (name: string): string => [...oneLine(name)].slice(0, MAX_NAME_CHARACTERS).join("") || "?";

/** Works out which round and which ship a player means. */
export class Players {
  constructor(
    private readonly store: Store,
    private readonly rounds: Rounds,
    private readonly registrants: Registrants,
    /** Played in a channel that follows no round. */
    private readonly defaultRoundId: string | undefined,
  ) {}

  meet({ platform, userId, displayName, channelId, communityId }: Speaker): Player {
    return {
      account: this.store.accounts.seen(platform, userId, tidyName(displayName)),
      channel: this.store.channels.seen(platform, channelId, communityId),
    };
  }

  /** The account of someone who speaks or is pointed at. A handle belongs to whoever showed it last. */
  know(
    {
      platform,
      userId,
      displayName,
      handle,
    }: Pick<Speaker, "platform" | "userId" | "displayName"> & { handle?: string },
    nowMs: number,
  ): Account {
    const { accounts } = this.store;
    const account = accounts.seen(platform, userId, tidyName(displayName));
    const [name, known] = [handle?.toLowerCase(), accounts.handleOf(account.id)];
    if (known?.name !== name || (known && nowMs - known.seenMs > HANDLE_REFRESH_MS)) {
      accounts.setHandle(account, name === undefined ? undefined : { name, seenMs: nowMs });
    }
    return account;
  }

  withHandle(platform: string, handle: string): Account | undefined {
    return this.store.accounts.withHandle(platform, handle.toLowerCase());
  }

  handleOf({ id }: Account): Handle | undefined {
    return this.store.accounts.handleOf(id);
  }

  /** For a platform whose user ids are names: the account of exactly that name, or else those that differ in case. */
  called(platform: string, name: string): Account[] {
    const exact = this.store.accounts.find(platform, name);
    return exact ? [exact] : this.store.accounts.withUserIdLike(platform, name, MOST_NAMESAKES);
  }

  /**
   * The round with that id or name, the channel's own before others of the name. With none named it is the channel's
   * latest or, in a private chat, the one in which the player last flew.
   */
  roundOf({ account, channel }: Player, wanted?: WantedRound): Round | Refusal {
    const ids =
      channel.communityId === undefined
        ? this.store.pilots.shipsOf(account).map(({ roundId }) => roundId)
        : this.store.channels.followed(channel.id);
    if (wanted === undefined) return this.rounds.find(ids[0] ?? this.defaultRoundId) ?? { refused: "no-round" };

    if (typeof wanted !== "string") return this.rounds.find(wanted.id) ?? { refused: "no-round" };

    const opened = this.rounds.opened();
    const named = opened.filter(({ manifest }) => isCalled(manifest.name, wanted));
    const round =
      named.findLast(({ id }) => ids.includes(id)) ??
      opened.find(({ id }) => id === wanted) ??
      named.at(-1) ??
      opened.find(({ id }) => id === slugOf(wanted));
    return round ?? { refused: "unknown-round", typed: wanted };
  }

  /** `#id` means the opened round of exactly that id, even where another round has it for a name. */
  wanted(typed: string): WantedRound {
    const round = typed.startsWith("#") ? this.rounds.find(typed.slice(1)) : undefined;
    return round && this.rounds.hasPassed(round, "opened") ? { id: round.id } : typed;
  }

  /**
   * The rounds to choose between: those of the channel that are not over, and those in which the person has a ship.
   * Others may read the answer in a community, so there it is only the community's rounds.
   */
  roundsOf({ account, channel }: Player, nowMs: number): Round[] {
    const { platform, communityId } = channel;
    const local = communityId === undefined ? undefined : this.store.channels.followedIn(platform, communityId);
    const flying = this.store.pilots.shipsOf(account).flatMap(({ roundId, ship }) => {
      const round = local?.includes(roundId) === false ? undefined : this.rounds.find(roundId);
      return round && this.rounds.board(round).ships.some(({ name }) => name === ship) ? [round] : [];
    });
    const live = this.followedBy(channel).filter(
      (round) => nowMs < round.terms.endMs && this.rounds.hasPassed(round, "opened"),
    );
    return [...new Set([...flying, ...live])];
  }

  /** The latest first. */
  followedBy({ id }: Channel): Round[] {
    return this.store.channels.followed(id).map((roundId) => this.rounds.get(roundId));
  }

  pilotName(round: Round, ship: string): string | undefined {
    return this.store.pilots.nameOf(round.id, ship);
  }

  /** The person's ships in a round. The one that acted last comes first. */
  shipsOf(account: Account, round: Round): Ship[] {
    const { ships } = this.rounds.board(round);
    return this.store.pilots
      .shipsOf(account)
      .flatMap(({ roundId, ship }) => (roundId === round.id ? (ships.find(({ name }) => name === ship) ?? []) : []));
  }

  /**
   * The same, and then those whose pilot token was last seen with one of the keys. Anyone can name a key, so this goes by
   * the chain alone, and never by the accounts that have linked it.
   */
  shipsWith(account: Account, keys: readonly string[], round: Round): Ship[] {
    const { ships } = this.rounds.board(round);
    const held = this.store.pilots
      .heldBy(round.id, keys)
      .flatMap((ship) => ships.find(({ name }) => name === ship) ?? []);
    return [...new Set([...this.shipsOf(account, round), ...held])];
  }

  /** The ship of that name, or else the one that acted last. */
  shipOf(account: Account, round: Round, name: string | undefined): Ship | Refusal {
    const ships = this.shipsOf(account, round);
    const ship = ships.find((own) => name === undefined || own.name === name);
    if (ship) return ship;
    const creating = this.underWay(account.id, round, undefined);
    if (creating) return { refused: "busy", action: creating };
    if (name !== undefined && ships.length > 0)
      return { refused: "not-your-ship", ship: name, yours: ships.map((own) => own.name) };
    const { tournament, startMs } = round.terms;
    if (this.registrants.of(account, this.rounds.board(round)).length > 0) return { refused: "not-admitted", startMs };
    const last = this.store.pilots.shipsOf(account).find(({ roundId }) => roundId === round.id);
    const win = last && this.store.view.wins(round.id).find(({ ship }) => ship === last.ship);
    if (win) return { refused: "has-won", winner: win.ship, minedLovelace: win.minedLovelace };
    return { refused: "no-ship", joinBy: tournament ? "register" : "create" };
  }

  /** What has been sent for a ship and is not in a block yet. With no ship named: the account's joining or leaving. */
  underWay(accountId: number | undefined, round: Round, ship: string | undefined): RaceAction | undefined {
    for (const { roundId, action, accountId: senderId } of this.store.intents.pending()) {
      if (roundId !== round.id || !isRaceAction(action)) continue;
      if ("ship" in action ? action.ship === ship : ship === undefined && senderId === accountId) return action;
    }
    return undefined;
  }
}
