// Orders that go straight to the chain, from the ship's cockpit.

import { isFlyable } from "../../game/autopilot.js";
import type { Cell } from "../../game/cell.js";
import { pelletAt } from "../../game/navigation.js";
import { type AutopilotRefusal, isRefusal } from "../../game/refusal.js";
import { firstAction, type Route, riskOfMove } from "../../game/route.js";
import type { RaceAction } from "../../schemas/race-actions.js";
import type { StartedRoute } from "../../service/autopilot/autopilot.js";
import { isTooEarly, type Refusal } from "../../service/core/refusal.js";
import { lines } from "../../text/text.js";
import { AUTOPILOT, activeRouteLines } from "../../words/autopilot.js";
import { remedies, whyRefused } from "../../words/autopilot-refusals.js";
import { BUTTONS, lineFor } from "../../words/buttons.js";
import { type Answer, offer } from "../answer.js";
import type { ShipContext } from "../command.js";
import { activeRouteOffers, autopilotOf, cockpitAnswer } from "./cockpit.js";
import { propose } from "./signing.js";

/** Says why the bot will not fly, and offers what would lift that, or to sign the action by hand. */
function hindered({ why }: AutopilotRefusal, ship: string, action: RaceAction): Answer {
  const byHand = BUTTONS.byHand({ line: lineFor(action), premise: { ship } });
  return {
    text: lines(whyRefused(why, ship), why !== "not-on" && AUTOPILOT.orByHand),
    offers: [...remedies(why, ship), byHand, BUTTONS.autopilotOf(ship)].map(offer),
  };
}

/** Gives an order, and says what came of it. `first` is its first leg. */
async function takeOff(
  { game, player, round, ship }: ShipContext,
  first: RaceAction,
  order: () => Promise<StartedRoute | Refusal>,
): Promise<Answer | Refusal> {
  const before = autopilotOf(game, player.account, round, ship.name);
  const hasPrize = first.type === "gather" && pelletAt(game.rounds.board(round), ship.cell)?.prizes.length;
  const takeoff = await order();
  if (isRefusal(takeoff)) return takeoff.refused === "autopilot" ? hindered(takeoff, ship.name, first) : takeoff;
  if (!before) return cockpitAnswer(game, player, round, ship.name);

  // Not from the view, which the next block may have changed already.
  const sent = "sent" in takeoff ? takeoff.sent : undefined;
  const { goal, legs } = takeoff.activeRoute;
  const waiting = "waiting" in takeoff ? takeoff.waiting : undefined;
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
export async function steer(context: ShipContext, action: RaceAction): Promise<Answer | Refusal> {
  const { game, player, chosen, round, ship } = context;
  const hindrance = game.autopilotAccess.whyNotFlown(player.account, round, ship.name);
  if (!isFlyable(action) || chosen.isByHand || hindrance?.why === "not-on") return propose(game, player, round, action);

  const [next] = game.autopilot.of(round, ship)?.legsLeft ?? [];
  if (next && lineFor(next.action) === lineFor(action))
    return cockpitAnswer(game, player, round, ship.name, AUTOPILOT.alreadyFlying);
  const refusal = game.drafts.check(player, round, action);
  if (refusal && !isTooEarly(refusal)) return refusal;
  if (hindrance) return hindered(hindrance, ship.name, action);

  // No signature stands between a slip and the chain.
  const risk =
    action.type === "move" && !chosen.isSure && riskOfMove(game.routePlanner.conditions(round), ship, action.cell);
  if (risk) {
    const anyway = { label: AUTOPILOT.labels.moveAnyway, line: lineFor(action), premise: { ship: ship.name } };
    return { text: AUTOPILOT.areYouSure(action, risk), offers: [offer({ ...anyway, chosen: { isSure: true } })] };
  }
  return takeOff(context, action, () => game.autopilot.flyLeg(player, round, ship, action));
}

/** For the route that the pilot was shown. */
export function flyRoute(context: ShipContext, route: Route, goal: Cell): Promise<Answer | Refusal> {
  const { game, player, round, ship } = context;
  return takeOff(context, firstAction(ship.name, route), () =>
    game.autopilot.flyRoute(player, round, ship, route, goal),
  );
}
