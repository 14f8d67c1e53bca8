import type { Player } from "../../service/core/player.js";
import type { Game } from "../../service/facades.js";
import { lines, type Text } from "../../text/text.js";
import { ADVENTURE, adventureButton, adventureCard, buttonsAt } from "../../words/adventure.js";
import { type Answer, offer } from "../answer.js";

/** Where the adventure stands, or how to start one, after an optional first line. */
export function adventureAnswer(game: Game, player: Player, isShared: boolean, lead?: Text): Answer {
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
