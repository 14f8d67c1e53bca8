import { boardOf, readObjects } from "../../chain/game-objects.js";
import { networkNamed, slotAt } from "../../chain/ledger/networks-and-slots.js";
import { isVerified } from "../../chain/manifest.js";
import type { Board, Ship } from "../../game/board-types.js";
import { type Page, pageOf } from "../../game/paging.js";
import { type Standing, standingsOf } from "../../game/standings.js";
import type { Account } from "../../store/accounts.js";
import type { Channel } from "../../store/channels.js";
import type { Intent } from "../../store/intents.js";
import type { Store } from "../../store/open-all-tables.js";
import type { Round, Rounds } from "../core/round-views.js";

export type Placing = Standing & { readonly pilotName: string | undefined };

/** One person's wins. `name` is the ship's if the bot does not know its pilot. */
export interface Total {
  readonly name: string;
  readonly wins: number;
  readonly minedLovelace: bigint;
}

/** A board's standings, with all else that they were worked out from. */
interface Ranked {
  readonly names: ReadonlyMap<string, string>;
  readonly reclaimed: number;
  readonly placings: readonly Placing[];
}

const MOST_HISTORY = 200;

/** Who won what, and what each person did. */
export class Leaderboards {
  readonly #reclaimedOn = new WeakMap<Board, readonly Ship[]>();
  readonly #ranked = new WeakMap<Board, Ranked>();

  constructor(
    private readonly store: Store,
    private readonly rounds: Rounds,
  ) {}

  /** After the end they stay as they were, whoever takes their deposit back. */
  standings(round: Round): readonly Placing[] {
    const [board, names] = [this.rounds.board(round), this.store.pilots.names(round.id)];
    const reclaimed = this.#reclaimed(round);
    const known = this.#ranked.get(board);
    if (known?.names === names && known.reclaimed === reclaimed.length) return known.placings;
    const placings = standingsOf(this.store.view.wins(round.id), [...board.ships, ...reclaimed]).map((standing) => ({
      pilotName: names.get(standing.ship),
      ...standing,
    }));
    this.#ranked.set(board, { names, reclaimed: reclaimed.length, placings });
    return placings;
  }

  /** Over the rounds that the channel's community made or follows, and the given one. By ADA mined, then by wins. */
  allTime({ platform, communityId }: Channel, current: Round | undefined): Total[] {
    const { channels, plans, pilots, accounts, view } = this.store;
    const roundIds = new Set([
      ...(communityId === undefined ? [] : channels.followedIn(platform, communityId)),
      ...(communityId === undefined ? [] : plans.ofCommunity(platform, communityId).map(({ roundId }) => roundId)),
      ...(current ? [current.id] : []),
    ]);
    const totals = new Map<string, Total>();
    for (const roundId of roundIds) {
      for (const { ship, minedLovelace } of view.wins(roundId)) {
        const { accountId, holderKey } = pilots.get(roundId, ship) ?? {};
        const person =
          accountId === undefined
            ? (holderKey ?? `${roundId} ${ship}`)
            : (accounts.get(accountId).wallet?.key ?? String(accountId));
        const before = totals.get(person) ?? {
          name: pilots.nameOf(roundId, ship) ?? `${ship} in ${roundId}`,
          wins: 0,
          minedLovelace: 0n,
        };
        totals.set(person, { ...before, wins: before.wins + 1, minedLovelace: before.minedLovelace + minedLovelace });
      }
    }
    return [...totals.values()].sort((a, b) => Number(b.minedLovelace - a.minedLovelace) || b.wins - a.wins);
  }

  /** The person's latest signed transactions, newest first. */
  history(account: Account, page: number, size: number): Page<Intent> {
    return pageOf(this.store.intents.signedBy(account, MOST_HISTORY), page, size);
  }

  /** The ships that have quit since the end. On our validators, that is all that a ship can still do. */
  #reclaimed(round: Round): readonly Ship[] {
    const { id, manifest, terms, layout } = round;
    if (!isVerified(manifest) || !this.rounds.hasPassed(round, "results")) return [];
    const board = this.rounds.board(round);
    const endSlot = slotAt(networkNamed(manifest.network), terms.endMs);
    const ships =
      this.#reclaimedOn.get(board) ??
      boardOf(readObjects(manifest, this.store.view.spentFrom(id, layout.shipAddress, endSlot))).ships;
    this.#reclaimedOn.set(board, ships);
    return ships;
  }
}
