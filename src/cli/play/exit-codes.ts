import { AsteriaError } from "../../client/core/error.js";

export const EXIT_HELP = `Exit codes:
  0 done, 1 fault, 2 wrong usage, 3 refused by the game, 4 try again later,
  5 wrong API key or key file, 6 no bot answers, 7 not signed, 8 unsafe to sign,
  9 sent and did not land, 10 sent and its fate is unknown, 130 interrupted`;

type Exit = { readonly exitCode: number; readonly codes: readonly string[] };

/** Scripts depend on these numbers, so none ever changes its meaning. */
const EXITS = {
  fault: { exitCode: 1, codes: [] },
  usage: { exitCode: 2, codes: ["usage", "bad-url", "bad-request", "which-round", "which-ship", "chat-only"] },
  refused: { exitCode: 3, codes: ["no-round", "no-ship", "no-route"] },
  notYet: { exitCode: 4, codes: ["not-ready", "not-started", "not-over", "not-admitted"] },
  busy: { exitCode: 4, codes: ["busy", "stale-build", "chain-unreachable", "out-of-time"] },
  credentials: { exitCode: 5, codes: ["no-api-key", "bad-api-key", "no-key-file", "bad-key-file"] },
  unreachable: { exitCode: 6, codes: ["unreachable", "timeout", "bad-answer"] },
  notSigned: { exitCode: 7, codes: ["declined", "no-terminal", "unverified-round"] },
  unsafe: { exitCode: 8, codes: ["unsafe-transaction", "unsafe-challenge"] },
  notLanded: { exitCode: 9, codes: ["not-landed"] },
  unknown: { exitCode: 10, codes: ["outcome-unknown"] },
  interrupted: { exitCode: 130, codes: ["aborted"] },
} satisfies Record<string, Exit>;

export function exitCodeOf({ code, status }: AsteriaError): number {
  const listed = Object.values<Exit>(EXITS).find(({ codes }) => codes.includes(code));
  if (listed) return listed.exitCode;
  if (status === 401) return EXITS.credentials.exitCode;
  if (status === 429 || status === 503) return EXITS.busy.exitCode;
  return status !== undefined && status < 500 ? EXITS.refused.exitCode : EXITS.fault.exitCode;
}

export function usageError(message: string): AsteriaError {
  return new AsteriaError("usage", message);
}
