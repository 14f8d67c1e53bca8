// All that the package exports and a browser can run. Whatever is listed here can never be taken back.

export type { AdventureAnswer } from "../schemas/adventure-answers.js";
export type { ActionRequest as Action, PlayerAction, ResolvedAction } from "../schemas/api-actions.js";
export type {
  BuildAnswer,
  Cost,
  DraftAnswer,
  RouteAnswer,
  StatusAnswer,
  TransactionsAnswer,
  TxState,
  TxStatusAnswer,
} from "../schemas/login-draft-and-tx-answers.js";
export type { RoundAnswer, RoundSummary, Ship } from "../schemas/round-answers.js";
export type { ActOptions, Outcome, Progress } from "./core/action-runner.js";
export { AsteriaClient, type ClientOptions, type Wallet } from "./core/client.js";
export { AsteriaError } from "./core/error.js";
export { type Plan, planRoute } from "./core/plan-ship-route.js";
export type { Proposal } from "./core/signing-wallet-interface.js";
export type { TxEvent } from "./core/tx-events.js";
