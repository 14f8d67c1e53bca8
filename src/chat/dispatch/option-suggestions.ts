// What to offer while an option is being typed. All of it is read from the local view.

import type { Ship } from "../../game/board-types.js";
import { ASTERIA, type Cell, formatCell, MAX_COORDINATE } from "../../game/cell.js";
import { pelletAt, pelletsInReach } from "../../game/reachable-cells.js";
import { isRefusal } from "../../game/refusal.js";
import type { Player } from "../../service/core/player.js";
import type { Round } from "../../service/core/round-views.js";
import type { Game } from "../../service/game-service-interfaces.js";
import { destinationLabel, NOTES, roundLabel, shipLabel, startLabel } from "../../words/option-suggestions.js";
import { shipNamed } from "../answers/ship-command-helpers.js";
import type { Command } from "../command-definition.js";
import { normalise } from "../parse/normalise-text.js";
import type { Suggestion } from "../platform-interface.js";

const MOST_SUGGESTIONS = 25;
/** The nearest so many pellets are matched against what is typed. */
const MOST_PELLETS = 500;

type Typed = Readonly<Record<string, string | undefined>>;

const matches = (typed: string, ...texts: readonly string[]): boolean =>
  texts.some((text) => text.toLowerCase().includes(typed.toLowerCase()));

function coordinate(typed: string | undefined): number | undefined {
  // Adding zero turns a negative zero into zero.
  const value = /^[+-]?\d+$/.test(typed ?? "") ? Number(typed) + 0 : Infinity;
  return Math.abs(value) <= MAX_COORDINATE ? value : undefined;
}

/**
 * One half of each cell that agrees with the other half and with what is typed so far. A number that is typed in full
 * comes first, because a client takes the first suggestion when its user presses Enter.
 */
function halves(axis: "x" | "y", typed: Typed, cells: readonly Cell[], labelOf: (cell: Cell) => string): Suggestion[] {
  const otherAxis = axis === "x" ? "y" : "x";
  const [own, other] = [coordinate(typed[axis]), coordinate(typed[otherAxis])];
  const byValue = new Map<number, Cell>();
  if (own !== undefined && other !== undefined)
    byValue.set(own, axis === "x" ? { x: own, y: other } : { x: other, y: own });
  for (const cell of cells) {
    const agrees =
      (other === undefined || cell[otherAxis] === other) && String(cell[axis]).startsWith(typed[axis] ?? "");
    if (agrees && !byValue.has(cell[axis])) byValue.set(cell[axis], cell);
  }
  const values = new Set([...(own === undefined ? [] : [own]), ...byValue.keys()]);
  return [...values].slice(0, MOST_SUGGESTIONS).map((value) => {
    const cell = byValue.get(value);
    return { value, label: cell ? `${value} · ${labelOf(cell)}` : String(value) };
  });
}

function destinations(game: Game, round: Round, ship: Ship | undefined, axis: "x" | "y", typed: Typed): Suggestion[] {
  const { rules } = round.terms;
  const board = game.rounds.board(round);
  const planned = ship && game.routePlanner.route(round, ship);
  const [stop] = planned?.found === "route" ? planned.route.stops : [];
  const leg = stop && stop.steps > 0 ? [stop.cell] : [];
  const pellets = ship ? pelletsInReach(rules, board, ship, MOST_PELLETS).map(({ cell }) => cell) : [];
  return halves(axis, typed, [...leg, ASTERIA, ...pellets], (cell) => {
    const pellet = pelletAt(board, cell);
    const isLeg = leg.map(formatCell).includes(formatCell(cell));
    const notes = [...(isLeg ? [NOTES.nextLeg] : []), ...(pellet ? [NOTES.pellet(pellet)] : [])];
    return destinationLabel(rules, ship, cell, notes);
  });
}

function starts(game: Game, round: Round, axis: "x" | "y", typed: Typed): Suggestion[] {
  const quickest = game.routePlanner.quickestStart(round);
  return halves(axis, typed, quickest ? [quickest] : [], (cell) => {
    const isQuickest = quickest && formatCell(cell) === formatCell(quickest);
    return startLabel(round.terms.rules, cell, isQuickest ? [NOTES.quickestStart] : []);
  });
}

/** The person's and the community's rounds. Other opened rounds, which anyone may watch, show once something is typed. */
function rounds(game: Game, player: Player, command: Command, typed: string): Suggestion[] {
  const { nowMs } = game.clock;
  const opened = game.rounds.opened();
  const plans = game.moderation
    .plansOf(player.channel)
    .filter(({ phase }) => phase !== "closed" && phase !== "unsigned");
  const usual = game.players.roundOf(player);
  const ids = new Set([
    ...(isRefusal(usual) ? [] : [usual.id]),
    ...game.players.roundsOf(player, nowMs).map(({ id }) => id),
    ...plans.map(({ plan }) => plan.roundId),
    ...game.players.followedBy(player.channel).map(({ id }) => id),
    ...(typed === "" ? [] : opened.map(({ id }) => id).reverse()),
  ]);
  const byId = new Map(opened.map((round) => [round.id, round]));
  return [...ids].flatMap((id): Suggestion[] => {
    const round = byId.get(id);
    const unopened = command.group?.forModerators ? plans.find(({ plan }) => plan.roundId === id)?.plan : undefined;
    const name = round?.manifest.name ?? unopened?.name;
    if (name === undefined || !matches(typed, name, `#${id}`)) return [];
    return [{ label: roundLabel(name, id, round?.terms, nowMs), value: round ? `#${id}` : id }];
  });
}

/** For the option `name` of a command, given all its options as far as they are typed. */
export function suggestions(game: Game, player: Player, command: Command, name: string, raw: Typed): Suggestion[] {
  const kind = command.options.find((option) => option.name === name)?.suggests;
  const typed: Typed = Object.fromEntries(Object.entries(raw).map(([key, value]) => [key, normalise(value ?? "")]));
  if (kind === undefined) return [];
  if (kind === "round") return rounds(game, player, command, typed[name] ?? "").slice(0, MOST_SUGGESTIONS);

  const round = game.players.roundOf(player, typed.round ? game.players.wanted(typed.round) : undefined);
  if (isRefusal(round)) return [];
  const ships = game.players.shipsOf(player.account, round);
  if (kind === "ship") {
    return ships
      .filter((ship) => matches(typed[name] ?? "", ship.name))
      .slice(0, MOST_SUGGESTIONS)
      .map((ship) => ({ label: shipLabel(ship), value: ship.name }));
  }
  const axis = name === "x" ? "x" : "y";
  if (kind === "start") return starts(game, round, axis, typed);
  return destinations(game, round, ships.find((ship) => ship.name === shipNamed(typed.ship)) ?? ships[0], axis, typed);
}
