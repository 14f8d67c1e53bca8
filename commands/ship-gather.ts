import { SHIP_OPTIONS, shipAction } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";
import { mostToGather } from "../src/game/reachable-cells.js";

export default {
  group: GROUPS.ship,
  name: "gather",
  description: "Take fuel, and any prize, from the pellet under your ship",
  order: 2,
  synonyms: ["refuel"],
  options: [
    {
      name: "amount",
      kind: "integer",
      min: 1,
      max: 1_000_000_000,
      blankWords: ["all", "max", "full", "fuel"],
      description: "How much fuel. Leave it out to fill the tank",
    },
    ...SHIP_OPTIONS,
  ],
  example: "10",
  run: shipAction(({ game, args, round, ship }) => ({
    type: "gather",
    ship: ship.name,
    amount: args.integer("amount") ?? mostToGather(round.terms.rules, game.rounds.board(round), ship),
  })),
} satisfies Command;
