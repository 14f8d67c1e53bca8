import { offer } from "../src/chat/answer.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";
import { isRefusal } from "../src/game/refusal.js";
import { MAX_MANIFEST_BYTES, MAX_NAME_CHARACTERS } from "../src/service/moderating/round-imports.js";
import { BUTTONS } from "../src/words/buttons.js";
import { explainImport, IMPORTS, imported } from "../src/words/round-imports.js";
import { ROUNDS } from "../src/words/rounds.js";

/** The longest Telegram message. */
const MOST_PASTED_CHARACTERS = 4096;

export default {
  group: GROUPS.round,
  name: "import",
  description: "Play a round that another bot, or TxPipe, deployed",
  order: 58,
  syntax: "pasted",
  options: [
    {
      name: "manifest",
      kind: "text",
      format: { type: "words", mostCharacters: MOST_PASTED_CHARACTERS },
      description: "A share code, a manifest's JSON, or txpipe-mainnet (not tried live)",
    },
    { name: "file", kind: "file", namedOnly: true, description: "A manifest, as a JSON file" },
    {
      name: "name",
      kind: "text",
      namedOnly: true,
      format: { type: "words", mostCharacters: MAX_NAME_CHARACTERS },
      description: "What to call the round on this bot",
    },
  ],
  example: "manifest:asteria1… name:Friday",
  async run({ game, player, args, attachment }) {
    const typed = args.text("manifest");
    if (attachment && typed !== undefined) return { text: IMPORTS.fileAndText };
    const file = await attachment?.read(MAX_MANIFEST_BYTES);
    if (file === "unreachable") return { text: ROUNDS.fileUnreadable };
    if (file === "too-large") return { text: IMPORTS.tooLarge };
    const source = file ?? typed;
    if (source === undefined) return { text: IMPORTS.choices };

    const result = await game.imports.bringIn(player, source, args.text("name"));
    if (isRefusal(result)) return { text: explainImport(result) };
    const offers = result.outcome === "followed" ? [offer(BUTTONS.announce)] : [];
    return { text: imported(result), offers, roundId: result.round.id };
  },
} satisfies Command;
