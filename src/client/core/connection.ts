// One request to a bot, with its time limit, and its answer or error read. It uses nothing that a browser lacks.

import type { ZodType } from "zod";
import { errorAnswer } from "../../schemas/login-draft-and-tx-answers.js";
import { AsteriaError, aborted } from "./error.js";

/** Far more than a board of 10,000 pellets, or a replay. */
const MOST_ANSWER_BYTES = 32 * 1024 * 1024;

export interface Call {
  readonly method?: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** After `/api/v1`. */
  readonly path: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: unknown;
  readonly signal?: AbortSignal | undefined;
}

export function baseOf(typed: string): string {
  const url = URL.canParse(typed) ? new URL(typed) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    const message = "The bot's address must be like https://asteria.example.org, with no login or ?.";
    throw new AsteriaError("bad-url", message);
  }
  return url.origin + url.pathname.replace(/(\/api\/v1)?\/*$/, "");
}

/** Amounts are decimal strings, and plain JavaScript may well pass a bigint. */
export function requestJson(body: unknown): string {
  return JSON.stringify(body, (_key, value) => (typeof value === "bigint" ? String(value) : value));
}

/** Nothing if the text is not JSON of that shape. */
export function parsed<T>(schema: ZodType<T>, text: string): T | undefined {
  try {
    return schema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}

function retryAfterMsOf({ headers }: Response): number | undefined {
  const seconds = headers.get("retry-after") ?? "";
  return /^\d+$/.test(seconds) ? Number(seconds) * 1000 : undefined;
}

async function joined(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const all: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > MOST_ANSWER_BYTES) throw new AsteriaError("bad-answer", "The bot's answer is too long.");
    all.push(chunk);
  }
  return new Uint8Array(await new Blob(all).arrayBuffer());
}

/** Safari cannot iterate a stream. */
async function* chunksOf({ body }: Response): AsyncGenerator<Uint8Array> {
  const reader = body?.getReader();
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) yield read.value;
}

export class BotConnection {
  readonly url: string;

  constructor(
    url: string,
    private readonly timeoutMs: number,
  ) {
    this.url = baseOf(url);
  }

  async json<T>(schema: ZodType<T>, call: Call): Promise<T> {
    const answer = parsed(schema, new TextDecoder().decode(await this.bytes(call)));
    if (answer === undefined) throw this.unreadable();
    return answer;
  }

  bytes(call: Call): Promise<Uint8Array> {
    return joined(this.chunks(call));
  }

  /** With `silenceMs`, the answer may take any time, as long as it never falls silent for that long. */
  async *chunks({ method, path, headers, body, signal }: Call, silenceMs?: number): AsyncGenerator<Uint8Array> {
    if (signal?.aborted) throw aborted(signal);
    const ending = new AbortController();
    const end = (): void => ending.abort();
    let timer = setTimeout(end, this.timeoutMs);
    signal?.addEventListener("abort", end);
    const json = body === undefined ? undefined : requestJson(body);
    try {
      const response = await fetch(`${this.url}/api/v1${path}`, {
        method: method ?? (json === undefined ? "GET" : "POST"),
        headers: { ...headers, ...(json !== undefined && { "content-type": "application/json" }) },
        body: json,
        // A redirect would carry the API key to wherever it leads.
        redirect: "manual",
        signal: ending.signal,
      });
      if (!response.ok) throw this.#refusal(response, await joined(chunksOf(response)));
      for await (const chunk of chunksOf(response)) {
        if (silenceMs !== undefined) clearTimeout(timer);
        yield chunk;
        if (silenceMs !== undefined) timer = setTimeout(end, silenceMs);
      }
    } catch (cause) {
      if (cause instanceof AsteriaError) throw cause;
      if (signal?.aborted) throw aborted(signal);
      throw ending.signal.aborted
        ? new AsteriaError("timeout", `The bot at ${this.url} did not answer in time.`)
        : new AsteriaError("unreachable", `No bot answers at ${this.url}.`, { cause });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      end();
    }
  }

  unreadable(): AsteriaError {
    const message = `The answer from ${this.url} is not one that this version of asteria-bot can read.`;
    return new AsteriaError("bad-answer", message);
  }

  #refusal(response: Response, body: Uint8Array): AsteriaError {
    const { status } = response;
    const facts = { status, retryAfterMs: retryAfterMsOf(response) };
    const { error } = parsed(errorAnswer, new TextDecoder().decode(body)) ?? {};
    if (error) return new AsteriaError(error.code, error.message, { ...facts, details: error.details });
    const what = status < 400 ? "redirects elsewhere. Give the address that it leads to" : `answered with ${status}`;
    return new AsteriaError("bad-answer", `${this.url} ${what}.`, facts);
  }
}
