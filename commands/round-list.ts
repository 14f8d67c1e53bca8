import { offer } from "../src/chat/answer.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";
import { BUTTONS } from "../src/words/buttons.js";
import { roundList } from "../src/words/rounds.js";

const CLOSED_LISTED = 5;
const IMPORTS_LISTED = 10;
const MOST_BUTTONS = 10;

export default {
  group: GROUPS.round,
  name: "list",
  description: "This community's rounds, and what each needs next",
  order: 57,
  options: [],
  run({ game, player }) {
    const all = game.moderation.plansOf(player.channel);
    const own = [
      ...all.filter(({ phase }) => phase !== "closed"),
      ...all.filter(({ phase }) => phase === "closed").slice(0, CLOSED_LISTED),
    ];
    const buttons = own.flatMap(({ plan: { roundId }, phase }) => [
      ...(phase === "deploying" ? [BUTTONS.resume(roundId)] : []),
      ...(phase === "deploying" || phase === "ended" ? [BUTTONS.close(roundId)] : []),
    ]);
    const imported = game.imports.ofCommunity(player.channel).slice(0, IMPORTS_LISTED);
    return {
      text: roundList(own, imported, game.players.followedBy(player.channel)),
      offers: buttons.slice(0, MOST_BUTTONS).map(offer),
    };
  },
} satisfies Command;
