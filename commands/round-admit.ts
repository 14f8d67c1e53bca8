import { proposeJob } from "../src/chat/answers/signing.js";
import { type Command, GROUPS, ROUND_PHRASE } from "../src/chat/command.js";

export default {
  group: GROUPS.round,
  name: "admit",
  description: "Turn a tournament's valid registrations into ships, before its start",
  order: 52,
  syntax: "phrases",
  options: [ROUND_PHRASE],
  run: (context) => proposeJob(context, "admit"),
} satisfies Command;
