import type { Pellet } from "../game/board-types.js";
import { type Cell, formatCell } from "../game/cell.js";
import type { Terms } from "../game/rules.js";
import type { RaceAction } from "../schemas/race-actions.js";
import type { CommandButton } from "../service/core/command-button.js";
import { lineFor } from "./action-titles-and-details.js";
import { goalName, typedAda } from "./format-amounts-and-names.js";

export const LIVE_MAP = "Live map";

/** A button for one action of a ship. It stops working once the ship has moved or its fuel has changed. */
function actionButton(label: string, action: Extract<RaceAction, { ship: string }>): CommandButton {
  return { label, line: lineFor(action), premise: { ship: action.ship } };
}

export const BUTTONS = {
  create: { label: "Create a ship", line: "ship create" },
  startAt: (type: "create" | "register", cell: Cell): CommandButton => ({
    label: `Start at ${formatCell(cell)}`,
    line: lineFor({ type, cell }),
  }),
  createAnother: { label: "Create a new ship", line: "ship create" },
  flyTo: (ship: string, cell: Cell): CommandButton =>
    actionButton(`Fly to ${goalName(cell)}`, { type: "move", ship, cell }),
  /** A move that is worth it only while the pellet has fuel. */
  refuelAt: (ship: string, cell: Cell): CommandButton => ({
    ...BUTTONS.flyTo(ship, cell),
    premise: { ship, pellet: { cell, fuel: 1 } },
  }),
  /** The same, for a pellet that is not on the best route. */
  visit: (ship: string, { cell, prizes }: Pellet): CommandButton => ({
    ...BUTTONS.refuelAt(ship, cell),
    label: `${prizes.length > 0 ? "Prize" : "Pellet"} ${formatCell(cell)}`,
  }),
  gather: (ship: string, amount?: number): CommandButton => ({
    label: amount === undefined ? "Gather fuel" : `Gather ${amount} fuel`,
    line: amount === undefined ? `ship gather ship:${ship}` : lineFor({ type: "gather", ship, amount }),
    premise: { ship },
  }),
  mine: (ship: string): CommandButton => actionButton("Mine Asteria", { type: "mine", ship }),
  quit: (ship: string): CommandButton => actionButton("Get my deposit back", { type: "quit", ship }),
  giveUp: (ship: string): CommandButton => actionButton("Quit for my deposit", { type: "quit", ship }),
  route: (ship: string, goal?: Cell): CommandButton => ({
    label: goal ? `Route to ${formatCell(goal)}` : "Route",
    line: `ship route ${goal ? `${goal.x} ${goal.y} ` : ""}ship:${ship}`,
  }),
  /** Drafts the next leg of whoever presses it, so it suits a public post. */
  next: { label: "Next action", line: "ship next" },
  reclaim: { label: "Get my deposit back", line: "ship quit" },
  withAutopilot: ({ x, y }: Cell): CommandButton => ({
    label: "With autopilot",
    line: `ship create ${x} ${y} autopilot:on`,
  }),
  createFlown: { label: "Create a ship with autopilot", line: "ship create autopilot:on" },
  /** Of whoever presses it. Without autopilot it explains, and offers to turn it on. */
  autopilot: { label: "Autopilot", line: "autopilot status" },
  autopilotOf: (ship: string): CommandButton => ({ label: "Autopilot", line: `autopilot status ship:${ship}` }),
  engage: (ship: string, budgetLovelace?: bigint): CommandButton => ({
    label: "Turn on autopilot",
    line: `autopilot on ${budgetLovelace === undefined ? "" : `budget:${typedAda(budgetLovelace)} `}ship:${ship}`,
  }),
  disengage: (ship: string): CommandButton => ({
    label: "Turn off autopilot",
    line: lineFor({ type: "disengage", ship }),
  }),
  reclaimCockpit: { label: "Turn off autopilot", line: "autopilot off" },
  stop: (ship: string): CommandButton => ({ label: "Call it off", line: `autopilot stop ship:${ship}` }),
  byHand: (button: Omit<CommandButton, "label">): CommandButton => ({
    ...button,
    label: "Sign by hand",
    chosen: { isByHand: true },
  }),
  nextOf: (ship: string): CommandButton => ({ label: "Next action", line: `ship next ship:${ship}` }),
  extend: (ship: string): CommandButton => ({ ...BUTTONS.engage(ship), label: "Extend autopilot" }),
  topUp: (ship: string, budgetLovelace?: bigint): CommandButton => ({
    ...BUTTONS.engage(ship, budgetLovelace),
    label: "Top up",
  }),
  raiseCap: (ship: string, capLovelace: bigint): CommandButton => ({
    label: "Raise the cap",
    line: `autopilot on cap:${typedAda(capLovelace)} ship:${ship}`,
  }),
  register: { label: "Register", line: "tournament register" },
  unregister: { label: "Refund my registration", line: "tournament unregister" },
  announce: { label: "Announce it", line: "round announce" },
  resume: (roundId: string): CommandButton => ({ label: `Resume ${roundId}`, line: "round resume", roundId }),
  close: (roundId: string): CommandButton => ({ label: `Close ${roundId}`, line: "round close", roundId }),
  status: { label: "My ship", line: "ship status" },
  statusOf: (ship: string): CommandButton => ({ label: ship, line: `ship status ship:${ship}` }),
  refresh: (ship: string): CommandButton => ({ ...BUTTONS.statusOf(ship), label: "Refresh" }),
  statusIn: (roundId: string, name: string): CommandButton => ({
    label: `Round ${name}`,
    line: "ship status",
    roundId,
  }),
  rounds: { label: "List rounds", line: "round list" },
  leaderboard: { label: "Leaderboard", line: "leaderboard" },
  allTime: { label: "All time", line: "leaderboard all" },
  replay: { label: "Replay", line: "replay" },
  planAgain: { label: "Plan again" },
  board: { label: "Board", line: "board" },
  rules: { label: "Rules", line: "rules" },
  help: { label: "Help", line: "help" },
  helpOn: (topic: string): CommandButton => ({ label: "Help", line: `help ${topic}` }),
  link: { label: "Link a wallet", line: "wallet link" },
} as const;

export function joinButton({ tournament }: Terms): CommandButton {
  return { ...(tournament ? BUTTONS.register : BUTTONS.create), label: "Join" };
}
