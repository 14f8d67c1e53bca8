import type { RaceAction } from "../../game/action.js";
import type { Ship } from "../../game/board.js";
import { isRefusal } from "../../game/refusal.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Round } from "../../service/core/rounds.js";
import { BUTTONS } from "../../words/buttons.js";
import { shipCard } from "../../words/cards.js";
import type { Answer } from "../answer.js";
import { type Context, type Option, ROUND_OPTION } from "../command.js";
import { autopilotOf, shipMeant } from "./cockpit.js";
import { dated } from "./dated.js";
import { steer } from "./flying.js";
import { choices, nextButtons, withMap } from "./next-actions.js";

const SHIP_OPTION: Option = {
  name: "ship",
  kind: "text",
  required: false,
  namedOnly: true,
  suggests: "ship",
  description: "Which of your ships, if you have several, such as SHIP3",
};

export const SHIP_OPTIONS = [SHIP_OPTION, ROUND_OPTION];

/** `3` and `ship3` mean `SHIP3`. */
export function shipNamed(typed: string | undefined): string | undefined {
  return typed?.replace(/^(?:ship)?\s*#?(\d+)$/i, "SHIP$1");
}

/** The round and the ship that the player means, by `SHIP_OPTIONS` or by leaving them out. */
export function ownShip({ game, player, args, round: roundOf }: Context): { round: Round; ship: Ship } | Refusal {
  const round = roundOf();
  if (isRefusal(round)) return round;
  const ship = game.players.shipOf(player.account, round, shipNamed(args.text(SHIP_OPTION.name)));
  return isRefusal(ship) ? ship : { round, ship };
}

/** The same for a command about autopilot. It gives the ship's name, since a cockpit can outlast its ship. */
export function ownAutopilot({
  game,
  player,
  args,
  round: roundOf,
}: Context): { round: Round; ship: string } | Refusal {
  const round = roundOf();
  if (isRefusal(round)) return round;
  const ship = shipMeant(game, player, round, shipNamed(args.text(SHIP_OPTION.name)));
  return isRefusal(ship) ? ship : { round, ship };
}

/** Has autopilot do an action with the player's own ship, or else drafts it and asks for its signature. */
export async function pilot(
  context: Context,
  actionFor: (ship: Ship, round: Round) => RaceAction,
): Promise<Answer | Refusal> {
  const own = ownShip(context);
  return isRefusal(own) ? own : steer(context, own.round, own.ship, actionFor(own.ship, own.round));
}

/** The ship's card, with its next steps. */
export async function statusAnswer({ game, player }: Context, round: Round, ship: Ship): Promise<Answer> {
  const { tipMs, nowMs } = game.clock;
  const autopilot = autopilotOf(game, player.account, round, ship.name);
  const planned = game.routePlanner.route(round, ship);
  const isOffered = autopilot !== undefined || (planned.found === "route" && !game.autopilotAccess.unavailable(round));
  const card = shipCard({
    round,
    board: game.rounds.board(round),
    ship,
    others: game.players.shipsOf(player.account, round).filter(({ name }) => name !== ship.name),
    underWay: game.players.underWay(player.account.id, round, ship.name)?.action,
    planned,
    autopilot,
    namesRound: game.players.roundsOf(player, nowMs).some(({ id }) => id !== round.id),
    tipMs,
    nowMs,
  });
  return {
    text: dated(game, round, card),
    offers: withMap(game, round, [
      ...nextButtons(game, round, ship),
      ...(isOffered ? [BUTTONS.autopilotOf(ship.name)] : []),
      ...choices(game, player, round, ship),
    ]),
    image: await game.pictures.ofShip(round, ship.name),
  };
}
