import { isRefusal } from "../../game/refusal.js";
import type { RaceAction } from "../../schemas/race-actions.js";
import { BUTTONS } from "../../words/buttons.js";
import { shipCard } from "../../words/ship-status.js";
import { type Answer, withAgeWarning } from "../answer.js";
import {
  type CommandHandler,
  type ContextInRound,
  inRound,
  type Option,
  ROUND_OPTION,
  type ShipContext,
} from "../command-definition.js";
import { autopilotOf, shipMeant } from "./autopilot-status.js";
import { flyOrAskToSign } from "./fly-or-ask-to-sign.js";
import { choices, nextButtons, withMap } from "./next-action-buttons.js";

const SHIP_OPTION: Option = {
  name: "ship",
  kind: "text",
  namedOnly: true,
  suggests: "ship",
  description: "Which of your ships, if you have several, such as SHIP3",
};

export const SHIP_OPTIONS = [SHIP_OPTION, ROUND_OPTION];

/** `3` and `ship3` mean `SHIP3`. */
export function shipNamed(typed: string | undefined): string | undefined {
  return typed?.replace(/^(?:ship)?\s*#?(\d+)$/i, "SHIP$1");
}

/** For a command about the player's ship: the one that `SHIP_OPTIONS` name, or else their usual one. */
export function withOwnShip(handler: CommandHandler<ShipContext>): CommandHandler {
  return inRound((context) => {
    const { game, player, args, round } = context;
    const ship = game.players.shipOf(player.account, round, shipNamed(args.text("ship")));
    return isRefusal(ship) ? ship : handler({ ...context, ship });
  });
}

/** The same for a command about autopilot. It gives only the ship's name, since a cockpit can outlast its ship. */
export function withAutopilotShip(handler: CommandHandler<ContextInRound & { ship: string }>): CommandHandler {
  return inRound((context) => {
    const { game, player, args, round } = context;
    const ship = shipMeant(game, player, round, shipNamed(args.text("ship")));
    return isRefusal(ship) ? ship : handler({ ...context, ship });
  });
}

/** For a command that is one action of the player's ship. Autopilot sends it, or else the player is asked to sign. */
export function shipAction(actionFor: (context: ShipContext) => RaceAction): CommandHandler {
  return withOwnShip((context) => flyOrAskToSign(context, actionFor(context)));
}

/** The ship's card, with buttons for its next actions. */
export async function shipStatusAnswer({ game, player, round, ship }: ShipContext): Promise<Answer> {
  const { tipMs, nowMs } = game.clock;
  const autopilot = autopilotOf(game, player.account, round, ship.name);
  const planned = game.routePlanner.route(round, ship);
  const isOffered = autopilot !== undefined || (planned.found === "route" && !game.autopilotAccess.unavailable(round));
  const card = shipCard({
    round,
    board: game.rounds.board(round),
    ship,
    others: game.players.shipsOf(player.account, round).filter(({ name }) => name !== ship.name),
    underWay: game.players.underWay(player.account.id, round, ship.name),
    planned,
    autopilot,
    namesRound: game.players.roundsOf(player, nowMs).some(({ id }) => id !== round.id),
    tipMs,
    nowMs,
  });
  return {
    text: withAgeWarning(game, round, card),
    offers: withMap(game, round, [
      ...nextButtons(game, round, ship),
      ...(isOffered ? [BUTTONS.autopilotOf(ship.name)] : []),
      ...choices(game, player, round, ship),
    ]),
    image: await game.pictures.ofShip(round, ship.name),
  };
}
