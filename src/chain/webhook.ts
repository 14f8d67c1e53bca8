import { createHmac, timingSafeEqual } from "node:crypto";
import { z } from "zod";

const TOLERANCE_MS = 600_000;

export interface WebhookEvent {
  readonly id: string;
  /** The highest block that it speaks of, or 0. */
  readonly height: number;
}

export type WebhookRefusal = { readonly refused: "unsigned" | "wrong-signature" | "stale" | "malformed" };

const envelope = z.object({ id: z.string().min(1).max(100), payload: z.unknown() });
const blockPayload = z.object({ height: z.int() });
const txPayload = z.array(z.object({ tx: z.object({ block_height: z.int() }) }));

function digest(token: string, seconds: string, body: string): string {
  return createHmac("sha256", token).update(`${seconds}.${body}`).digest("hex");
}

/** The value of the `Blockfrost-Signature` header. */
export function signWebhook(token: string, body: string, nowMs: number): string {
  const seconds = String(Math.floor(nowMs / 1000));
  return `t=${seconds},v1=${digest(token, seconds, body)}`;
}

/**
 * The SDK's check is not used: it hashes a re-serialised body, compares in variable time, takes any future timestamp
 * and writes header text to the console.
 */
export function verifyWebhook(
  token: string,
  header: string,
  body: string,
  nowMs: number,
): WebhookEvent | WebhookRefusal {
  const fields = header.split(",").map((field) => field.trim());
  const valuesOf = (key: string) =>
    fields.filter((field) => field.startsWith(key)).map((field) => field.slice(key.length));
  const [seconds = ""] = valuesOf("t=");
  const signatures = valuesOf("v1=").map((signature) => Buffer.from(signature));
  if (!/^\d+$/.test(seconds) || signatures.length === 0) return { refused: "unsigned" };

  const expected = Buffer.from(digest(token, seconds, body));
  const matches = (signature: Buffer) => signature.length === expected.length && timingSafeEqual(signature, expected);
  if (token === "" || !signatures.some(matches)) return { refused: "wrong-signature" };
  if (Math.abs(nowMs - Number(seconds) * 1000) > TOLERANCE_MS) return { refused: "stale" };

  try {
    const { id, payload } = envelope.parse(JSON.parse(body));
    const heights = txPayload.safeParse(payload).data?.map(({ tx }) => tx.block_height) ?? [];
    return { id, height: Math.max(blockPayload.safeParse(payload).data?.height ?? 0, ...heights) };
  } catch {
    return { refused: "malformed" };
  }
}
