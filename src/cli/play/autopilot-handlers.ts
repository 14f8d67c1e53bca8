import { shipNamed } from "../../chat/answers/ship-command-helpers.js";
import { AUTOPILOT_RANGES } from "../../game/autopilot-limits-and-legs.js";
import type { Ship } from "../../schemas/round-answers.js";
import { ada, duration } from "../../words/format-amounts-and-names.js";
import { chooseShip, findShip, roundOfShip } from "./choose-round-and-ship.js";
import type { Handlers } from "./command-session.js";
import { sign } from "./confirm-sign-and-wait.js";

export function describeAutopilot({ name, autopilot }: Ship, nowMs: number): string {
  if (!autopilot) return `${name} is not on autopilot.`;
  const { budgetLovelace, feeCapLovelace, expiresAt } = autopilot;
  const lasts = expiresAt > nowMs ? `for ${duration(expiresAt - nowMs)} more` : "but its time has run out";
  return `${name} is on autopilot ${lasts}, with ${ada(BigInt(budgetLovelace))} for fees of at most ${ada(BigInt(feeCapLovelace))} each.`;
}

const within = <T extends number | bigint>(value: T, least: T, most: T): T =>
  value < least ? least : value > most ? most : value;

/** As in the chat, options that are left out never lower the ship's current budget, fee cap or time. */
function keptFrom({ autopilot: old }: Ship, fromMs: number) {
  const { budgetLovelace: budget, feeCapLovelace: cap, lastsMs: lasts } = AUTOPILOT_RANGES;
  return (
    old && {
      budgetLovelace: within(BigInt(old.budgetLovelace), budget.usual, budget.most),
      feeCapLovelace: within(BigInt(old.feeCapLovelace), cap.least, cap.most),
      lastsMs: within(old.expiresAt - fromMs, lasts.usual, lasts.most),
    }
  );
}

export default {
  async on(session) {
    const { args, client } = session;
    const round = await client.round(await roundOfShip(session));
    const isNew = args.cell() !== undefined && args.text("ship") === undefined;
    const ship = isNew ? undefined : await findShip(session, round);
    const kept = ship && keptFrom(ship, Math.max((await session.status()).now, round.startMs));
    const limits = {
      budgetLovelace: (args.lovelace("budget") ?? kept?.budgetLovelace)?.toString(),
      feeCapLovelace: (args.lovelace("cap") ?? kept?.feeCapLovelace)?.toString(),
      lastsMs: args.integer("lasts") ?? kept?.lastsMs,
    };
    return ship
      ? sign(session, round.id, { type: "autopilot-on", ship: ship.name, ...limits })
      : sign(session, round.id, { type: "create", ...args.cell(), autopilot: limits });
  },

  // A cockpit can outlast its ship, so the ship is not looked for on the board.
  async off(session) {
    const ship = shipNamed(session.args.text("ship"));
    return sign(session, await roundOfShip(session), { type: "autopilot-off", ship });
  },

  async status(session) {
    const [{ round, ship }, { now }] = [await chooseShip(session), await session.status()];
    return { json: { round: round.id, now, ship }, text: describeAutopilot(ship, now) };
  },
} satisfies Handlers;
