import { propose } from "../src/chat/answers/ask-to-sign.js";
import { SHIP_OPTIONS, shipNamed } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, cellOptions, GROUPS, inRound } from "../src/chat/command-definition.js";
import { AUTOPILOT_RANGES, cockpitOf } from "../src/game/autopilot-limits-and-legs.js";
import { isRefusal } from "../src/game/refusal.js";
import { ada, duration } from "../src/words/format-amounts-and-names.js";

const { budgetLovelace: BUDGET, feeCapLovelace: CAP, lastsMs: LASTS } = AUTOPILOT_RANGES;

export default {
  group: GROUPS.autopilot,
  name: "on",
  description: "Sign once, then fly with one tap. Use it again to top up or extend",
  order: 11,
  synonyms: ["topup", "extend"],
  syntax: "phrases",
  options: [
    {
      name: "budget",
      kind: "text",
      format: { type: "ada", least: BUDGET.least, most: BUDGET.most },
      description: `For network fees, in all. ${ada(BUDGET.usual)} unless you say. What is unused comes back`,
    },
    {
      name: "lasts",
      kind: "text",
      namedOnly: true,
      format: { type: "duration", leastMs: LASTS.least, mostMs: LASTS.most },
      description: `Such as 2h. ${duration(LASTS.usual)} unless you say, and never past the round's end`,
    },
    {
      name: "cap",
      kind: "text",
      namedOnly: true,
      format: { type: "ada", least: CAP.least, most: CAP.most },
      description: `The most that one transaction's fee may be. ${ada(CAP.usual)} unless you say`,
    },
    ...cellOptions({ required: false, suggests: "start" }).map((axis) => ({
      ...axis,
      namedOnly: true,
      description: `For a new ship. ${axis.description}`,
    })),
    ...SHIP_OPTIONS,
  ],
  example: "budget:5 lasts:2h",
  run: inRound(({ game, player, args, round }) => {
    const unavailable = game.autopilotAccess.unavailable(round);
    if (unavailable) return unavailable;
    const [name, cell] = [shipNamed(args.text("ship")), args.cell()];
    const requested = {
      budgetLovelace: args.lovelace("budget"),
      feeCapLovelace: args.lovelace("cap"),
      lastsMs: args.integer("lasts"),
    };
    const ship = game.players.shipOf(player.account, round, name);

    const hasNone = isRefusal(ship) && (ship.refused === "no-ship" || ship.refused === "has-won");
    if (name === undefined && (cell || hasNone)) {
      const autopilot = game.autopilotAccess.limitsFor(round, requested);
      const start = cell ?? game.routePlanner.pickStart(round, game.random);
      return propose(game, player, round, { type: "create", cell: start, autopilot });
    }
    if (isRefusal(ship)) return ship;

    // An option that is left out never lowers the current budget, fee cap or remaining time.
    const old = cockpitOf(game.rounds.board(round), ship.name);
    const leftLovelace = game.autopilotAccess.holdings(round, ship.name)?.budgetLovelace ?? 0n;
    const leftMs = (old?.expiresMs ?? 0) - Math.max(game.clock.nowMs, round.terms.startMs);
    const autopilot = game.autopilotAccess.limitsFor(round, {
      budgetLovelace: requested.budgetLovelace ?? (leftLovelace > BUDGET.usual ? leftLovelace : undefined),
      feeCapLovelace: requested.feeCapLovelace ?? old?.feeCapLovelace,
      lastsMs: requested.lastsMs ?? Math.max(LASTS.usual, leftMs),
    });
    return propose(game, player, round, { type: "engage", ship: ship.name, autopilot });
  }),
} satisfies Command;
