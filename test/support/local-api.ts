import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { vi } from "vitest";

/** A platform's published specification, which is not ours to ship. Undefined where it is absent. */
export function readSpec(name) {
  const file = new URL(`../../../shared/data/${name}`, import.meta.url);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

/** An answer other than success. With `violation`, it is the caller's fault and not the state of the world. */
export class Refusal extends Error {
  constructor(status, body, violation?) {
    super(JSON.stringify(body));
    Object.assign(this, { status, body, violation });
  }
}

/**
 * Serves `handle` on a free local port. It gets `{method, url, headers, json, form, closed, setHeader}` and returns
 * JSON, or a file's bytes, or nothing for 204, or throws a `Refusal`. `refusals` lists the status of each.
 */
export async function serveLocally(handle, violations) {
  const refusals = [];
  const http = createServer(async (request, response) => {
    const closed = new Promise((resolve) => response.once("close", resolve));
    const { status, body } = await parse(request)
      .then((parsed) => handle({ ...parsed, closed, setHeader: (name, value) => response.setHeader(name, value) }))
      .then((result) => ({ status: result === undefined ? 204 : 200, body: result }))
      .catch((error) => {
        if (request.readableAborted && !request.complete) return { status: 400 };
        const violation = error instanceof Refusal ? error.violation : `the server failed: ${error.stack}`;
        if (violation) violations.push(violation);
        return error instanceof Refusal ? error : { status: 500, body: {} };
      });
    if (status >= 400) refusals.push(status);
    if (Buffer.isBuffer(body)) return response.end(body);
    const retryAfter = body?.retry_after ?? body?.parameters?.retry_after;
    response.writeHead(status, {
      ...(body !== undefined && { "content-type": "application/json" }),
      ...(retryAfter !== undefined && { "retry-after": Math.ceil(retryAfter) }),
    });
    response.end(JSON.stringify(body));
  });
  await new Promise((resolve) => http.listen(0, "127.0.0.1", resolve));
  return {
    http,
    refusals,
    host: `127.0.0.1:${http.address().port}`,
    close: () => new Promise((resolve) => http.close(resolve).closeAllConnections()),
  };
}

async function parse(request) {
  const { method, headers } = request;
  const raw = await buffer(request);
  const type = headers["content-type"] ?? "";
  const isForm = type.startsWith("multipart/form-data");
  return {
    method,
    headers,
    url: new URL(request.url, "http://127.0.0.1"),
    form: isForm ? await new Response(raw, { headers: { "content-type": type } }).formData() : undefined,
    json: !isForm && raw.length > 0 ? JSON.parse(raw.toString()) : undefined,
  };
}

/**
 * Trouble for the next request whose name matches. It strikes before the request has any effect or, with
 * `{ after: true }`, between the effect and the answer.
 */
export function createInterruptions() {
  const waiting = [];
  const add = (pattern, act, { after = false } = {}) => waiting.push({ pattern, act, after });

  async function strike(name, after) {
    const next = waiting.findIndex((one) => one.after === after && one.pattern.test(name));
    if (next >= 0) await waiting.splice(next, 1)[0].act();
  }

  return {
    async around(name, serve) {
      await strike(name, false);
      const result = await serve();
      await strike(name, true);
      return result;
    },
    fail: (pattern, refusal, options) => add(pattern, () => Promise.reject(refusal), options),
    /** Leaves the request unanswered until `release`. `reached` resolves when it comes. */
    hold(pattern, options) {
      let release = () => {};
      const released = new Promise((resolve) => {
        release = resolve;
      });
      const reached = new Promise((resolve) => {
        const act = () => {
          resolve(undefined);
          return released;
        };
        add(pattern, act, options);
      });
      return { reached, release };
    },
  };
}

/** The first truthy result of `find`. The time-out only catches a hang. */
export function eventually(find) {
  return vi.waitUntil(find, { timeout: 60_000, interval: 10 });
}

/** Records an event under `key`, or gives the seconds to wait if the window already holds `max` of them. */
export function createRateWindow(max, windowMs) {
  const times = new Map();
  return (key, nowMs) => {
    const recent = (times.get(key) ?? []).filter((atMs) => nowMs - atMs < windowMs);
    if (recent.length >= max) return (recent[0] + windowMs - nowMs) / 1000;
    times.set(key, [...recent, nowMs]);
    return undefined;
  };
}

/** Width and height, or undefined for anything but a PNG. */
export function pngSize(bytes) {
  const isPng = bytes.length > 24 && bytes.toString("latin1", 1, 4) === "PNG";
  return isPng ? { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) } : undefined;
}

export const ONE_PIXEL_PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==",
  "base64",
);
