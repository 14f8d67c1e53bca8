import { offer } from "../src/chat/answer.js";
import type { Command } from "../src/chat/command-definition.js";
import { REMINDER_KINDS } from "../src/service/re-exported-types.js";
import { remindersCard, switchButtons } from "../src/words/reminders.js";

export default {
  name: "reminders",
  description: "Choose what the bot tells you in private",
  order: 32,
  options: [
    {
      name: "which",
      kind: "text",
      choices: [...REMINDER_KINDS, "all"],
      aliases: { mining: "mined", mine: "mined", last: "ending", end: "ending", ship: "", empty: "", call: "" },
      description: "Which reminder to switch. Leave it out to mean all",
    },
    { name: "turn", kind: "text", choices: ["on", "off"], description: "On or off" },
  ],
  example: "ready off",
  run({ game: { reminders }, player: { account }, args }) {
    const which = args.text("which");
    const turn = args.text("turn");
    const kind = REMINDER_KINDS.find((one) => one === which);
    if (turn) reminders.set(account, kind ? [kind] : REMINDER_KINDS, turn === "on");
    const off = reminders.switchedOff(account);
    return { text: remindersCard(off, account.platform), offers: switchButtons(off).map(offer) };
  },
} satisfies Command;
