import { offer } from "../src/chat/answer.js";
import { type Command, GROUPS, inRound, ROUND_PHRASE } from "../src/chat/command-definition.js";
import { IMPORTS } from "../src/words/round-imports.js";

export default {
  group: GROUPS.round,
  name: "export",
  description: "Get a code with which another bot's community can play this round",
  order: 59,
  syntax: "phrases",
  options: [
    ROUND_PHRASE,
    {
      name: "as",
      kind: "text",
      namedOnly: true,
      choices: ["code", "json"],
      description: "A one-line share code, or the manifest's JSON",
    },
  ],
  run: inRound(({ game, args, round }) => {
    const { code, json, url } = game.imports.exportOf(round);
    const download = { label: IMPORTS.download, url };
    return code === undefined || args.text("as") === "json"
      ? { text: IMPORTS.asJson(round, json), offers: [download] }
      : { text: IMPORTS.asCode(round, code), offers: [download, offer(IMPORTS.showJson)] };
  }),
} satisfies Command;
