import { propertyOf, textPropertyOf } from "./untrusted-values.js";

/** A phone that changes network can leave a request hanging for minutes. */
const GET_TIMEOUT_MS = 10_000;
const POST_TIMEOUT_MS = 45_000;
const LEAST_RETRY_MS = 1000;
const UNSTATED_RETRY_MS = 3000;
const MAX_RETRY_MS = 60_000;
const MAX_TRIES = 5;
const POST_JSON: RequestInit = { method: "POST", headers: { "content-type": "application/json" } };

export type HttpFailure = {
  /** Set by a 429, from the bot or a proxy: nothing was done, and nothing should be asked for this long. */
  readonly retryAfterMs?: number;
} & (
  | { readonly kind: "refused"; readonly status: number; readonly code: string; readonly message: string }
  /** No answer came from the bot. It may still have done what was asked. */
  | { readonly kind: "lost" }
);

export type HttpResult<Body> = { readonly kind: "ok"; readonly body: Body } | HttpFailure;

function retryAfterMsOf({ status, headers }: Response): number | undefined {
  if (status !== 429) return undefined;
  const stated = headers.get("retry-after") ?? "";
  const ms = /^\d+$/.test(stated) ? Number(stated) * 1000 : Date.parse(stated) - Date.now();
  return Number.isNaN(ms) ? UNSTATED_RETRY_MS : Math.max(LEAST_RETRY_MS, ms);
}

async function ask<Body>(path: string, init: RequestInit, timeoutMs: number): Promise<HttpResult<Body>> {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), timeoutMs);
  let retryAfterMs: number | undefined;
  try {
    const response = await fetch(path, { ...init, signal: abort.signal });
    retryAfterMs = retryAfterMsOf(response);
    const body: Body = await response.json();
    if (response.ok) return { kind: "ok", body };
    const [code, message] = ["code", "message"].map((name) => textPropertyOf(propertyOf(body, "error"), name));
    // An error in another shape is a proxy's, and says nothing of what the bot did.
    if (!code || !message) return { kind: "lost", retryAfterMs };
    return { kind: "refused", status: response.status, code, message, retryAfterMs };
  } catch {
    return { kind: "lost", retryAfterMs };
  } finally {
    clearTimeout(timer);
  }
}

export function get<Body>(path: string): Promise<HttpResult<Body>> {
  return ask(path, {}, GET_TIMEOUT_MS);
}

export function post<Body>(path: string, body: object = {}, timeoutMs = POST_TIMEOUT_MS): Promise<HttpResult<Body>> {
  return ask(path, { ...POST_JSON, body: JSON.stringify(body) }, timeoutMs);
}

/** A POST whose answer nobody needs, and which goes out even while the page closes. */
export function postAndForget(path: string): void {
  void ask(path, { ...POST_JSON, body: "{}", keepalive: true }, POST_TIMEOUT_MS);
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Asks again after each 429, once the time that it names has passed. A long or endless refusal is handed on. */
export async function retryIfRateLimited<Body>(
  request: () => Promise<HttpResult<Body>>,
  wait = sleep,
): Promise<HttpResult<Body>> {
  for (let tries = 1; ; tries++) {
    const answer = await request();
    const waitMs = answer.kind === "ok" ? undefined : answer.retryAfterMs;
    if (waitMs === undefined || waitMs > MAX_RETRY_MS || tries === MAX_TRIES) return answer;
    await wait(waitMs);
  }
}
