// The paged answers: leaderboards, registrations and a person's history.

import type { Registration } from "../game/board-types.js";
import { formatCell } from "../game/cell.js";
import type { Page } from "../game/paging.js";
import type { Terms } from "../game/rules.js";
import { dueLovelace, faultOf } from "../game/tournament-admission-rules.js";
import type { Action } from "../schemas/all-actions.js";
import type { Round } from "../service/core/round-views.js";
import type { Placing, Total } from "../service/people/leaderboards.js";
import type { ActionTitle } from "../service/pipeline/kind-interface.js";
import type { Intent } from "../service/re-exported-types.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { fullTitle } from "./action-titles-and-details.js";
import { costLines } from "./costs.js";
import { ada, count } from "./format-amounts-and-names.js";
import { WHY_LOST, whoFlies } from "./notices.js";
import { roundName } from "./rounds.js";

function numbered<T>({ items, offset, page, pages }: Page<T>, row: (item: T) => Text): Text {
  return lines(
    ...items.map((item, index) => t`${offset + index + 1}. ${row(item)}`),
    pages > 1 && t`Page ${page} of ${pages}`,
  );
}

export function placings(page: Page<Placing>): Text {
  if (page.total === 0) return t`No ship has joined.`;
  return numbered(page, (placing) => {
    const who = whoFlies(placing.ship, placing.pilotName);
    if ("minedLovelace" in placing) return t`🏆 ${who} mined ${ada(placing.minedLovelace)}`;
    return t`${who} is ${placing.steps === 0 ? "at Asteria" : `${count(placing.steps, "step")} away`}, with ${placing.fuel} fuel`;
  });
}

export function leaderboard(round: Round, page: Page<Placing>): Text {
  return lines(
    t`${{ bold: "Leaderboard" }} of ${roundName(round)}`,
    placings(page),
    page.total > 1 &&
      t`\nWinners stand in the order in which they mined. In a tie on distance, whoever got there first leads, then whoever joined first.`,
  );
}

export function results(round: Round, page: Page<Placing>, reminder: Text | undefined): Text {
  const isWon = page.items.some((placing) => "minedLovelace" in placing);
  return lines(
    t`🎬 ${roundName(round)} has ended. ${isWon ? "The results:" : "Nobody mined Asteria. The results:"}`,
    placings({ ...page, pages: 1 }),
    page.pages > 1 && t`${{ command: "leaderboard" }} has all ${page.total}.`,
    reminder && t`\n${reminder}`,
  );
}

export function allTime(page: Page<Total>): Text {
  const row = ({ name, wins, minedLovelace }: Total): Text =>
    t`${{ user: name }}: ${ada(minedLovelace)} in ${count(wins, "win")}`;
  return lines(
    t`${{ bold: "All-time leaderboard" }}, by ADA mined and then by wins`,
    page.total === 0 ? t`Nobody has mined in this community's rounds yet.` : numbered(page, row),
  );
}

function verdict(terms: Terms, registration: Registration): string {
  const fault = faultOf(terms, registration);
  const underpaid = `underpaid, ${ada(registration.paidLovelace)} of ${ada(dueLovelace(terms))}`;
  return fault ? `❌ invalid: ${{ malformed: "malformed", underpaid, "illegal-cell": "illegal cell" }[fault]}` : "✅";
}

export function registrations(
  round: Round,
  page: Page<Registration & { name: string | undefined }>,
  valid: number,
  admitted: number,
): Text {
  return lines(
    t`${{ bold: "Registrations" }} for ${roundName(round)}: ${valid} waiting, ${page.total - valid} invalid, ${admitted} admitted`,
    page.total > 0 &&
      numbered(page, (one) => {
        const who =
          one.name === undefined
            ? { code: one.payout ? `…${one.payout.address.slice(-8)}` : `${one.id.slice(0, 8)}…` }
            : { user: one.name };
        return t`${who}${one.cell ? ` at ${formatCell(one.cell)}` : ""} ${verdict(round.terms, one)}`;
      }),
  );
}

function outcome({ state, tx, failure, action, isFlown }: Intent): string {
  if (failure) return `${state}. ${WHY_LOST[failure]} It cost nothing.`;
  if (tx && isFlown && action.type !== "mine")
    return `${state}. The budget paid its fee of ${ada(tx.cost.feeLovelace)}.`;
  const total = tx && costLines(tx.cost, true).total;
  return `${state}.${tx && total ? ` ${total.label} ${total.amount}, with a fee of ${ada(tx.cost.feeLovelace)}.` : ""}`;
}

export function history(page: Page<Intent>, titleOf: (action: Action) => ActionTitle): Text {
  if (page.total === 0) return t`You have signed no transaction yet.`;
  return lines(
    t`${{ bold: "Your transactions" }}, newest first`,
    numbered(page, (intent) =>
      lines(
        t`${fullTitle(titleOf(intent.action))}${intent.isFlown ? " by autopilot" : ""}${intent.roundId === undefined ? "" : t`, in ${{ code: intent.roundId }}`}, ${{ atMs: intent.createdMs }}: ${outcome(intent)}`,
        intent.txHash !== undefined && !intent.failure && t`${{ code: intent.txHash }}`,
      ),
    ),
  );
}

export const LISTS = {
  previous: "Previous",
  next: "Next",

  explore: (number: number): string => `View ${number}`,
  isPrivate: t`Your history is for your eyes only.`,
} as const;
