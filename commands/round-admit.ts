import { proposeJob } from "../src/chat/answers/ask-to-sign.js";
import { type Command, GROUPS, TAKES_A_ROUND } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.round,
  name: "admit",
  description: "Turn a tournament's valid registrations into ships, before its start",
  order: 52,
  ...TAKES_A_ROUND,
  run: (context) => proposeJob(context, "admit"),
} satisfies Command;
