import { type AsteriaError, aborted, asAsteriaError, isTemporary } from "./error.js";

/** With the pauses between them, about a minute: long enough for a bot to restart. */
const MOST_TRIES = 10;
const PAUSE_MS = { first: 250, most: 10_000, mostAsked: 60_000 };

export function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      if (signal?.aborted) reject(aborted(signal));
      else resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : ms);
    signal?.addEventListener("abort", end);
  });
}

/** Pauses after the `tries`th failure in a row, or throws it if another try would not help. */
export async function backOff(error: AsteriaError, tries: number, signal: AbortSignal | undefined): Promise<void> {
  const waitMs = error.retryAfterMs ?? Math.min(PAUSE_MS.most, PAUSE_MS.first * 2 ** (tries - 1));
  if (!isTemporary(error) || tries >= MOST_TRIES || waitMs > PAUSE_MS.mostAsked) throw error;
  await pause(Math.max(PAUSE_MS.first, waitMs), signal);
}

/** Repeats a request after temporary errors. Use it only for requests that are safe to repeat. */
export async function withRetries<T>(
  request: () => Promise<T>,
  signal: AbortSignal | undefined,
  onRetry?: (error: AsteriaError) => void,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await request();
    } catch (thrown) {
      const error = asAsteriaError(thrown);
      if (isTemporary(error)) onRetry?.(error);
      await backOff(error, tries, signal);
    }
  }
}
