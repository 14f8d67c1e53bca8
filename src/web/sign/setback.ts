import type { Answer, Failure } from "../shared/http.js";
import { WalletError } from "./cip30.js";
import { PROBLEMS, type Problem } from "./problem-words.js";

/** Ends an attempt, with what to tell the user. */
export class Setback extends Error {
  constructor(readonly problem: Problem) {
    super(problem.title);
  }
}

export function setbackOf(failure: Failure): Setback {
  if (failure.kind === "lost") return new Setback(PROBLEMS.unreachable);
  // These two are about what the wallet gave, and their messages are written for programmers.
  if (failure.code === "too-large" || (failure.code === "bad-request" && failure.message.startsWith("utxos:"))) {
    return new Setback(PROBLEMS.tooManyCoins);
  }
  if (failure.code === "bad-request") return new Setback(PROBLEMS.unreadable);
  return new Setback(PROBLEMS.refused(failure.code, failure.message));
}

export function bodyOf<Body>(answer: Answer<Body>): Body {
  if (answer.kind !== "ok") throw setbackOf(answer);
  return answer.body;
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Setback) return error.problem;
  if (!(error instanceof WalletError)) return PROBLEMS.walletFault;
  return { ...PROBLEMS[error.trouble], quote: error.trouble === "declined" ? undefined : error.info };
}
