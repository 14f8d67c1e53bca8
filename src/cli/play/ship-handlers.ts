import { AsteriaError } from "../../client/core/error.js";
import { type Plan, planRoute } from "../../client/core/plan-ship-route.js";
import { ASTERIA, type Cell, distance, formatCell } from "../../game/cell.js";
import type { Ship } from "../../schemas/round-answers.js";
import { count, duration } from "../../words/format-amounts-and-names.js";
import { describeAutopilot } from "./autopilot-handlers.js";
import { canBeJoined, chooseRound, chooseShip, findShip, inPlay, roundOfShip } from "./choose-round-and-ship.js";
import type { Handlers, Session } from "./command-session.js";
import { sign } from "./confirm-sign-and-wait.js";
import { printableLine } from "./terminal.js";

type Route = Extract<Plan, { found: "route" }>;

function whyNoRoute({ found }: Exclude<Plan, Route>, goal: Cell): string {
  if (found === "gave-up") return `The search for a route to ${formatCell(goal)} gave up. There may still be one.`;
  const why =
    found === "too-late" ? " before the round ends" : ": the fuel in the tank and in the pellets is not enough";
  return `No route reaches ${formatCell(goal)}${why}.`;
}

function commandFor(action: Route["actions"][number]): string {
  const words = action.type === "move" ? [action.x, action.y] : action.type === "gather" ? [action.amount] : [];
  return ["asteria-bot ship", action.type, ...words].join(" ");
}

async function routeOf(
  session: Session,
  goal: Cell,
): Promise<{ round: string; ship: Ship; route: Route; now: number }> {
  const [{ round, ship }, status] = [await chooseShip(session), await session.status()];
  const plan = planRoute(round, ship, status, goal);
  if (plan.found !== "route") throw new AsteriaError("no-route", whyNoRoute(plan, goal), { details: plan });
  return { round: round.id, ship, route: plan, now: status.now };
}

/** The bot is asked even if there is no ship, because it can say why: the ship is pending, or has already mined. */
async function pilot(
  session: Session,
  action: { type: "mine" | "quit" } | { type: "gather"; amount: number | undefined } | ({ type: "move" } & Cell),
) {
  const round = await session.client.round(await roundOfShip(session));
  return sign(session, round.id, { ...action, ship: (await findShip(session, round))?.name });
}

export default {
  async create(session) {
    const { args } = session;
    const autopilot = args.text("autopilot") === "on" ? {} : undefined;
    const round = await chooseRound(session, canBeJoined, inPlay);
    return sign(session, round, { type: "create", ...args.cell(), autopilot });
  },
  move: (session) => pilot(session, { type: "move", ...(session.args.cell() ?? ASTERIA) }),
  gather: (session) => pilot(session, { type: "gather", amount: session.args.integer("amount") }),
  mine: (session) => pilot(session, { type: "mine" }),
  quit: (session) => pilot(session, { type: "quit" }),

  async next(session) {
    const { round, ship, route } = await routeOf(session, ASTERIA);
    return sign(session, round, route.actions[0] ?? { type: "mine", ship: ship.name });
  },

  async status(session) {
    const [{ round, ship }, status] = [await chooseShip(session), await session.status()];
    const plan = planRoute(round, ship, status);
    const readyAt = Math.max(ship.readyAt, round.startMs);
    const next = plan.found === "route" ? plan.actions[0] : undefined;
    const lines = [
      `${ship.name} in ${printableLine(round.name)} is at ${formatCell(ship)}, ${count(distance(ship, ASTERIA), "step")} from Asteria, with ${ship.fuel} of ${round.rules.tankFuel} fuel.`,
      ...(ship.autopilot ? [describeAutopilot(ship, status.now)] : []),
      ...(inPlay(round, status.now)
        ? [
            readyAt > status.now ? `It can act in ${duration(readyAt - status.now)}.` : "It is ready.",
            plan.found === "route" ? next && `Next: ${commandFor(next)}` : whyNoRoute(plan, ASTERIA),
          ]
        : ["The round is over. To get the ship's deposit back: asteria-bot ship quit"]),
    ];
    return { json: { round: round.id, now: status.now, ship, plan }, text: lines.join("\n") };
  },

  async route(session) {
    const goal = session.args.cell() ?? ASTERIA;
    const { round, ship, route, now } = await routeOf(session, goal);
    const lines = [
      `Route for ${ship.name} from ${formatCell(ship)}, with ${ship.fuel} fuel:`,
      ...route.actions.map((action) => `  ${commandFor(action)}`),
      route.arrivesAt > now
        ? `It reaches ${formatCell(goal)} in ${duration(route.arrivesAt - now)}, if nobody takes the fuel first.`
        : `It is at ${formatCell(goal)} already.`,
      ...(route.isFastest
        ? []
        : ["There are too many small pellets to try in every order, so a faster route may exist."]),
    ];
    return { json: { round, now, ship, plan: route }, text: lines.join("\n") };
  },
} satisfies Handlers;
