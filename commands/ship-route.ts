import { type Command, cellOptions, GROUPS } from "../src/chat/command.js";
import { dated } from "../src/chat/dated.js";
import { nextSteps, stepsToward, withMap } from "../src/chat/next-steps.js";
import { ownShip, SHIP_OPTIONS } from "../src/chat/piloting.js";
import { ASTERIA, sameCell } from "../src/game/cell.js";
import { isRefusal } from "../src/game/refusal.js";
import { noRoute, routeCard } from "../src/words/routes.js";
import { STEPS } from "../src/words/steps.js";

export default {
  group: GROUPS.ship,
  name: "route",
  description: "The fastest way to Asteria, or to a cell, with its stops for fuel",
  order: 15,
  audience: "private",
  options: [...cellOptions({ required: false }), ...SHIP_OPTIONS],
  example: "5 -2",
  async run(context) {
    const own = ownShip(context);
    if (isRefusal(own)) return own;
    const { game, args } = context;
    const { round, ship } = own;
    const { terms } = round;
    const { nowMs } = game.clock;
    if (nowMs >= terms.endMs) return { refused: "round-over" };

    const goal = args.cell() ?? ASTERIA;
    const { navigator } = game;
    const planned = navigator.route(round, ship, goal);
    if (planned.found !== "route") {
      return {
        text: dated(game, round, noRoute(planned, terms, goal)),
        offers: withMap(game, round, nextSteps(game, round, ship)),
        image: await game.pictures.ofShip(round, ship.name),
      };
    }
    const { route, isFastest } = planned;
    const bill = navigator.bill(round, ship, route, sameCell(goal, ASTERIA));
    const underWay = game.players.underWay(undefined, round, ship.name)?.action;
    const steps = stepsToward(game, round, ship, goal).slice(0, 1);
    const again = { ...STEPS.route(ship.name, args.cell()), label: STEPS.planAgain.label };
    return {
      text: dated(game, round, routeCard({ terms, ship, goal, route, isFastest, bill, underWay, nowMs })),
      offers: withMap(game, round, [...steps, again]),
      image: await game.pictures.ofRoute(round, ship.name, route.stops),
    };
  },
} satisfies Command;
