import { ownAutopilot, SHIP_OPTIONS } from "../src/chat/answers/piloting.js";
import { propose } from "../src/chat/answers/signing.js";
import { type Command, GROUPS } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";

export default {
  group: GROUPS.autopilot,
  name: "off",
  description: "Take back the pilot token, the budget and any prizes, at any time",
  order: 14,
  synonyms: ["reclaim"],
  audience: "private",
  options: SHIP_OPTIONS,
  run(context) {
    const own = ownAutopilot(context);
    if (isRefusal(own)) return own;
    return propose(context.game, context.player, own.round, { type: "disengage", ship: own.ship });
  },
} satisfies Command;
