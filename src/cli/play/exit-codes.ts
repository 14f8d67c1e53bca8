import { AsteriaError } from "../../client/core/error.js";

/** Scripts depend on these numbers, so none ever changes its meaning. */
const EXIT = {
  fault: 1,
  usage: 2,
  refused: 3,
  notYet: 4,
  credentials: 5,
  unreachable: 6,
  notSigned: 7,
  unsafe: 8,
  notLanded: 9,
  unknown: 10,
  interrupted: 130,
} as const;

export const EXIT_HELP = `Exit codes:
  0 done, 1 fault, 2 wrong usage, 3 refused by the game, 4 try again later,
  5 wrong API key or key file, 6 no bot answers, 7 not signed, 8 unsafe to sign,
  9 sent and did not land, 10 sent and its fate is unknown, 130 interrupted`;

const CODES: readonly [exitCode: number, ...codes: string[]][] = [
  [EXIT.usage, "usage", "bad-url", "bad-request", "which-round", "which-ship", "chat-only"],
  [EXIT.refused, "no-round", "no-ship", "no-route"],
  [EXIT.notYet, "not-ready", "not-started", "not-over", "not-admitted", "busy", "stale-build"],
  [EXIT.notYet, "chain-unreachable", "out-of-time"],
  [EXIT.credentials, "no-api-key", "bad-api-key", "no-key-file", "bad-key-file"],
  [EXIT.unreachable, "unreachable", "timeout", "bad-answer"],
  [EXIT.notSigned, "declined", "no-terminal", "unverified-round"],
  [EXIT.unsafe, "unsafe-transaction", "unsafe-challenge"],
  [EXIT.notLanded, "not-landed"],
  [EXIT.unknown, "outcome-unknown"],
  [EXIT.interrupted, "aborted"],
];

export function exitCodeOf({ code, status }: AsteriaError): number {
  const [listed] = CODES.find(([, ...codes]) => codes.includes(code)) ?? [];
  if (listed !== undefined) return listed;
  if (status === 401) return EXIT.credentials;
  if (status === 429 || status === 503) return EXIT.notYet;
  return status !== undefined && status < 500 ? EXIT.refused : EXIT.fault;
}

export function usageError(message: string): AsteriaError {
  return new AsteriaError("usage", message);
}
