import type { ZodType } from "zod";
import { duration } from "../../words/format-amounts-and-names.js";

const MOST_BYTES = 64 * 1024;

export interface HttpAnswer {
  readonly status: number;
  readonly headers: Headers;
  /** Nothing if the body is not JSON, or is too long. */
  readonly json: unknown;
}

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "the connection was refused",
  ENOTFOUND: "its name is not in the DNS",
  EAI_AGAIN: "the DNS did not answer",
  CERT_HAS_EXPIRED: "its certificate has expired",
  DEPTH_ZERO_SELF_SIGNED_CERT: "its certificate is self-signed",
  ERR_TLS_CERT_ALTNAME_INVALID: "its certificate is for another name",
  ERR_SSL_WRONG_VERSION_NUMBER: "it does not speak https",
};

/** Uses only the error's code, because its message may quote a URL or a header that holds a token. */
function causeOf(error: unknown): string {
  const cause = error instanceof Error ? error.cause : undefined;
  const code = cause instanceof Error && "code" in cause ? String(cause.code) : undefined;
  return code === undefined ? "the connection failed" : (CAUSES[code] ?? `the connection failed with ${code}`);
}

async function jsonOf({ body }: Response): Promise<unknown> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of body ?? []) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MOST_BYTES) return undefined;
  }
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

/** Makes one GET with a time limit and no redirects. Returns the answer, or a sentence on why there was none. */
export async function ask(
  address: string,
  timeoutMs: number,
  given: Record<string, string> = {},
): Promise<HttpAnswer | string> {
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    const url = new URL(address);
    // `fetch` refuses an address with a password in it, which the bot's own clients take.
    const login = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString("base64");
    const headers = { ...(url.username && { authorization: `Basic ${login}` }), ...given };
    url.username = url.password = "";
    const response = await fetch(url, { headers, signal, redirect: "manual" });
    return { status: response.status, headers: response.headers, json: await jsonOf(response) };
  } catch (error) {
    return signal.aborted ? `nothing came in ${duration(timeoutMs)}` : causeOf(error);
  }
}

/** The answer's JSON, if there was an answer and it has this shape. */
export function bodyOf<T>(schema: ZodType<T>, answer: HttpAnswer | string): T | undefined {
  return typeof answer === "string" ? undefined : schema.safeParse(answer.json).data;
}

/** Whether a token can be sent at all. One that cannot was copied with something else. */
export const isSendable = (token: string): boolean => /^[\x21-\x7e]+$/.test(token);
