import { offer } from "../src/chat/answer.js";
import { type Command, GROUPS } from "../src/chat/command.js";
import { dated } from "../src/chat/dated.js";
import { ownShip, SHIP_OPTIONS } from "../src/chat/piloting.js";
import type { Board, Ship } from "../src/game/board.js";
import { ASTERIA, sameCell } from "../src/game/cell.js";
import { canReach, mostToGather, nearestRefuel } from "../src/game/navigation.js";
import { isRefusal } from "../src/game/refusal.js";
import type { Terms } from "../src/game/rules.js";
import { shipCard } from "../src/words/cards.js";
import { STEPS, type Step } from "../src/words/steps.js";

const OTHER_SHIP_BUTTONS = 4;

function nextSteps({ rules, endMs }: Terms, board: Board, ship: Ship, tipMs: number): Step[] {
  if (tipMs >= endMs) return [STEPS.quit(ship.name)];
  if (sameCell(ship.cell, ASTERIA)) return [STEPS.mine(ship.name)];
  const gather = mostToGather(rules, board, ship) > 0 ? [STEPS.gather(ship.name)] : [];
  if (canReach(rules, ship, ASTERIA)) return [STEPS.flyTo(ship.name, ASTERIA), ...gather];
  const refuel = nearestRefuel(rules, board, ship);
  return refuel && refuel.steps > 0 ? [STEPS.flyTo(ship.name, refuel.pellet.cell)] : gather;
}

export default {
  group: GROUPS.ship,
  name: "status",
  description: "Where your ship is, its fuel, and when it can act",
  order: 14,
  audience: "private",
  options: SHIP_OPTIONS,
  async run(context) {
    const own = ownShip(context);
    if (isRefusal(own)) return own;
    const { game, player } = context;
    const { round, ship } = own;
    const { tipMs, nowMs } = game.clock;
    const board = game.rounds.board(round);
    const others = game.players.shipsOf(player.account, round).filter(({ name }) => name !== ship.name);
    const underWay = game.players.underWay(player.account.id, round, ship.name)?.action;
    const steps = [
      ...(underWay ? [] : nextSteps(round.terms, board, ship, tipMs)),
      ...others.slice(0, OTHER_SHIP_BUTTONS).map(({ name }) => STEPS.statusOf(name)),
    ];
    return {
      text: dated(game, round, shipCard({ round, board, ship, others, underWay, tipMs, nowMs })),
      image: await game.pictures.ofShip(round, ship.name),
      offers: steps.map(offer),
    };
  },
} satisfies Command;
