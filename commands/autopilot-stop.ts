import { offer } from "../src/chat/answer.js";
import { nextButtonsForPlayer } from "../src/chat/answers/next-action-buttons.js";
import { SHIP_OPTIONS, withAutopilotShip } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";
import { lines } from "../src/text/formatted-text.js";
import { AUTOPILOT } from "../src/words/autopilot-status.js";

export default {
  group: GROUPS.autopilot,
  name: "stop",
  description: "Call off the flight, and keep autopilot on",
  order: 13,
  synonyms: ["cancel", "pause"],
  options: SHIP_OPTIONS,
  run: withAutopilotShip(({ game, player, round, ship }) => {
    const wasFlying = game.autopilot.cancel(player.account, round, ship);
    const underWay = game.players.underWay(undefined, round, ship);
    return {
      text: lines(
        wasFlying ? AUTOPILOT.calledOff(ship) : AUTOPILOT.noActiveRoute(ship),
        underWay && AUTOPILOT.stillLands(underWay),
      ),
      offers: nextButtonsForPlayer(game, player, round, ship).map(offer),
    };
  }),
} satisfies Command;
