import { adventureAnswer } from "../src/chat/answers/adventure.js";
import { offerToSign } from "../src/chat/answers/signing.js";
import type { Command } from "../src/chat/command.js";
import { ADVENTURE_ACTIONS } from "../src/game/adventure.js";
import { isRefusal } from "../src/game/refusal.js";
import { ADVENTURE } from "../src/words/adventure.js";

export default {
  name: "adventure",
  description: "The first flight: learn to sign, with no entry fee",
  order: 19,
  audience: "private",
  options: [
    {
      name: "step",
      kind: "text",
      required: false,
      choices: ADVENTURE_ACTIONS,
      aliases: { begin: "start", back: "left", open: "chest", quit: "leave", stop: "leave", the: "", hop: "", go: "" },
      description: "What to do. Leave it out to see the track",
    },
    {
      name: "mode",
      kind: "text",
      required: false,
      choices: ["solo", "together"],
      description: "Your own flight, or the channel's, which anybody may move",
    },
  ],
  example: "start",
  synonyms: ["tutorial", "learn"],
  run({ game, player, args }) {
    const { adventures } = game;
    const [step, mode] = [ADVENTURE_ACTIONS.find((one) => one === args.text("step")), args.text("mode")];
    const meansChannels =
      step !== "start" && !adventures.find(player, false) && adventures.find(player, true) !== undefined;
    const isShared = mode === undefined ? meansChannels : mode === "together";
    if (isShared && player.channel.communityId === undefined && (step === "start" || !adventures.find(player, true)))
      return adventureAnswer(game, player, false, ADVENTURE.communityOnly);
    if (!step) return adventureAnswer(game, player, isShared);

    const intent = adventures.draft(player, step, isShared);
    if (!isRefusal(intent)) return offerToSign(game, player.account, { kind: "intent", id: intent.id });
    return intent.refused === "adventure" ? adventureAnswer(game, player, isShared, ADVENTURE.why(intent)) : intent;
  },
} satisfies Command;
