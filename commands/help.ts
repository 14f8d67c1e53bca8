import { offerAnyone } from "../src/chat/answer.js";
import type { Command } from "../src/chat/command-definition.js";
import { ADVENTURE } from "../src/words/adventure.js";
import { BUTTONS } from "../src/words/buttons.js";
import { help } from "../src/words/help-and-input-errors.js";

export default {
  name: "help",
  description: "How to play, and every command",
  order: 90,
  synonyms: ["start"],
  options: [{ name: "topic", kind: "text", description: "A command, such as ship" }],
  example: "ship",
  run({ game, args, usages }) {
    const topic = args.text("topic")?.toLowerCase().replace("/", "");
    const matching = usages.filter(({ path }) => topic !== undefined && ` ${path} `.includes(` ${topic} `));
    return {
      text: help(
        matching.length > 0 ? matching : usages.filter(({ forModerators }) => !forModerators),
        game.practice !== undefined,
        matching.length === 0,
      ),
      offers: [BUTTONS.create, BUTTONS.status, BUTTONS.board, BUTTONS.rules, ADVENTURE.show].map(offerAnyone),
    };
  },
} satisfies Command;
