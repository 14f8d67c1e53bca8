import { proposeJob } from "../src/chat/answers/moderator-jobs.js";
import { type Command, GROUPS, ROUND_PHRASE } from "../src/chat/command.js";

export default {
  group: GROUPS.round,
  name: "resume",
  description: "Finish opening a round whose deployment was interrupted",
  order: 56,
  audience: "private",
  syntax: "phrases",
  options: [ROUND_PHRASE],
  run: (context) => proposeJob(context, "deploy"),
} satisfies Command;
