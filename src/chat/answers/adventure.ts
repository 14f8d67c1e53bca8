import { isRefusal } from "../../game/refusal.js";
import type { Game } from "../../service/game.js";
import type { Player } from "../../service/people/players.js";
import type { Notice } from "../../service/stored-types.js";
import { lines, type Text } from "../../text/text.js";
import {
  ADVENTURE,
  adventureButton,
  adventureCard,
  adventurePost,
  adventureUndone,
  buttonsAt,
} from "../../words/adventure.js";
import { BUTTONS, joinButton } from "../../words/buttons.js";
import { type Answer, offer, offerAnyone, toMessage } from "../answer.js";
import type { Message } from "../message.js";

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

function onToTheRound(game: Game, player: Player, text: Text): Answer {
  const round = game.players.roundOf(player);
  if (isRefusal(round) || game.clock.nowMs >= round.terms.endMs) return { text: lines(text, ADVENTURE.noRound) };
  return {
    text: lines(text, ADVENTURE.nextRound(round.manifest.name)),
    offers: [joinButton(round.terms), BUTTONS.rules].map(offerAnyone),
    roundId: round.id,
  };
}

export function strideMessage(
  game: Game,
  { intentId, isUndone }: Extract<Notice, { type: "stride" }>,
): Message | undefined {
  const intent = game.drafts.find(intentId);
  if (intent?.action.type !== "adventure") return undefined;
  const { action } = intent;
  const player = game.drafts.playerOf(intent);
  const { id, name } = player.account;
  if (isUndone) return { text: adventureUndone(action, name), buttons: [] };
  const position = game.adventures.trackAfter(intent)?.position;
  const text = adventurePost(action, name, position);
  if (position === undefined) return toMessage(game, id, onToTheRound(game, player, text));
  const steps = buttonsAt(position, action.isShared);
  // Whoever reads of another's solo flight can start their own.
  const offers = action.isShared ? steps.map(offerAnyone) : [...steps.map(offer), offerAnyone(ADVENTURE.own)];
  return toMessage(game, id, { text, offers });
}
