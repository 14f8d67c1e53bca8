import { ASTERIA, sameCell } from "../../game/cell.js";
import type { Game } from "../../service/game.js";
import type { Round } from "../../service/rounds.js";
import type { Notice } from "../../service/vocabulary.js";
import { AUTOPILOT, switched, toppedUp } from "../../words/autopilot.js";
import { halted, remedies } from "../../words/hindrances.js";
import { STEPS } from "../../words/steps.js";
import { type Answer, offer, offerAnyone } from "../answer.js";
import { nextLeg } from "../answers/next-steps.js";

export function switchAnswer(game: Game, notice: Extract<Notice, { type: "autopilot" }>): Answer {
  const { accountId, ship, isOn, isUndone, topUp } = notice;
  const account = game.identities.account(accountId);
  const text = topUp && !isUndone ? toppedUp(account, ship) : switched(account, ship, isOn, isUndone);
  if (isUndone) return { text };
  const plan = offer({ ...STEPS.route(ship, topUp?.goal), label: AUTOPILOT.labels[topUp ? "flyOn" : "plan"] });
  return {
    text,
    offers: isOn ? [plan, ...[STEPS.next, STEPS.autopilot].map(offerAnyone)] : [offerAnyone(STEPS.status)],
  };
}

/** Its buttons are the pilot's alone. */
export function haltAnswer(game: Game, round: Round, notice: Extract<Notice, { type: "halted" }>): Answer {
  const { accountId, ship: name, halt, goal = ASTERIA } = notice;
  const text = halted(game.identities.account(accountId), name, halt);
  const ship = game.rounds.board(round).ships.find((one) => one.name === name);
  if (!ship) return { text, offers: [offer(STEPS.status)] };
  if (game.clock.nowMs >= round.terms.endMs)
    return { text, offers: [STEPS.quit(name), STEPS.disengage(name)].map(offer) };
  const leg = nextLeg(game, round, ship, goal);
  const steps = [
    ...remedies(halt.why, name),
    { ...STEPS.route(name, sameCell(goal, ASTERIA) ? undefined : goal), label: AUTOPILOT.labels.newRoute },
    ...(leg ? [STEPS.byHand(leg)] : []),
    STEPS.autopilotOf(name),
  ];
  return { text, offers: steps.map(offer) };
}
