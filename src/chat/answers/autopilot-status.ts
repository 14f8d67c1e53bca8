// The status of a ship's autopilot, and the buttons for it.

import { AUTOPILOT_RANGES, cockpitOf } from "../../game/autopilot-limits-and-legs.js";
import { isRefusal } from "../../game/refusal.js";
import type { Player } from "../../service/core/player.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Round } from "../../service/core/round-views.js";
import type { Game } from "../../service/game-service-interfaces.js";
import type { Account } from "../../service/re-exported-types.js";
import { lines, type Text } from "../../text/formatted-text.js";
import { remedies } from "../../words/autopilot-refusals.js";
import { AUTOPILOT, type AutopilotStatus, autopilotCard } from "../../words/autopilot-status.js";
import { BUTTONS } from "../../words/buttons.js";
import { type Answer, type Offer, offer, skipOffers, withAgeWarning } from "../answer.js";
import { choices } from "./next-action-buttons.js";

/** Nothing if the ship has no cockpit. */
export function autopilotOf(game: Game, account: Account, round: Round, name: string): AutopilotStatus | undefined {
  const board = game.rounds.board(round);
  const [cockpit, holdings] = [cockpitOf(board, name), game.autopilotAccess.holdings(round, name)];
  if (!cockpit || !holdings) return undefined;
  const ship = board.ships.find((one) => one.name === name);
  const flying = ship && game.autopilot.of(round, ship);
  const { tipMs, nowMs } = game.clock;
  const readyAtMs = Math.max(ship?.readyAtMs ?? 0, round.terms.startMs);
  return {
    cockpit,
    budgetLovelace: holdings.budgetLovelace,
    whyNotFlown: game.autopilotAccess.whyNotFlown(account, round, name),
    activeRoute: flying && { goal: flying.activeRoute.goal, legsLeft: flying.legsLeft },
    underWay: game.players.underWay(undefined, round, name),
    waitsUntilMs: readyAtMs > tipMs ? readyAtMs : undefined,
    isOver: nowMs >= round.terms.endMs,
    nowMs,
  };
}

/**
 * The ship whose autopilot the person means: the one that they name, or else one that is being flown, one with a
 * cockpit, or any. A cockpit can outlast its ship.
 */
export function shipMeant(game: Game, { account }: Player, round: Round, name: string | undefined): string | Refusal {
  const ships = game.players.shipsOf(account, round);
  const cockpits = game.autopilotAccess.of(account, round).map(({ ship }) => ship);
  const found = [
    ...ships.filter((ship) => game.autopilot.of(round, ship)).map((ship) => ship.name),
    ...ships.map((ship) => ship.name).filter((ship) => cockpits.includes(ship)),
    ...cockpits,
  ].find((ship) => name === undefined || ship === name);
  if (found !== undefined) return found;
  const ship = game.players.shipOf(account, round, name);
  return isRefusal(ship) ? ship : ship.name;
}

/** The nearest budget to offer: no less than the usual one, and no more than the most. */
export function allowedBudget(wantedLovelace: bigint): bigint {
  const { usual, most } = AUTOPILOT_RANGES.budgetLovelace;
  if (wantedLovelace < usual) return usual;
  if (wantedLovelace > most) return most;
  return wantedLovelace;
}

/** The buttons for a route that autopilot is flying. */
export function activeRouteOffers(game: Game, player: Player, status: AutopilotStatus): Offer[] {
  const { cockpit, activeRoute, underWay, waitsUntilMs } = status;
  const statusButton = BUTTONS.autopilotOf(cockpit.ship);
  const skip = waitsUntilMs === undefined || underWay ? [] : skipOffers(game, player, statusButton, waitsUntilMs);
  const isUnsent = (activeRoute?.legsLeft.length ?? 0) > (underWay ? 1 : 0);
  return [...skip, ...(isUnsent ? [offer(BUTTONS.stop(cockpit.ship))] : [])];
}

function autopilotOffers(game: Game, player: Player, status: AutopilotStatus): Offer[] {
  const { cockpit, whyNotFlown, activeRoute, underWay, isOver } = status;
  const { ship } = cockpit;
  const off = BUTTONS.disengage(ship);
  if (isOver) return [BUTTONS.quit(ship), off].map(offer);
  if (whyNotFlown) return [...remedies(whyNotFlown.why, ship), off, BUTTONS.status].map(offer);
  const refresh = { ...BUTTONS.autopilotOf(ship), label: BUTTONS.refresh(ship).label };
  if (activeRoute || underWay)
    return [...activeRouteOffers(game, player, status), offer(refresh), offer(BUTTONS.status)];

  return [
    { ...BUTTONS.route(ship), label: AUTOPILOT.labels.plan },
    BUTTONS.nextOf(ship),
    BUTTONS.topUp(ship, allowedBudget(status.budgetLovelace + AUTOPILOT_RANGES.budgetLovelace.usual)),
    off,
  ].map(offer);
}

/** The ship's autopilot card or, if autopilot is off, an introduction to it. `lead` is the first line. */
export function autopilotAnswer(game: Game, player: Player, round: Round, ship: string, lead?: Text): Answer | Refusal {
  const status = autopilotOf(game, player.account, round, ship);
  if (!status) {
    if (game.clock.nowMs >= round.terms.endMs) return { refused: "autopilot", why: "not-on" };
    const underWay = game.players.underWay(undefined, round, ship);
    if (underWay?.type === "engage") return { refused: "busy", action: underWay };
    const offers = [BUTTONS.engage(ship), BUTTONS.status].map(offer);
    return game.autopilotAccess.unavailable(round) ?? { text: lines(lead, AUTOPILOT.intro), offers };
  }
  const own = game.players.shipsOf(player.account, round).find(({ name }) => name === ship);
  return {
    text: withAgeWarning(game, round, lead, autopilotCard(status)),
    offers: [...autopilotOffers(game, player, status), ...choices(game, player, round, own).map(offer)],
  };
}
