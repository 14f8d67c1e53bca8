interface Facts {
  readonly status?: number | undefined;
  readonly details?: Readonly<Record<string, unknown>> | undefined;
  readonly retryAfterMs?: number | undefined;
  readonly cause?: unknown;
}

/**
 * Every failure of the client. Branch on `code`: it is the bot's own, such as `not-ready`, or one of the client's, such
 * as `unreachable`, which have no `status`. The message is for people, and never holds a key or a token.
 */
export class AsteriaError extends Error {
  override readonly name = "AsteriaError";
  /** The HTTP status, if the bot answered. */
  readonly status: number | undefined;
  /** The numbers behind the refusal, such as `readyAtMs`. From `act`, `signed` lists the hashes that were signed. */
  readonly details: Readonly<Record<string, unknown>>;
  /** Set when the bot says that the request may succeed after this long. */
  readonly retryAfterMs: number | undefined;

  constructor(
    readonly code: string,
    message: string,
    { status, details = {}, retryAfterMs, cause }: Facts = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    this.status = status;
    this.details = details;
    this.retryAfterMs = retryAfterMs;
  }
}

export function hasErrorCode(error: unknown, ...codes: readonly string[]): error is AsteriaError {
  return error instanceof AsteriaError && codes.includes(error.code);
}

/** Whether the very same request may succeed in a moment. */
export function isTemporary({ code, status }: AsteriaError): boolean {
  return code === "unreachable" || code === "timeout" || [429, 502, 503, 504].includes(status ?? 0);
}

/** Returns an `AsteriaError` unchanged. Anything else is a bug, and is thrown again. */
export function asAsteriaError(error: unknown): AsteriaError {
  if (error instanceof AsteriaError) return error;
  throw error;
}

export function aborted(signal: AbortSignal): AsteriaError {
  return new AsteriaError("aborted", "Stopped waiting.", { cause: signal.reason });
}
