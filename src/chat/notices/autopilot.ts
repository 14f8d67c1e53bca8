import { ASTERIA, sameCell } from "../../game/cell.js";
import type { Round } from "../../service/core/round-views.js";
import type { Game } from "../../service/game-service-interfaces.js";
import type { Notice } from "../../service/re-exported-types.js";
import { remedies, routeStopped } from "../../words/autopilot-refusals.js";
import { AUTOPILOT, switched, toppedUp } from "../../words/autopilot-status.js";
import { BUTTONS } from "../../words/buttons.js";
import { type Answer, offer, offerAnyone } from "../answer.js";
import { nextLeg } from "../answers/next-action-buttons.js";

export function switchAnswer(game: Game, notice: Extract<Notice, { type: "autopilot" }>): Answer {
  const { accountId, ship, isOn, isUndone, topUp } = notice;
  const account = game.wallets.account(accountId);
  const text = topUp && !isUndone ? toppedUp(account, ship) : switched(account, ship, isOn, isUndone);
  if (isUndone) return { text };
  const plan = offer({ ...BUTTONS.route(ship, topUp?.goal), label: AUTOPILOT.labels[topUp ? "flyOn" : "plan"] });
  if (!isOn) return { text, offers: [offerAnyone(BUTTONS.status)] };
  return { text, offers: [plan, ...[BUTTONS.next, BUTTONS.autopilot].map(offerAnyone)] };
}

/** Tells a pilot that their route has stopped. Only they can press its buttons. */
export function stoppedRouteAnswer(game: Game, round: Round, notice: Extract<Notice, { type: "halted" }>): Answer {
  const { accountId, ship: name, halt: reason, goal = ASTERIA } = notice;
  const text = routeStopped(game.wallets.account(accountId), name, reason);
  const ship = game.rounds.board(round).ships.find((one) => one.name === name);
  if (!ship) return { text, offers: [offer(BUTTONS.status)] };
  if (game.clock.nowMs >= round.terms.endMs)
    return { text, offers: [BUTTONS.quit(name), BUTTONS.disengage(name)].map(offer) };
  const leg = nextLeg(game, round, ship, goal);
  const buttons = [
    ...remedies(reason.why, name),
    { ...BUTTONS.route(name, sameCell(goal, ASTERIA) ? undefined : goal), label: AUTOPILOT.labels.newRoute },
    ...(leg ? [BUTTONS.byHand(leg)] : []),
    BUTTONS.autopilotOf(name),
  ];
  return { text, offers: buttons.map(offer) };
}
