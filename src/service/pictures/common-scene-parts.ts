import type { GameEvent } from "../../game/board-types.js";
import type { Highlight, Scene } from "../../render/scene-types.js";
import type { Round } from "../core/round-views.js";

export function highlightOf(event: GameEvent, pilotName: string | undefined): Highlight {
  const { ship: shipName, cell } = event;
  if (event.type === "move") return { type: "move", shipName, cell, from: event.from };
  if (event.type === "mine") return { type: "mine", shipName, cell, pilotName, minedLovelace: event.minedLovelace };
  if (event.type === "quit") return { type: "quit", shipName, cell, pilotName };
  return { type: event.type, shipName, cell };
}

/** What every picture of a round shows alike. */
export function summaryOf({
  manifest,
  terms,
}: Round): Pick<Scene, "roundName" | "practice" | "tankFuel" | "leastDistance"> {
  const { tankFuel, leastDistance } = terms.rules;
  return { roundName: manifest.name, practice: manifest.network === "devnet", tankFuel, leastDistance };
}

/** The chat names to write beside a round's ships, by ship. */
export type NamesIn = (roundId: string) => ReadonlyMap<string, string>;
