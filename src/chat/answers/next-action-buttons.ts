// Buttons for what to do next, so that nobody has to type.

import type { Ship } from "../../game/board-types.js";
import { ASTERIA, type Cell, sameCell } from "../../game/cell.js";
import { mostToGather, pelletsInReach } from "../../game/reachable-cells.js";
import type { CommandButton } from "../../service/core/command-button.js";
import type { Player } from "../../service/core/player.js";
import type { Round } from "../../service/core/round-views.js";
import type { Game } from "../../service/game-service-interfaces.js";
import { BUTTONS, joinButton } from "../../words/buttons.js";
import { type Offer, offer, offerMap } from "../answer.js";

const PELLET_BUTTONS = 2;
const OTHER_SHIP_BUTTONS = 3;
const OTHER_ROUND_BUTTONS = 3;
/** With more buttons than this, a link to the map is left out. */
const MOST_BEFORE_THE_MAP = 6;

/** Records the round and the ship's cell and fuel in a button, so that a press can tell if it is out of date. */
function withShipState(round: Round, { cell, fuel }: Ship, button: CommandButton, goal?: Cell): CommandButton {
  const premise = button.premise && { ...button.premise, stood: { cell, fuel }, goal };
  return { ...button, roundId: round.id, premise };
}

/** What to sign next on the best route to the goal. Nothing if no route is known, or the ship is at a chosen goal. */
export function nextLeg(game: Game, round: Round, ship: Ship, goal: Cell = ASTERIA): CommandButton | undefined {
  const planned = game.routePlanner.route(round, ship, goal);
  if (planned.found !== "route") return undefined;
  const [stop] = planned.route.stops;
  if (!stop) return sameCell(goal, ASTERIA) ? withShipState(round, ship, BUTTONS.mine(ship.name)) : undefined;
  const { cell, gatherFuel } = stop;
  const takesAll = gatherFuel === mostToGather(round.terms.rules, game.rounds.board(round), ship);
  const button =
    stop.steps > 0 ? BUTTONS.flyTo(ship.name, cell) : BUTTONS.gather(ship.name, takesAll ? undefined : gatherFuel);
  const pellet = gatherFuel > 0 ? { cell, fuel: gatherFuel } : undefined;
  return withShipState(round, ship, { ...button, premise: { ship: ship.name, pellet } }, goal);
}

/** At most five buttons for a ship, the best first: its route's next leg, a gather, the route and nearby pellets. */
export function nextButtons(game: Game, round: Round, ship: Ship): CommandButton[] {
  const { rules, endMs } = round.terms;
  const board = game.rounds.board(round);
  const own = (buttons: readonly CommandButton[]): CommandButton[] =>
    buttons.map((button) => withShipState(round, ship, button));
  // Any other action would replace the active route.
  if (game.autopilot.of(round, ship)) return own([BUTTONS.refresh(ship.name), BUTTONS.stop(ship.name)]);
  if (game.players.underWay(undefined, round, ship.name)) return own([BUTTONS.refresh(ship.name)]);
  if (game.clock.nowMs >= endMs) return own([BUTTONS.quit(ship.name), BUTTONS.leaderboard]);

  const leg = nextLeg(game, round, ship);
  if (leg && sameCell(ship.cell, ASTERIA)) return [leg];
  const { found } = game.routePlanner.route(round, ship);
  const gathersNext = leg?.premise?.pellet !== undefined && sameCell(leg.premise.pellet.cell, ship.cell);
  const gather = !gathersNext && mostToGather(rules, board, ship) > 0 ? [BUTTONS.gather(ship.name)] : [];
  const pellets = pelletsInReach(rules, board, ship, PELLET_BUTTONS + 1)
    .map((pellet) => BUTTONS.visit(ship.name, pellet))
    .filter(({ line }) => line !== leg?.line)
    .slice(0, PELLET_BUTTONS);
  const canStartOver = found === "no-route" && !round.terms.tournament;
  const rest = leg
    ? [BUTTONS.route(ship.name)]
    : [BUTTONS.giveUp(ship.name), ...(canStartOver ? [BUTTONS.createAnother] : [])];
  // Where there is no route, the ways to give up come last.
  return leg ? [leg, ...own([...gather, ...rest, ...pellets])] : own([...gather, ...pellets, ...rest]);
}

/** The next leg to a chosen cell, and its route again. If the ship is there or cannot get there, its usual buttons. */
export function buttonsToward(game: Game, round: Round, ship: Ship, goal: Cell): CommandButton[] {
  const isFree = !sameCell(goal, ASTERIA) && !game.players.underWay(undefined, round, ship.name);
  const leg = isFree && nextLeg(game, round, ship, goal);
  return leg ? [leg, withShipState(round, ship, BUTTONS.route(ship.name, goal))] : nextButtons(game, round, ship);
}

/** The items after the current one, wrapping around, so that repeated presses reach all of a long list. */
function following<T>(all: readonly T[], keyOf: (item: T) => string, current: string | undefined, most: number): T[] {
  const sorted = all.toSorted((a, b) => keyOf(a).localeCompare(keyOf(b), "en", { numeric: true }));
  const at = sorted.findIndex((item) => keyOf(item) === current);
  return [...sorted.slice(at + 1), ...sorted.slice(0, Math.max(0, at))].slice(0, most);
}

/** Buttons to the person's other ships in this round, and to their other rounds. */
export function choices(game: Game, player: Player, round: Round | undefined, ship: Ship | undefined): CommandButton[] {
  const ships = round && ship ? game.players.shipsOf(player.account, round) : [];
  const rounds = game.players.roundsOf(player, game.clock.nowMs);
  const isUnique = ({ id, manifest }: Round): boolean =>
    ![...rounds, round].some((other) => other && other.id !== id && other.manifest.name === manifest.name);
  return [
    ...following(ships, ({ name }) => name, ship?.name, OTHER_SHIP_BUTTONS).map(({ name }) => BUTTONS.statusOf(name)),
    ...following(rounds, ({ id }) => id, round?.id, OTHER_ROUND_BUTTONS).map((other) =>
      BUTTONS.statusIn(other.id, isUnique(other) ? other.manifest.name : other.id),
    ),
  ];
}

/** The next buttons for a person who may have no ship. `shipName` is the ship in question, if there is one. */
export function nextButtonsForPlayer(game: Game, player: Player, round: Round, shipName?: string): CommandButton[] {
  const ships = game.players.shipsOf(player.account, round);
  const ship = ships.find(({ name }) => name === shipName) ?? ships[0];
  if (ship) return nextButtons(game, round, ship);

  const { tournament, startMs, endMs } = round.terms;
  const board = game.rounds.board(round);
  const isOpen = board.pot !== undefined && game.clock.nowMs < (tournament ? startMs : endMs);
  const isRegistered = game.registrants.of(player.account, board).length > 0;
  const first = isRegistered ? BUTTONS.unregister : isOpen ? joinButton(round.terms) : BUTTONS.leaderboard;
  return [
    ...[first, BUTTONS.board].map((button) => ({ ...button, roundId: round.id })),
    ...choices(game, player, round, undefined),
  ];
}

/** The buttons, and last a link to the live map if there is room. */
export function withMap(game: Game, round: Round, buttons: readonly CommandButton[]): Offer[] {
  const map = buttons.length <= MOST_BEFORE_THE_MAP ? [offerMap(game, round.id)] : [];
  return [...buttons.map(offer), ...map];
}
