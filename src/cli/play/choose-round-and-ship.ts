// Which round and which ship a command means.

import { shipNamed } from "../../chat/answers/ship-command-helpers.js";
import { AsteriaError } from "../../client/core/error.js";
import type { RoundAnswer, RoundSummary, Ship } from "../../schemas/round-answers.js";
import { table } from "../shared/text-table.js";
import type { Session } from "./command-session.js";
import { printableLine } from "./terminal.js";

type Filter = (round: RoundSummary, nowMs: number) => boolean;

export const inPlay: Filter = ({ endMs }, nowMs) => endMs === null || nowMs < endMs;
export const canBeJoined: Filter = (round, nowMs) => round.entry === "open" && inPlay(round, nowMs);
export const takesRegistrations: Filter = ({ entry, startMs }, nowMs) => entry === "tournament" && nowMs < startMs;

function theOnly(rounds: readonly RoundSummary[], question: string): string {
  const [first, second] = rounds;
  if (first && !second) return first.id;
  const rows = rounds.map(({ id, name }) => [`--round ${id}`, printableLine(name)]);
  const message = `${question}\n${table(rows, "  ")}`;
  throw new AsteriaError("which-round", message, { details: { rounds: rounds.map(({ id }) => id) } });
}

/**
 * Matches ids before names. A round that is not open yet is not listed, so text that matches nothing is used as an id.
 */
function named(rounds: readonly RoundSummary[], typed: string): string {
  const id = typed.replace(/^#/, "");
  const alike = rounds.filter(({ name }) => name.toLowerCase() === typed.toLowerCase());
  if (rounds.some((round) => round.id === id)) return id;
  return alike.length === 0 ? id.toLowerCase() : theOnly(alike, "Several rounds have that name. Which?");
}

/**
 * The id of the named round. With no name, it tries the filters in order, and the first that matches must match one
 * round.
 */
export async function chooseRound(session: Session, ...filters: Filter[]): Promise<string> {
  const [{ rounds }, { now }] = await Promise.all([session.client.rounds(), session.status()]);
  if (session.wantedRound !== undefined) return named(rounds, session.wantedRound);
  const fitting = filters.map((fits) => rounds.filter((round) => fits(round, now))).find((some) => some.length > 0);
  if (fitting) return theOnly(fitting, "Several rounds would do. Which?");
  throw new AsteriaError("no-round", "This bot has no round for that just now. See: asteria-bot round list");
}

/** The round with your ship, or else the one in play. A ship that is named needs no login. */
export async function roundOfShip(session: Session): Promise<string> {
  const name = shipNamed(session.args.text("ship"));
  const asksWho = session.wantedRound === undefined && (name === undefined || session.hasCredentials);
  const own = asksWho ? (await session.me()).rounds : [];
  const isOwn = ({ id }: RoundSummary): boolean =>
    own.some((round) => round.id === id && round.ships.some((ship) => name === undefined || ship.name === name));
  const isOwnInPlay: Filter = (round, nowMs) => isOwn(round) && inPlay(round, nowMs);
  return chooseRound(session, isOwnInPlay, isOwn, inPlay, () => true);
}

/**
 * Nothing if you have no ship there. With several, one must be named, since quitting the wrong one cannot be undone.
 */
export async function findShip(session: Session, round: RoundAnswer): Promise<Ship | undefined> {
  const name = shipNamed(session.args.text("ship"));
  if (name !== undefined) {
    const ship = round.ships.find((one) => one.name === name);
    if (ship) return ship;
    throw new AsteriaError("no-ship", `There is no ${name} in ${printableLine(round.name)}.`);
  }
  const ships = (await session.me()).rounds.find(({ id }) => id === round.id)?.ships ?? [];
  if (ships.length <= 1) return ships[0];
  const names = ships.map((ship) => ship.name);
  const message = `You have several ships there. Which?\n${names.map((one) => `  --ship ${one}`).join("\n")}`;
  throw new AsteriaError("which-ship", message, { details: { ships: names } });
}

export async function chooseShip(session: Session): Promise<{ round: RoundAnswer; ship: Ship }> {
  const round = await session.client.round(await roundOfShip(session));
  const ship = await findShip(session, round);
  if (ship) return { round, ship };
  const join = round.entry === "open" ? "ship create" : "tournament register";
  throw new AsteriaError("no-ship", `You have no ship in ${printableLine(round.name)}. To join: asteria-bot ${join}`);
}
