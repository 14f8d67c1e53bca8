import { type Command, GROUPS, ROUND_OPTION } from "../src/chat/command-definition.js";
import { isRefusal } from "../src/game/refusal.js";
import { ROUNDS } from "../src/words/rounds.js";

export default {
  group: GROUPS.round,
  name: "autopilot",
  description: "Decide whether this bot flies ships for their pilots. It binds only this bot",
  order: 57,
  options: [
    { name: "turn", kind: "text", required: true, choices: ["on", "off"], description: "On or off" },
    ROUND_OPTION,
  ],
  example: "turn:off",
  run({ game, player, args, wantedRound, findRound }) {
    const isAllowed = args.text("turn") === "on";
    const name = game.moderation.allowAutopilot(player, wantedRound, isAllowed);
    if (isRefusal(name)) return name;
    // A round that is still being deployed is not the channel's round yet.
    const round = findRound();
    const unavailable =
      isRefusal(round) || round.manifest.name !== name ? undefined : game.autopilotAccess.unavailable(round);
    return { text: ROUNDS.autopilot(name, isAllowed, unavailable) };
  },
} satisfies Command;
