import { withAgeWarning } from "../src/chat/answer.js";
import { routePreview } from "../src/chat/answers/autopilot-route-preview.js";
import { autopilotAnswer } from "../src/chat/answers/autopilot-status.js";
import { flyRoute } from "../src/chat/answers/fly-or-ask-to-sign.js";
import { buttonsToward, nextButtons, withMap } from "../src/chat/answers/next-action-buttons.js";
import { SHIP_OPTIONS, withOwnShip } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, cellOptions, GROUPS } from "../src/chat/command-definition.js";
import { ASTERIA } from "../src/game/cell.js";
import { AUTOPILOT } from "../src/words/autopilot-status.js";
import { BUTTONS } from "../src/words/buttons.js";
import { noRoute, routeCard } from "../src/words/routes.js";

export default {
  group: GROUPS.ship,
  name: "route",
  description: "The fastest way to Asteria, or to a cell, with its stops for fuel",
  order: 5,
  options: [...cellOptions({ required: false }), ...SHIP_OPTIONS],
  example: "5 -2",
  run: withOwnShip(async (context) => {
    const { game, player, args, chosen, round, ship } = context;
    const { terms } = round;
    const { nowMs } = game.clock;
    if (nowMs >= terms.endMs) return { refused: "round-over" };

    const goal = args.cell() ?? ASTERIA;
    const planned = game.routePlanner.route(round, ship, goal);
    if (planned.found !== "route") {
      return {
        text: withAgeWarning(game, round, noRoute(planned, terms, goal)),
        offers: withMap(game, round, nextButtons(game, round, ship)),
        image: await game.pictures.ofShip(round, ship.name),
      };
    }
    const { route, isFastest } = planned;
    const plan = routePreview(context, route, goal);
    if (chosen.route !== undefined && plan.isUnderWay)
      return autopilotAnswer(game, player, round, ship.name, AUTOPILOT.alreadyFlying);
    if (chosen.route === plan.digest) return flyRoute(context, route, goal);

    const { isFlown, bill } = plan;
    const underWay = game.players.underWay(undefined, round, ship.name);
    const card = routeCard({ terms, ship, goal, route, isFastest, bill, isFlown, underWay, nowMs });
    const leg = game.autopilot.of(round, ship) ? [] : buttonsToward(game, round, ship, goal).slice(0, 1);
    const again = { ...BUTTONS.route(ship.name, args.cell()), label: BUTTONS.planAgain.label };
    return {
      text: withAgeWarning(game, round, chosen.route !== undefined && AUTOPILOT.routeChanged, card, ...plan.notes),
      offers: withMap(game, round, isFlown ? [...plan.buttons, ...leg, again] : [...leg, again, ...plan.buttons]),
      image: await game.pictures.ofRoute(round, ship.name, route.stops),
    };
  }),
} satisfies Command;
