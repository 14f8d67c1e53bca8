import type { Round } from "../../service/core/rounds.js";
import type { Game } from "../../service/game.js";
import type { Image } from "../message.js";

/**
 * The whole round as an animation, for the bot's own posts: it is never held back by the rate limit on replays. Nothing
 * if no ship has acted.
 */
export async function replayFor(game: Game, round: Round): Promise<Image | undefined> {
  const replay = await game.pictures.replayOf(round, { isUrgent: true });
  return replay && { gif: replay.gif, alt: replay.alt };
}
