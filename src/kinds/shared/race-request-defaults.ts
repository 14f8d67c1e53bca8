// What a client's request for a race action may leave out is chosen as in the chat.

import type { Funds } from "../../chain/build/tx-plan.js";
import { cockpitOf } from "../../game/autopilot-limits-and-legs.js";
import type { Ship } from "../../game/board-types.js";
import type { Cell } from "../../game/cell.js";
import { isRefusal } from "../../game/refusal.js";
import type { Services } from "../../service/construct-services.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Round } from "../../service/core/round-views.js";
import type { Account } from "../../store/accounts.js";

/** A request, with its round found. */
export interface RaceRequester {
  readonly account: Account;
  readonly round: Round;
  readonly funds: Funds | undefined;
  readonly namedKeys: readonly string[];
}

/** JSON has a negative zero, and the grid does not. */
export const cellAt = (x: number, y: number): Cell => ({ x: x + 0, y: y + 0 });

export function startCellOf(
  { routePlanner, random }: Pick<Services, "routePlanner" | "random">,
  round: Round,
  { x, y }: { x?: number | undefined; y?: number | undefined },
): Cell {
  return x === undefined || y === undefined ? routePlanner.pickStart(round, random) : cellAt(x, y);
}

/**
 * Makes the action for the ship that the request means. Any ship may be named, since only its pilot token can sign for
 * it. With none named, a ship whose token is in the given funds comes first. A draft has no funds, so it goes by where
 * each token was last seen.
 */
export function withShip<A>(
  { rounds, players }: Pick<Services, "rounds" | "players">,
  { account, round, funds, namedKeys }: RaceRequester,
  name: string | undefined,
  actionFor: (ship: Ship) => A,
): A | Refusal {
  const board = rounds.board(round);
  if (name !== undefined) {
    const named = board.ships.find((ship) => ship.name === name);
    return named ? actionFor(named) : { refused: "no-such-ship", ship: name };
  }
  const units = new Set(funds?.utxos.flatMap(({ value }) => [...value.keys()]));
  const isHeld = (ship: Ship): boolean =>
    units.has(round.layout.pilotUnit(ship.name)) || namedKeys.includes(cockpitOf(board, ship.name)?.owner.key ?? "");
  const listed = players.shipsWith(account, namedKeys, round);
  const held = funds ? [...listed, ...board.ships].find(isHeld) : listed[0];
  const ship = held ?? players.shipOf(account, round, undefined);
  return isRefusal(ship) ? ship : actionFor(ship);
}
