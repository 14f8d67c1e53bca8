import type { Action } from "../game/action.js";
import type { Ship } from "../game/board.js";
import { isRefusal } from "../game/refusal.js";
import type { Refusal } from "../service/refusal.js";
import type { Round } from "../service/rounds.js";
import type { Answer } from "./answer.js";
import { type Context, type Option, ROUND_OPTION } from "./command.js";
import { propose } from "./signing.js";

const SHIP_OPTION: Option = {
  name: "ship",
  kind: "text",
  required: false,
  namedOnly: true,
  description: "Which of your ships, if you have several, such as SHIP3",
};

export const SHIP_OPTIONS = [SHIP_OPTION, ROUND_OPTION];

/** The round and the ship that the player means, by `SHIP_OPTIONS` or by leaving them out. */
export function ownShip({ game, player, args, round: roundOf }: Context): { round: Round; ship: Ship } | Refusal {
  const round = roundOf();
  if (isRefusal(round)) return round;
  const name = args.text(SHIP_OPTION.name)?.replace(/^(?:ship)?\s*#?(\d+)$/i, "SHIP$1");
  const ship = game.players.shipOf(player.account, round, name);
  return isRefusal(ship) ? ship : { round, ship };
}

/** Drafts an action for the player's own ship and asks for its signature. */
export async function pilot(
  context: Context,
  actionFor: (ship: Ship, round: Round) => Action,
): Promise<Answer | Refusal> {
  const own = ownShip(context);
  return isRefusal(own) ? own : propose(context.game, context.player, own.round, actionFor(own.ship, own.round));
}
