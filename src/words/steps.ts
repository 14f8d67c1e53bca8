import type { Action } from "../game/action.js";
import { ASTERIA, type Cell, formatCell, sameCell } from "../game/cell.js";

/** A next step that a button can take: the command line that it runs, and its label. */
export interface Step {
  readonly label: string;
  readonly line: string;
}

/** The command that asks for an action. */
export function lineFor(action: Action): string {
  switch (action.type) {
    case "create":
      return `ship create ${action.cell.x} ${action.cell.y}`;
    case "move":
      return `ship move ${action.cell.x} ${action.cell.y} ship:${action.ship}`;
    case "gather":
      return `ship gather ${action.amount} ship:${action.ship}`;
    default:
      return `ship ${action.type} ship:${action.ship}`;
  }
}

export const STEPS = {
  create: { label: "Create a ship", line: "ship create" },
  createAt: (cell: Cell): Step => ({ label: `Start at ${formatCell(cell)}`, line: lineFor({ type: "create", cell }) }),
  flyTo: (ship: string, cell: Cell): Step => ({
    label: `Fly to ${sameCell(cell, ASTERIA) ? "Asteria" : formatCell(cell)}`,
    line: lineFor({ type: "move", ship, cell }),
  }),
  gather: (ship: string): Step => ({ label: "Gather fuel", line: `ship gather ship:${ship}` }),
  mine: (ship: string): Step => ({ label: "Mine Asteria", line: lineFor({ type: "mine", ship }) }),
  quit: (ship: string): Step => ({ label: "Get my deposit back", line: lineFor({ type: "quit", ship }) }),
  retry: (line: string): Step => ({ label: "Try again", line }),
  status: { label: "My ship", line: "ship status" },
  statusOf: (ship: string): Step => ({ label: ship, line: `ship status ship:${ship}` }),
  board: { label: "Board", line: "board" },
  rules: { label: "Rules", line: "rules" },
  help: { label: "Help", line: "help" },
  link: { label: "Link a wallet", line: "wallet link" },
} as const;
