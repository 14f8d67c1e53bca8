import { createRateWindow, Refusal } from "../local-api.js";

const BUCKET_SIZE = 5;
const BUCKET_MS = 5000;

/** Discord's limits on creating messages: a bucket for each channel, which its headers describe, and 50 a second in all. */
export function createDiscordRates() {
  const overall = createRateWindow(50, 1000);
  const buckets = new Map();

  function refuse(retry_after, global, setHeader) {
    setHeader("x-ratelimit-scope", global ? "global" : "user");
    if (global) setHeader("x-ratelimit-global", "true");
    throw new Refusal(429, { message: "You are being rate limited.", retry_after, global });
  }

  return (channelId, nowMs, setHeader) => {
    const overallWait = overall("all", nowMs);
    if (overallWait) refuse(overallWait, true, setHeader);
    if (!(buckets.get(channelId)?.resetMs > nowMs)) buckets.set(channelId, { used: 0, resetMs: nowMs + BUCKET_MS });
    const bucket = buckets.get(channelId);
    const resetSeconds = (bucket.resetMs - nowMs) / 1000;
    bucket.used += 1;
    setHeader("x-ratelimit-bucket", "create-message");
    setHeader("x-ratelimit-limit", BUCKET_SIZE);
    setHeader("x-ratelimit-remaining", Math.max(0, BUCKET_SIZE - bucket.used));
    setHeader("x-ratelimit-reset-after", resetSeconds);
    if (bucket.used > BUCKET_SIZE) refuse(resetSeconds, false, setHeader);
  };
}
