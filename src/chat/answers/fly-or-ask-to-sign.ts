// Actions that autopilot sends straight to the chain, with no signature from the pilot.

import { isFlyable } from "../../game/autopilot-limits-and-legs.js";
import type { Cell } from "../../game/cell.js";
import { pelletAt } from "../../game/reachable-cells.js";
import { type AutopilotRefusal, isRefusal } from "../../game/refusal.js";
import { firstAction, type Route, riskOfMove } from "../../game/route-planner.js";
import type { RaceAction } from "../../schemas/race-actions.js";
import type { StartedRoute } from "../../service/autopilot/autopilot.js";
import { isTooEarly, type Refusal } from "../../service/core/refusal.js";
import { lines } from "../../text/formatted-text.js";
import { lineFor } from "../../words/action-titles-and-details.js";
import { remedies, whyRefused } from "../../words/autopilot-refusals.js";
import { AUTOPILOT, activeRouteLines } from "../../words/autopilot-status.js";
import { BUTTONS } from "../../words/buttons.js";
import { type Answer, offer } from "../answer.js";
import type { ShipContext } from "../command-definition.js";
import { propose } from "./ask-to-sign.js";
import { activeRouteOffers, autopilotAnswer, autopilotOf } from "./autopilot-status.js";

/** Says why the bot will not fly, and offers a remedy, or to sign the action by hand. */
function notFlownAnswer({ why }: AutopilotRefusal, ship: string, action: RaceAction): Answer {
  const byHand = BUTTONS.byHand({ line: lineFor(action), premise: { ship } });
  return {
    text: lines(whyRefused(why, ship), why !== "not-on" && AUTOPILOT.orByHand),
    offers: [...remedies(why, ship), byHand, BUTTONS.autopilotOf(ship)].map(offer),
  };
}

/** Starts a route on autopilot by calling `start`, and says what happened. `first` is its first leg. */
async function startRoute(
  { game, player, round, ship }: ShipContext,
  first: RaceAction,
  start: () => Promise<StartedRoute | Refusal>,
): Promise<Answer | Refusal> {
  const before = autopilotOf(game, player.account, round, ship.name);
  const hasPrize = first.type === "gather" && pelletAt(game.rounds.board(round), ship.cell)?.prizes.length;
  const started = await start();
  if (isRefusal(started)) return started.refused === "autopilot" ? notFlownAnswer(started, ship.name, first) : started;
  if (!before) return autopilotAnswer(game, player, round, ship.name);

  // Taken from the result, because the next block may have changed the local view already.
  const sent = "sent" in started ? started.sent : undefined;
  const { goal, legs } = started.activeRoute;
  const waiting = "waiting" in started ? started.waiting : undefined;
  const waitsUntilMs =
    waiting?.refused === "not-ready" || waiting?.refused === "not-started" ? before.waitsUntilMs : undefined;
  const status = { ...before, activeRoute: { goal, legsLeft: legs }, underWay: sent && first, waitsUntilMs };
  const feeLovelace = first.type === "mine" ? undefined : sent?.tx?.cost.feeLovelace;
  return {
    text: lines(
      activeRouteLines(status),
      waiting?.refused === "chain-unreachable" && AUTOPILOT.keepsTrying,
      before.activeRoute && AUTOPILOT.replacesRoute,
      hasPrize ? AUTOPILOT.prizeKept : undefined,
      feeLovelace !== undefined && AUTOPILOT.paid(feeLovelace),
    ),
    offers: [
      ...activeRouteOffers(game, player, status),
      offer({ ...BUTTONS.statusOf(ship.name), label: BUTTONS.status.label }),
    ],
  };
}

/** Flies the action if the ship's autopilot is on. Otherwise it asks for a signature. */
export async function flyOrAskToSign(context: ShipContext, action: RaceAction): Promise<Answer | Refusal> {
  const { game, player, chosen, round, ship } = context;
  const notFlown = game.autopilotAccess.whyNotFlown(player.account, round, ship.name);
  if (!isFlyable(action) || chosen.isByHand || notFlown?.why === "not-on") return propose(game, player, round, action);

  const [next] = game.autopilot.of(round, ship)?.legsLeft ?? [];
  if (next && lineFor(next.action) === lineFor(action))
    return autopilotAnswer(game, player, round, ship.name, AUTOPILOT.alreadyFlying);
  const refusal = game.drafts.check(player, round, action);
  if (refusal && !isTooEarly(refusal)) return refusal;
  if (notFlown) return notFlownAnswer(notFlown, ship.name, action);

  // With no signature to give, the pilot has no other chance to notice a mistake.
  const risk =
    action.type === "move" && !chosen.isSure && riskOfMove(game.routePlanner.conditions(round), ship, action.cell);
  if (risk) {
    const anyway = { label: AUTOPILOT.labels.moveAnyway, line: lineFor(action), premise: { ship: ship.name } };
    return { text: AUTOPILOT.areYouSure(action, risk), offers: [offer({ ...anyway, chosen: { isSure: true } })] };
  }
  return startRoute(context, action, () => game.autopilot.flyLeg(player, round, ship, action));
}

/** Has autopilot fly the route that the pilot was shown. */
export function flyRoute(context: ShipContext, route: Route, goal: Cell): Promise<Answer | Refusal> {
  const { game, player, round, ship } = context;
  return startRoute(context, firstAction(ship.name, route), () =>
    game.autopilot.flyRoute(player, round, ship, route, goal),
  );
}
