import { proposeJob } from "../src/chat/answers/ask-to-sign.js";
import { type Command, GROUPS, TAKES_A_ROUND } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.round,
  name: "resume",
  description: "Finish opening a round whose deployment was interrupted",
  order: 56,
  ...TAKES_A_ROUND,
  run: (context) => proposeJob(context, "deploy"),
} satisfies Command;
