import { setTimeout as sleep } from "node:timers/promises";
import type { Update } from "telegraf/types";
import type { TelegramApi } from "./api.js";
import { isBadToken, retryAfterMs } from "./errors.js";

const LONG_POLL_SECONDS = 50;
const POLL_TIMEOUT_MS = (LONG_POLL_SECONDS + 15) * 1000;
const LAST_CALL_TIMEOUT_MS = 3000;
const FIRST_PAUSE_MS = 1000;
const MAX_PAUSE_MS = 60_000;

export interface UpdateHandler {
  update(update: Update): void;
  failure(error: unknown): void;
}

/**
 * Fetches updates until `stopping` fires or the token is revoked. telegraf's own loop gives up for good on a 409, which
 * two overlapping deployments cause for a moment, and cannot be stopped while it starts or pauses.
 */
export async function poll(api: TelegramApi, listener: UpdateHandler, stopping: AbortSignal): Promise<void> {
  let offset = 0;
  let pauseMs = FIRST_PAUSE_MS;
  while (!stopping.aborted) {
    try {
      for (const update of await nextUpdates(api, offset, stopping)) {
        offset = update.update_id + 1;
        listener.update(update);
      }
      pauseMs = FIRST_PAUSE_MS;
    } catch (error) {
      if (stopping.aborted) break;
      listener.failure(error);
      if (isBadToken(error)) return;
      await sleep(retryAfterMs(error) ?? pauseMs, undefined, { signal: stopping }).catch(() => {});
      pauseMs = Math.min(2 * pauseMs, MAX_PAUSE_MS);
    }
  }
  if (offset === 0) return;
  // Only the next call confirms a batch. Without it, the next start would run those commands again.
  await api.call("getUpdates", { offset, limit: 1 }, AbortSignal.timeout(LAST_CALL_TIMEOUT_MS)).catch(listener.failure);
}

async function nextUpdates(api: TelegramApi, offset: number, stopping: AbortSignal): Promise<Update[]> {
  const request = new AbortController();
  const abort = () => request.abort();
  const timer = setTimeout(abort, POLL_TIMEOUT_MS);
  stopping.addEventListener("abort", abort);
  try {
    return await api.call(
      "getUpdates",
      { offset, timeout: LONG_POLL_SECONDS, allowed_updates: ["message", "callback_query"] },
      request.signal,
    );
  } finally {
    clearTimeout(timer);
    stopping.removeEventListener("abort", abort);
  }
}
