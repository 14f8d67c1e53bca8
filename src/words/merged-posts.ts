// Several things that happened in one round, told in one post. Each gets one short line, so that many fit a caption.

import type { GameEvent } from "../game/board.js";
import { formatCell } from "../game/cell.js";
import { lines, type Text, t } from "../text/text.js";
import { placeName, titleOf } from "./actions.js";
import { confirmed, whoFlies } from "./notices.js";
import { ada } from "./units.js";

interface Deed {
  readonly event: GameEvent;
  readonly pilotName?: string | undefined;
}

function line({ event, pilotName }: Deed, nowMs: number): Text {
  const who = whoFlies(event.ship, pilotName);
  if (event.type === "create") return t`🚀 ${who} joined at ${formatCell(event.cell)}.`;
  if (event.type === "move") return t`🛸 ${who} moved from ${formatCell(event.from)} to ${placeName(event.cell)}.`;
  return confirmed(event, pilotName, nowMs);
}

export function allConfirmed(deeds: readonly Deed[], nowMs: number): Text {
  const potLovelace = deeds.flatMap(({ event }) => ("potLovelace" in event ? event.potLovelace : [])).at(-1);
  return lines(
    ...deeds.map((deed) => line(deed, nowMs)),
    potLovelace !== undefined && t`The pot is now ${{ bold: ada(potLovelace) }}.`,
  );
}

export function allRolledBack(deeds: readonly Deed[]): Text {
  return lines(
    "↩️ The network undid the blocks with:",
    ...deeds.map(({ event, pilotName }) => t`"${titleOf(event)}" by ${whoFlies(event.ship, pilotName)}`),
    "That happens now and then, and most transactions are confirmed again shortly.",
  );
}
