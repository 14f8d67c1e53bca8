import { shipMeant } from "../src/chat/answers/cockpit.js";
import { SHIP_OPTIONS, shipNamed } from "../src/chat/answers/piloting.js";
import { type Command, GROUPS } from "../src/chat/command.js";
import { propose } from "../src/chat/signing.js";
import { isRefusal } from "../src/game/refusal.js";

export default {
  group: GROUPS.autopilot,
  name: "off",
  description: "Take back the pilot token, the budget and any prizes, at any time",
  order: 14,
  synonyms: ["reclaim"],
  audience: "private",
  options: SHIP_OPTIONS,
  run({ game, player, args, round: roundOf }) {
    const round = roundOf();
    if (isRefusal(round)) return round;
    const ship = shipMeant(game, player, round, shipNamed(args.text("ship")));
    return isRefusal(ship) ? ship : propose(game, player, round, { type: "disengage", ship });
  },
} satisfies Command;
