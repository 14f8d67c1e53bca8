import type { HttpFailure, HttpResult } from "../shared/http.js";
import { WalletError } from "./cip30-wallet-connection.js";
import { PROBLEMS, type Problem } from "./problem-words.js";

/** Ends an attempt, with what to tell the user. */
export class AttemptError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.title);
  }
}

export function attemptErrorOf(failure: HttpFailure): AttemptError {
  if (failure.kind === "lost") return new AttemptError(PROBLEMS.unreachable);
  // It is about what the wallet gave, and its message is written for programmers.
  if (failure.code === "bad-request") return new AttemptError(PROBLEMS.unreadable);
  return new AttemptError(PROBLEMS.refused(failure.code, failure.message));
}

export function bodyOrThrow<Body>(answer: HttpResult<Body>): Body {
  if (answer.kind !== "ok") throw attemptErrorOf(answer);
  return answer.body;
}

export function problemOfError(error: unknown): Problem {
  if (error instanceof AttemptError) return error.problem;
  if (!(error instanceof WalletError)) return PROBLEMS.walletFault;
  return { ...PROBLEMS[error.reason], quote: error.reason === "declined" ? undefined : error.info };
}
