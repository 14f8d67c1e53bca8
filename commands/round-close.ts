import { proposeJob } from "../src/chat/answers/ask-to-sign.js";
import { type Command, GROUPS, TAKES_A_ROUND } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.round,
  name: "close",
  description: "After the end, or if it was never opened, take back what is left",
  order: 53,
  ...TAKES_A_ROUND,
  run: (context) => proposeJob(context, "close"),
} satisfies Command;
