import { field, textField } from "./unknown.js";

/** A phone that changes network can leave a request hanging for minutes. */
const GET_TIMEOUT_MS = 10_000;
const POST_TIMEOUT_MS = 45_000;

export type Failure =
  | { readonly kind: "refused"; readonly status: number; readonly code: string; readonly message: string }
  /** No answer came from the bot. It may still have done what was asked. */
  | { readonly kind: "lost" };

export type Answer<Body> = { readonly kind: "ok"; readonly body: Body } | Failure;

async function ask<Body>(path: string, init: RequestInit, timeoutMs: number): Promise<Answer<Body>> {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), timeoutMs);
  try {
    const response = await fetch(path, { ...init, signal: abort.signal });
    const body: Body = await response.json();
    if (response.ok) return { kind: "ok", body };
    const [code, message] = ["code", "message"].map((name) => textField(field(body, "error"), name));
    // An error in another shape is a proxy's, and says nothing of what the bot did.
    return code && message ? { kind: "refused", status: response.status, code, message } : { kind: "lost" };
  } catch {
    return { kind: "lost" };
  } finally {
    clearTimeout(timer);
  }
}

export function get<Body>(path: string): Promise<Answer<Body>> {
  return ask(path, {}, GET_TIMEOUT_MS);
}

export function post<Body>(path: string, body: object = {}): Promise<Answer<Body>> {
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  return ask(path, init, POST_TIMEOUT_MS);
}
