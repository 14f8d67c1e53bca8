import { proposeChore } from "../src/chat/answers/chores.js";
import { type Command, GROUPS, ROUND_PHRASE } from "../src/chat/command.js";

export default {
  group: GROUPS.round,
  name: "close",
  description: "After the end, or if it was never opened, take back what is left",
  order: 53,
  audience: "private",
  syntax: "phrases",
  options: [ROUND_PHRASE],
  run: (context) => proposeChore(context, "close"),
} satisfies Command;
