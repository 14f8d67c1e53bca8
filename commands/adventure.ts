import { type Answer, offer } from "../src/chat/answer.js";
import { proposeAction } from "../src/chat/answers/ask-to-sign.js";
import type { Command } from "../src/chat/command-definition.js";
import { ADVENTURE_ACTIONS } from "../src/game/adventure-rules.js";
import { isRefusal } from "../src/game/refusal.js";
import type { Player } from "../src/service/core/player.js";
import type { Game } from "../src/service/game-service-interfaces.js";
import { lines, type Text } from "../src/text/formatted-text.js";
import { ADVENTURE, adventureButton, adventureCard, buttonsAt } from "../src/words/adventure.js";

/** Where the adventure stands, or how to start one, after an optional first line. */
function adventureAnswer(game: Game, player: Player, isShared: boolean, lead?: Text): Answer {
  const adventure = game.adventures.find(player, isShared);
  if (!adventure) {
    const modes = player.channel.communityId === undefined ? [false] : [false, true];
    return { text: lines(lead, ADVENTURE.intro), offers: modes.map((mode) => offer(adventureButton("start", mode))) };
  }
  const leave = adventure.starter.id === player.account.id ? [adventureButton("leave", isShared)] : [];
  return {
    text: lines(lead, adventureCard(adventure)),
    offers: [...buttonsAt(adventure.track.position, isShared), ...leave].map(offer),
  };
}

export default {
  name: "adventure",
  description: "The first flight: learn to sign, with no entry fee",
  order: 19,
  options: [
    {
      name: "step",
      kind: "text",
      choices: ADVENTURE_ACTIONS,
      aliases: { begin: "start", back: "left", open: "chest", quit: "leave", stop: "leave", the: "", hop: "", go: "" },
      description: "What to do. Leave it out to see the track",
    },
    {
      name: "mode",
      kind: "text",
      choices: ["solo", "together"],
      description: "Your own flight, or the channel's, which anybody may move",
    },
  ],
  example: "start",
  synonyms: ["tutorial", "learn"],
  async run({ game, player, args }) {
    const { adventures } = game;
    const [step, mode] = [ADVENTURE_ACTIONS.find((one) => one === args.text("step")), args.text("mode")];
    const meansChannels =
      step !== "start" && !adventures.find(player, false) && adventures.find(player, true) !== undefined;
    const isShared = mode === undefined ? meansChannels : mode === "together";
    if (isShared && player.channel.communityId === undefined && (step === "start" || !adventures.find(player, true)))
      return adventureAnswer(game, player, false, ADVENTURE.communityOnly);
    if (!step) return adventureAnswer(game, player, isShared);

    const answer = await proposeAction(game, player, adventures.actionFor(player, step, isShared));
    return isRefusal(answer) && answer.refused === "adventure"
      ? adventureAnswer(game, player, isShared, ADVENTURE.why(answer))
      : answer;
  },
} satisfies Command;
