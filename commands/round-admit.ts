import { proposeJob } from "../src/chat/answers/moderator-jobs.js";
import { type Command, GROUPS, ROUND_PHRASE } from "../src/chat/command.js";

export default {
  group: GROUPS.round,
  name: "admit",
  description: "Turn a tournament's valid registrations into ships, before its start",
  order: 52,
  audience: "private",
  syntax: "phrases",
  options: [ROUND_PHRASE],
  run: (context) => proposeJob(context, "admit"),
} satisfies Command;
