import { ASTERIA } from "../../game/cell.js";
import { changeSince, type Precondition } from "../../game/precondition.js";
import type { Round } from "../../service/core/rounds.js";
import type { Game } from "../../service/game.js";
import type { Player } from "../../service/people/players.js";
import { staleButton } from "../../words/routes.js";
import { type Answer, offer } from "../answer.js";
import { buttonsToward, waysOn } from "../answers/next-actions.js";

/** What has changed since a button was offered, with fresh steps. Nothing if the button still means what it meant. */
export function staleAnswer(game: Game, player: Player, round: Round, premise: Precondition): Answer | undefined {
  const change = changeSince(premise, game.rounds.board(round));
  if (!change) return undefined;
  const standing =
    change.changed === "gone"
      ? game.leaderboards.standings(round).find(({ ship }) => ship === premise.ship)
      : undefined;
  const ship = game.players.shipsOf(player.account, round).find(({ name }) => name === premise.ship);
  const steps = ship ? buttonsToward(game, round, ship, premise.goal ?? ASTERIA) : waysOn(game, player, round);
  return {
    text: staleButton(change, standing && "minedLovelace" in standing ? standing.minedLovelace : undefined),
    offers: steps.map(offer),
    roundId: round.id,
  };
}
