import { offer } from "../src/chat/answer.js";
import { shipMeant } from "../src/chat/answers/cockpit.js";
import { waysOn } from "../src/chat/answers/next-steps.js";
import { SHIP_OPTIONS, shipNamed } from "../src/chat/answers/piloting.js";
import { type Command, GROUPS } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";
import { AUTOPILOT } from "../src/words/autopilot.js";
import { lines } from "../src/words/text.js";

export default {
  group: GROUPS.autopilot,
  name: "stop",
  description: "Call off the flight, and keep autopilot on",
  order: 13,
  synonyms: ["cancel", "pause"],
  audience: "private",
  options: SHIP_OPTIONS,
  run({ game, player, args, round: roundOf }) {
    const round = roundOf();
    if (isRefusal(round)) return round;
    const ship = shipMeant(game, player, round, shipNamed(args.text("ship")));
    if (isRefusal(ship)) return ship;
    const wasFlying = game.flights.cancel(player.account, round, ship);
    const underWay = game.players.underWay(undefined, round, ship);
    return {
      text: lines(
        wasFlying ? AUTOPILOT.calledOff(ship) : AUTOPILOT.noFlight(ship),
        underWay && AUTOPILOT.stillLands(underWay.action),
      ),
      offers: waysOn(game, player, round, ship).map(offer),
    };
  },
} satisfies Command;
