import { pageOf } from "../../game/paging.js";
import { entriesOf } from "../../game/tournament-admission-rules.js";
import type { CommandButton } from "../../service/core/command-button.js";
import type { Round } from "../../service/core/round-views.js";
import type { Game } from "../../service/game-service-interfaces.js";
import type { Milestone } from "../../service/re-exported-types.js";
import type { Text } from "../../text/formatted-text.js";
import { BUTTONS, joinButton } from "../../words/buttons.js";
import { results } from "../../words/paged-lists.js";
import { closed, countdown, lastCall, opened, reclaimReminder, started } from "../../words/rounds.js";
import { ROWS_PER_PAGE } from "../answers/paging.js";

type MilestonePost = { readonly text: Text; readonly buttons: CommandButton[]; readonly hasPicture: boolean };

function reclaimPost(game: Game, round: Round): { text: Text | undefined; buttons: CommandButton[] } {
  const board = game.rounds.board(round);
  const { ships, registrations = [], cockpits = [] } = board;
  const names = [
    ...[...ships.map(({ name }) => name), ...cockpits.map(({ ship }) => ship)].flatMap(
      (ship) => game.players.pilotName(round, ship) ?? [],
    ),
    ...registrations.flatMap((registration) => game.registrants.accountOf(registration)?.name ?? []),
  ];
  return {
    text: reclaimReminder(board, [...new Set(names)]),
    buttons: [
      ...(ships.length > 0 ? [BUTTONS.reclaim] : []),
      ...(cockpits.length > 0 ? [BUTTONS.reclaimCockpit] : []),
      ...(registrations.length > 0 ? [BUTTONS.unregister] : []),
    ],
  };
}

/** What a round's channels are told at each point of its calendar. The buttons are for anyone. */
export function milestonePost(game: Game, round: Round, milestone: Milestone): MilestonePost {
  const board = game.rounds.board(round);
  const { nowMs } = game.clock;
  switch (milestone) {
    case "opened":
      return { text: opened(round, board, nowMs), buttons: [joinButton(round.terms), BUTTONS.rules], hasPicture: true };
    case "countdown": {
      const text = countdown(round, entriesOf(round.terms, board).length, game.imports.isImported(round), nowMs);
      return { text, buttons: [joinButton(round.terms)], hasPicture: false };
    }
    case "start":
      return { text: started(round, board, nowMs), buttons: [BUTTONS.next, BUTTONS.status], hasPicture: true };
    case "last-call":
      return { text: lastCall(round, board, nowMs), buttons: [BUTTONS.next, BUTTONS.status], hasPicture: false };
    case "results": {
      const { text, buttons } = reclaimPost(game, round);
      const page = pageOf(game.leaderboards.standings(round), 1, ROWS_PER_PAGE);
      return { text: results(round, page, text), buttons: [...buttons, BUTTONS.leaderboard], hasPicture: true };
    }
    case "closed": {
      const { text, buttons } = reclaimPost(game, round);
      return { text: closed(round, text), buttons, hasPicture: false };
    }
  }
}
