import { proposeJob } from "../src/chat/answers/signing.js";
import { type Command, GROUPS, ROUND_PHRASE } from "../src/chat/command.js";

export default {
  group: GROUPS.round,
  name: "resume",
  description: "Finish opening a round whose deployment was interrupted",
  order: 56,
  syntax: "phrases",
  options: [ROUND_PHRASE],
  run: (context) => proposeJob(context, "deploy"),
} satisfies Command;
