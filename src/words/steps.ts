import type { Action, Chore } from "../game/action.js";
import { ASTERIA, type Cell, formatCell, sameCell } from "../game/cell.js";
import type { Terms } from "../game/rules.js";

/** A next step that a button can take: the command line that it runs, and its label. */
export interface Step {
  readonly label: string;
  readonly line: string;
  /** The round that it means, where that is not the one being spoken of. */
  readonly roundId?: string;
}

/** The command that asks for an action. */
export function lineFor(action: Action | Chore): string {
  switch (action.type) {
    case "create":
      return `ship create ${action.cell.x} ${action.cell.y}`;
    case "move":
      return `ship move ${action.cell.x} ${action.cell.y} ship:${action.ship}`;
    case "gather":
      return `ship gather ${action.amount} ship:${action.ship}`;
    case "mine":
    case "quit":
      return `ship ${action.type} ship:${action.ship}`;
    case "register":
      return `tournament register ${action.cell.x} ${action.cell.y}`;
    case "unregister":
      return "tournament unregister";
    default:
      return `round ${action.type === "deploy" ? "resume" : action.type}`;
  }
}

export const STEPS = {
  create: { label: "Create a ship", line: "ship create" },
  startAt: (type: "create" | "register", cell: Cell): Step => ({
    label: `Start at ${formatCell(cell)}`,
    line: lineFor({ type, cell }),
  }),
  flyTo: (ship: string, cell: Cell): Step => ({
    label: `Fly to ${sameCell(cell, ASTERIA) ? "Asteria" : formatCell(cell)}`,
    line: lineFor({ type: "move", ship, cell }),
  }),
  gather: (ship: string): Step => ({ label: "Gather fuel", line: `ship gather ship:${ship}` }),
  mine: (ship: string): Step => ({ label: "Mine Asteria", line: lineFor({ type: "mine", ship }) }),
  quit: (ship: string): Step => ({ label: "Get my deposit back", line: lineFor({ type: "quit", ship }) }),
  retry: (line: string): Step => ({ label: "Try again", line }),
  reclaim: { label: "Get my deposit back", line: "ship quit" },
  register: { label: "Register", line: "tournament register" },
  unregister: { label: "Refund my registration", line: "tournament unregister" },
  announce: { label: "Announce it", line: "round announce" },
  resume: (roundId: string): Step => ({ label: `Resume ${roundId}`, line: "round resume", roundId }),
  close: (roundId: string): Step => ({ label: `Close ${roundId}`, line: "round close", roundId }),
  status: { label: "My ship", line: "ship status" },
  statusOf: (ship: string): Step => ({ label: ship, line: `ship status ship:${ship}` }),
  board: { label: "Board", line: "board" },
  rules: { label: "Rules", line: "rules" },
  help: { label: "Help", line: "help" },
  link: { label: "Link a wallet", line: "wallet link" },
} as const;

export function joinStep({ tournament }: Terms): Step {
  return { ...(tournament ? STEPS.register : STEPS.create), label: "Join" };
}
