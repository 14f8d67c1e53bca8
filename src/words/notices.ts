// The words of notices: messages that answer no command.

import type { GameEvent } from "../game/board-types.js";
import { ASTERIA, distance, formatCell } from "../game/cell.js";
import type { ActionTitle } from "../service/pipeline/kind-interface.js";
import type { Account, Failure } from "../service/re-exported-types.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { placeName, titleOf } from "./action-titles-and-details.js";
import { ada, count, duration, platformName, prizeList } from "./format-amounts-and-names.js";

export function whoFlies(ship: string, pilotName: string | undefined): Text {
  return pilotName === undefined ? t`${{ bold: ship }}` : t`${{ user: pilotName }} (${ship})`;
}

export function accountName({ name, platform }: Account): Text {
  return t`${{ user: name }} on ${platformName(platform)}`;
}

export function confirmed(event: GameEvent, pilotName: string | undefined, nowMs: number): Text {
  const who = whoFlies(event.ship, pilotName);
  const toGo = distance(event.cell, ASTERIA);
  switch (event.type) {
    case "create":
      return lines(
        t`🚀 ${who} joined at ${formatCell(event.cell)}, ${count(toGo, "step")} from Asteria, with ${event.fuel} fuel.`,
        t`The pot is now ${{ bold: ada(event.potLovelace) }}.`,
      );
    case "move": {
      const landing = event.readyAtMs > nowMs ? `Lands in ${duration(event.readyAtMs - nowMs)}` : "Landed";
      return lines(
        t`🛸 ${who} moved from ${formatCell(event.from)} to ${placeName(event.cell)}.`,
        t`${landing} with ${event.fuel} fuel${toGo > 0 ? `, ${count(toGo, "step")} from Asteria` : ", and can then mine"}.`,
      );
    }
    case "gather":
      return lines(
        t`⛽ ${who} gathered ${event.amount} fuel at ${formatCell(event.cell)} and now has ${event.fuel}.`,
        event.prizes.length > 0 && t`🎁 Prize found: ${{ user: prizeList(event.prizes) }}.`,
      );
    case "mine":
      return lines(
        t`🏆 ${who} mined Asteria and won ${{ bold: ada(event.minedLovelace) }}!`,
        t`The pot still holds ${ada(event.potLovelace)}.`,
      );
    case "quit":
      return t`👋 ${who} left the round at ${formatCell(event.cell)}.`;
  }
}

export function rolledBack(event: GameEvent, pilotName: string | undefined): Text {
  return t`↩️ The network undid the block with "${titleOf(event)}" by ${whoFlies(event.ship, pilotName)}. That happens now and then, and most transactions are confirmed again shortly.`;
}

export const WHY_LOST: Readonly<Record<Failure, string>> = {
  unsigned: "It was not signed in time.",
  cancelled: "It was cancelled.",
  "timed-out": "It did not reach a block in time.",
  overtaken: "Another transaction got there first.",
  orphaned: "It was queued behind a transaction that did not land.",
  rejected: "The network rejected it.",
};

export function lost({ name }: Account, { text, toWhom = [] }: ActionTitle, failure: Failure): Text {
  return t`⚠️ ${{ user: name }}: "${text}"${toWhom} did not go through. ${WHY_LOST[failure]} It cost nothing.`;
}

export function handedOver(ship: string, pilotName: string | undefined): Text {
  return pilotName === undefined
    ? t`🤝 The pilot token of ${{ bold: ship }} went to another wallet. Whoever holds it flies the ship.`
    : t`🤝 ${{ user: pilotName }} now holds the pilot token of ${{ bold: ship }}, and flies it.`;
}

export function entered({ name }: Account, roundName: string, isIn: boolean): Text {
  return t`📝 ${{ user: name }} is ${isIn ? "registered for" : "no longer registered for"} ${{ user: roundName }}.`;
}

export function admitted(
  pilots: readonly { ship: string; name: string | undefined }[],
  roundName: string,
  isUndone: boolean,
): Text {
  const who = pilots.flatMap(({ ship, name }, index) => t`${index > 0 ? ", " : ""}${whoFlies(ship, name)}`);
  return isUndone
    ? t`↩️ The network undid the block that admitted ${who}. Most transactions are confirmed again shortly.`
    : t`🎟️ Admitted to ${{ user: roundName }}: ${who}.`;
}

export function joinAsked(asker: Account): Text {
  return t`${accountName(asker)} signed with your wallet, and asks to share it. Say yes only if that account is you: it will see your wallet's address and count as you in the game. It can never spend without your wallet.`;
}

export function joinAnswered(yes: boolean): Text {
  return yes
    ? t`Your wallet is linked. Both your accounts now fly the same ships.`
    : t`The account that linked this wallet first said no, so it is not linked to yours.`;
}

export const VIEW_TRANSACTION = "Transaction";

export function outOfDate(ageMs: number): Text {
  return t`⚠️ The bot last reached the Cardano network ${duration(ageMs)} ago, so this may be out of date.`;
}

// Several events of one round, told in one post. Each gets one short line, so that many fit a caption.

interface PilotEvent {
  readonly event: GameEvent;
  readonly pilotName?: string | undefined;
}

function shortLine({ event, pilotName }: PilotEvent, nowMs: number): Text {
  const who = whoFlies(event.ship, pilotName);
  if (event.type === "create") return t`🚀 ${who} joined at ${formatCell(event.cell)}.`;
  if (event.type === "move") return t`🛸 ${who} moved from ${formatCell(event.from)} to ${placeName(event.cell)}.`;
  return confirmed(event, pilotName, nowMs);
}

export function allConfirmed(events: readonly PilotEvent[], nowMs: number): Text {
  const potLovelace = events.flatMap(({ event }) => ("potLovelace" in event ? event.potLovelace : [])).at(-1);
  return lines(
    ...events.map((one) => shortLine(one, nowMs)),
    potLovelace !== undefined && t`The pot is now ${{ bold: ada(potLovelace) }}.`,
  );
}

export function allRolledBack(events: readonly PilotEvent[]): Text {
  return lines(
    "↩️ The network undid the blocks with:",
    ...events.map(({ event, pilotName }) => t`"${titleOf(event)}" by ${whoFlies(event.ship, pilotName)}`),
    "That happens now and then, and most transactions are confirmed again shortly.",
  );
}
