// All that the package exports and a browser can run. Whatever is listed here can never be taken back.

export type { Action, PlayerAction, ResolvedAction } from "../schemas/actions.js";
export type { BuildAnswer, Cost, DraftAnswer, StatusAnswer, TxState, TxStatusAnswer } from "../schemas/answers.js";
export type { RoundAnswer, RoundSummary, Ship } from "../schemas/rounds.js";
export type { ActOptions, Outcome, Progress } from "./act.js";
export { AsteriaClient, type ClientOptions, type Wallet } from "./client.js";
export { AsteriaError } from "./error.js";
export { type Plan, planRoute } from "./route-plan.js";
export type { TxEvent } from "./tx-events.js";
export type { Proposal } from "./wallet.js";
