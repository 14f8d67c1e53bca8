// The board in words, for screen readers: short sentences, the nearest things first, and no symbols to spell out.

import type { Board, Pellet, Ship } from "../game/board-types.js";
import { ASTERIA, type Cell, distance, formatCell, isOnTheMap, sameCell } from "../game/cell.js";
import { type Rules, range } from "../game/rules.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import type { View } from "./board-captions-and-buttons.js";
import { count } from "./format-amounts-and-names.js";
import { quote } from "./help-and-input-errors.js";

/** With these, the longest description fits one message on every platform. */
const MOST_TOLD = { pellets: 5, prizes: 2, ships: 5 };
const MOST_NAME_CHARACTERS = 24;

export interface BoardTextInput {
  readonly rules: Rules;
  readonly board: Board;
  readonly closeUp: View["closeUp"];
  /** The ship of whoever asked. */
  readonly ownShip: Ship | undefined;
  readonly pilotName: (ship: string) => string | undefined;
}

/** `7 steps away, 5 left and 2 up, at (0, 0)`. Left and up are as on the picture. */
function way(from: Cell, to: Cell): string {
  if (sameCell(from, to)) return "on this cell";
  if (!isOnTheMap(to)) return "far beyond the map";
  const [across, up] = [to.x - from.x, to.y - from.y];
  const [sideways, upright] = [across < 0 ? "left" : "right", up < 0 ? "down" : "up"];
  const steps = count(distance(from, to), "step");
  if (across === 0 || up === 0) return `${steps} ${across === 0 ? upright : sideways}, at ${formatCell(to)}`;
  return `${steps} away, ${Math.abs(across)} ${sideways} and ${Math.abs(up)} ${upright}, at ${formatCell(to)}`;
}

export function boardAsText({ rules, board, closeUp, ownShip, pilotName }: BoardTextInput): Text {
  const centre = closeUp?.centre ?? ASTERIA;
  const centred = board.ships.find(({ name }) => name === closeUp?.ship);
  const reachCells = closeUp?.zoom.reachCells ?? Infinity;
  const isInView = ({ cell }: { cell: Cell }): boolean =>
    Math.max(Math.abs(cell.x - centre.x), Math.abs(cell.y - centre.y)) <= reachCells;
  const nearestFirst = <Thing extends { cell: Cell }>(things: readonly Thing[]): Thing[] =>
    things.toSorted((a, b) => distance(a.cell, centre) - distance(b.cell, centre));

  const called = ({ name }: Ship): Text => {
    const pilot = pilotName(name);
    return pilot ? t`${quote(pilot, MOST_NAME_CHARACTERS)} in ${name}` : t`${name}`;
  };
  const reachOf = (cell: Cell): string =>
    centred && distance(centre, cell) > range(rules, centred.fuel) ? " Out of reach." : "";
  const pelletLine = ({ fuel, prizes, cell }: Pellet): Text =>
    t`${fuel} fuel${prizes.length > 0 ? " and a prize" : ""}, ${way(centre, cell)}.${reachOf(cell)}`;
  const shipLine = (ship: Ship): Text => t`${called(ship)}, with ${ship.fuel} fuel, ${way(centre, ship.cell)}.`;
  const scope = closeUp ? " in view" : "";
  const section = (noun: string, detail: string, total: number, told: readonly Text[]): Text => {
    if (total === 0) return t`No ${noun}${detail}${scope}.`;
    const which = total > told.length ? `. The nearest ${told.length}` : ", nearest first";
    return lines([{ bold: `${count(total, noun)}${detail}${scope}${total === 1 ? "" : which}:` }], ...told);
  };

  const stocked = nearestFirst(board.pellets.filter(({ fuel }) => fuel > 0));
  const pellets = stocked.filter(isInView);
  const prizes = pellets.slice(MOST_TOLD.pellets).filter((pellet) => pellet.prizes.length > 0);
  const ships = nearestFirst(
    board.ships.filter((ship) => ship !== centred && ship.name !== ownShip?.name && isInView(ship)),
  );
  const [beyond] = stocked;
  const shipNoun = centred || ownShip ? "other ship" : "ship";
  return lines(
    centred &&
      t`${called(centred)} has ${centred.fuel} of ${rules.tankFuel} fuel, enough for ${count(range(rules, centred.fuel), "step")}.`,
    closeUp
      ? t`Asteria is ${way(centre, ASTERIA)}.${reachOf(ASTERIA)}`
      : t`Directions are from Asteria, at ${formatCell(ASTERIA)}.`,
    ownShip && ownShip.name !== centred?.name && shipLine(ownShip),
    section("pellet", " with fuel", pellets.length, pellets.slice(0, MOST_TOLD.pellets).map(pelletLine)),
    pellets.length === 0 && beyond && t`The nearest holds ${pelletLine(beyond)}`,
    prizes.length > 0 && section("more prize", "", prizes.length, prizes.slice(0, MOST_TOLD.prizes).map(pelletLine)),
    section(shipNoun, "", ships.length, ships.slice(0, MOST_TOLD.ships).map(shipLine)),
  );
}
