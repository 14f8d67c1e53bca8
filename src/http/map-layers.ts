import { LRUCache } from "lru-cache";
import type { Board, GameEvent, Pellet } from "../game/board-types.js";
import { sameCell } from "../game/cell.js";
import type { Round } from "../service/core/round-views.js";
import type { GameView } from "../service/game-service-interfaces.js";
import type { MapPellet, MapShip, PelletLayer, ShipLayer } from "../web/map-protocol.js";
import { tokenName } from "../words/format-amounts-and-names.js";
import { SharedBody } from "./server/compressed-body.js";

const KEPT_ROUNDS = 64;
const MOST_PRIZES_NAMED = 8;
/** How far back the first viewer's trails reach: 12 hours of Cardano's blocks. */
const TRAIL_BLOCKS = 2160;
/** Read again each time, since a rollback may put a move into an earlier block. */
const OVERLAP_BLOCKS = 10;

/** A round's transactions from a block height on, newest first, out of the local view. */
export type MoveHistory = (
  roundId: string,
  fromHeight: number,
) => readonly { readonly height: number; readonly events: readonly GameEvent[] }[];

type Move = Extract<GameEvent, { type: "move" }>;

export interface Layers {
  readonly ships: SharedBody;
  readonly pellets: SharedBody;
}

interface CachedLayers extends Layers {
  readonly board: Board;
  /** Each ship's last move, and the height of the newest transaction that was looked at. */
  readonly moves: ReadonlyMap<string, Move>;
  readonly readHeight: number;
}

function pelletOf({ cell, fuel, prizes }: Pellet): MapPellet {
  const named = prizes
    .slice(0, MOST_PRIZES_NAMED)
    .map(({ unit, amount }) => ({ name: tokenName(unit), amount: String(amount) }));
  return {
    ...cell,
    fuel,
    ...(named.length > 0 && { prizes: named }),
    ...(prizes.length > named.length && { morePrizes: prizes.length - named.length }),
  };
}

/** A pellet's id changes whenever it is gathered from. */
function samePellets(one: readonly Pellet[], other: readonly Pellet[]): boolean {
  return one.length === other.length && one.every(({ id }, index) => id === other[index]?.id);
}

/** What lies on each round's map. It is written again only when the board has changed and somebody asks for it. */
export class MapLayers {
  readonly #kept = new LRUCache<string, CachedLayers>({ max: KEPT_ROUNDS });

  constructor(
    private readonly game: GameView,
    private readonly history: MoveHistory,
  ) {}

  of(round: Round): Layers {
    const board = this.game.rounds.board(round);
    const kept = this.#kept.get(round.id);
    const drawn = kept?.board === board ? kept : this.#draw(round, board, kept);
    this.#kept.set(round.id, drawn);
    return drawn;
  }

  #draw(round: Round, board: Board, before: CachedLayers | undefined): CachedLayers {
    const tipHeight = this.game.clock.tip.height;
    const lastHeight = Math.min(before?.readHeight ?? 0, tipHeight);
    const txs = this.history(round.id, Math.max(lastHeight - OVERLAP_BLOCKS, tipHeight - TRAIL_BLOCKS));
    const known = new Map(before?.moves);
    for (const event of txs.toReversed().flatMap(({ events }) => events)) {
      if (event.type === "move") known.set(event.ship, event);
    }
    const moves = new Map(
      board.ships.flatMap(({ name, cell, readyAtMs }) => {
        const move = known.get(name);
        // One that was rolled back no longer matches its ship.
        return move?.readyAtMs === readyAtMs && sameCell(move.cell, cell) ? [[name, move]] : [];
      }),
    );
    return {
      board,
      moves,
      readHeight: txs[0]?.height ?? lastHeight,
      ships: new SharedBody(this.#shipsOf(round, board, moves)),
      pellets:
        before && samePellets(before.board.pellets, board.pellets)
          ? before.pellets
          : new SharedBody({ pellets: board.pellets.map(pelletOf) } satisfies PelletLayer),
    };
  }

  #shipsOf(round: Round, board: Board, moves: ReadonlyMap<string, Move>): ShipLayer {
    const standings = this.game.leaderboards.standings(round);
    const byName = new Map(board.ships.map((ship) => [ship.name, ship]));
    // Field by field, because a placing also holds its pilot's chat name.
    return {
      wins: standings.flatMap((placing) =>
        "minedLovelace" in placing ? { name: placing.ship, minedLovelace: String(placing.minedLovelace) } : [],
      ),
      ships: standings.flatMap((placing): MapShip | [] => {
        const ship = "steps" in placing && byName.get(placing.ship);
        if (!ship) return [];
        const { name, cell, fuel, readyAtMs } = ship;
        return { name, ...cell, fuel, readyAtMs, from: moves.get(name)?.from };
      }),
    };
  }
}
