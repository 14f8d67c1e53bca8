import { ASTERIA } from "../../game/cell.js";
import { changeSince, type Premise } from "../../game/premise.js";
import type { Game } from "../../service/game.js";
import type { Player } from "../../service/people/players.js";
import type { Round } from "../../service/rounds.js";
import { staleButton } from "../../words/routes.js";
import { type Answer, offer } from "../answer.js";
import { stepsToward, waysOn } from "../answers/next-steps.js";

/** What has changed since a button was offered, with fresh steps. Nothing if the button still means what it meant. */
export function staleAnswer(game: Game, player: Player, round: Round, premise: Premise): Answer | undefined {
  const change = changeSince(premise, game.rounds.board(round));
  if (!change) return undefined;
  const standing =
    change.changed === "gone" ? game.records.standings(round).find(({ ship }) => ship === premise.ship) : undefined;
  const ship = game.players.shipsOf(player.account, round).find(({ name }) => name === premise.ship);
  const steps = ship ? stepsToward(game, round, ship, premise.goal ?? ASTERIA) : waysOn(game, player, round);
  return {
    text: staleButton(change, standing && "minedLovelace" in standing ? standing.minedLovelace : undefined),
    offers: steps.map(offer),
    roundId: round.id,
  };
}
