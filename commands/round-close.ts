import { proposeJob } from "../src/chat/answers/signing.js";
import { type Command, GROUPS, ROUND_PHRASE } from "../src/chat/command.js";

export default {
  group: GROUPS.round,
  name: "close",
  description: "After the end, or if it was never opened, take back what is left",
  order: 53,
  syntax: "phrases",
  options: [ROUND_PHRASE],
  run: (context) => proposeJob(context, "close"),
} satisfies Command;
