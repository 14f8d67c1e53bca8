import { createHmac, timingSafeEqual } from "node:crypto";
import { z } from "zod";
import { pilotName } from "../datums-and-redeemers.js";
import { nameHexOf } from "../ledger/value.js";

const TOLERANCE_MS = 600_000;

/** A pilot token, and the address that a transaction paid it to. */
export interface PilotTokenLocation {
  readonly unit: string;
  readonly address: string;
}

/** A webhook only prompts a poll of the chain, so nothing else is read from it. */
export interface WebhookEvent {
  readonly id: string;
  readonly blockHash: string;
  /** The highest block of the transactions that it tells of, or 0 if it tells of none. */
  readonly txHeight: number;
  readonly pilots: readonly PilotTokenLocation[];
}

export type WebhookRefusal = { readonly refused: "unsigned" | "wrong-signature" | "stale" | "malformed" };

const eventSchema = z.object({ id: z.string().min(1).max(100), payload: z.unknown() });
const outputs = z.array(z.object({ address: z.string(), amount: z.array(z.object({ unit: z.string() })) })).catch([]);
const tx = z.object({ block_height: z.int(), block: z.string().max(64).catch("") });
const txPayload = z.array(z.object({ tx, outputs })).catch([]);
const PILOT = Buffer.from(pilotName("SHIP")).toString("hex");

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
    const { id, payload } = eventSchema.parse(JSON.parse(body));
    const txs = txPayload.parse(payload);
    const paid = txs.flatMap((one) =>
      one.outputs.flatMap(({ address, amount }) => amount.map(({ unit }) => ({ unit, address }))),
    );
    return {
      id,
      blockHash: txs[0]?.tx.block ?? "",
      txHeight: Math.max(0, ...txs.map((one) => one.tx.block_height)),
      pilots: paid.filter(({ unit }) => nameHexOf(unit).startsWith(PILOT)),
    };
  } catch {
    return { refused: "malformed" };
  }
}
