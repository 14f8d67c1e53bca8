import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { signWebhook } from "../chain/blockfrost/webhook-signature.js";
import { txReply, txUtxosReply } from "./blockfrost-replies.js";
import type { Block } from "./chain-store.js";
import type { Ledger } from "./ledger.js";

const TRIES = 3;
const PAUSE_MS = 2000;
const TIMEOUT_MS = 5000;
const RETRIED = [400, 408, 413, 429, 500, 502, 503, 504, 521, 522, 524];

export interface WebhookTarget {
  readonly url: string;
  readonly token: string;
}

/** The body of the webhook that tells of a block's transactions. */
export function eventFor(ledger: Ledger, block: Block, nowMs: number): string {
  const payload = ledger.records.txsIn(block.height).map((tx) => {
    const { inputs, outputs } = txUtxosReply(ledger, tx);
    return { tx: txReply(ledger, tx, block), inputs, outputs };
  });
  const created = Math.floor(nowMs / 1000);
  return JSON.stringify({
    id: randomUUID(),
    webhook_id: "devnet",
    created,
    api_version: 1,
    type: "transaction",
    payload,
  });
}

/** Sends a block's transactions as Blockfrost does: signed, in three tries at most, and then never again. */
export async function announce(
  ledger: Ledger,
  block: Block,
  { url, token }: WebhookTarget,
  wallMs: () => number,
  stopped: AbortSignal,
): Promise<void> {
  const body = eventFor(ledger, block, wallMs());
  for (let tries = 0; tries < TRIES && !stopped.aborted; tries++) {
    try {
      if (tries > 0) await sleep(PAUSE_MS, undefined, { signal: stopped });
      const headers = {
        "content-type": "application/json",
        "blockfrost-signature": signWebhook(token, body, wallMs()),
      };
      const response = await fetch(url, { method: "POST", headers, body, signal: AbortSignal.timeout(TIMEOUT_MS) });
      await response.body?.cancel();
      if (!RETRIED.includes(response.status)) return;
    } catch {
      // A webhook may be lost, here as on the real service.
    }
  }
}
