// How a refusal goes over HTTP.

import type { FastifyReply } from "fastify";
import { toAnswer } from "../../schemas/all-actions.js";
import type { ErrorAnswer } from "../../schemas/api.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";
import { explainToClient } from "../../words/api-refusals.js";
import { retryAfter } from "../server/create-base-app.js";

type Code = ClientRefusal["refused"];

/** Any other is a 409: the request is sound, but the rules, the wallet or the chain stand against it just now. */
const STATUSES: readonly (readonly [number, readonly Code[]])[] = [
  [
    400,
    [
      "bad-wallet",
      "bad-used-address",
      "wrong-network",
      "bad-utxo",
      "bad-required-input",
      "round-needed",
      "off-the-map",
    ],
  ],
  [400, ["bad-cbor", "bad-signature", "missing-signature", "metadata-missing", "bad-collateral"]],
  [400, ["bad-payee", "below-least-ada", "bad-validity", "bad-cursor"]],
  [400, ["bad-board", "unknown-preset", "overfull", "unwinnable", "too-short", "start-in-past", "start-too-far"]],
  [401, ["api-key-needed", "bad-api-key", "revoked-api-key", "token-needed", "bad-token", "expired-token"]],
  [401, ["unknown-challenge", "expired-challenge", "not-payment-key"]],
  [403, ["not-your-draft", "not-your-cockpit", "not-your-round", "not-the-creator"]],
  [404, ["no-round", "unknown-round", "no-draft", "no-adventure", "unknown-transaction"]],
  [410, ["link-expired", "draft-cancelled"]],
  [
    429,
    ["too-fast", "too-many-failures", "too-many-lookups", "too-many-drafts", "too-many-tracked", "too-many-streams"],
  ],
  [503, ["chain-unreachable", "starting"]],
];

function detailsOf({ refused, ...details }: ClientRefusal): Record<string, unknown> | undefined {
  const shown = "action" in details ? { action: toAnswer(details.action) } : details;
  const json = JSON.stringify(shown, (_key, value: unknown) => (typeof value === "bigint" ? String(value) : value));
  return json === "{}" ? undefined : JSON.parse(json);
}

export function problemOf(refusal: ClientRefusal, nowMs: number): ErrorAnswer["error"] {
  // As a code, `too-large` is a body over its limit.
  const code = refusal.refused === "too-large" ? "transaction-too-large" : refusal.refused;
  return { code, message: explainToClient(refusal, nowMs).message, details: detailsOf(refusal) };
}

function challengeOf(code: Code): string {
  if (code.includes("api-key")) return 'ApiKey realm="asteria-bot", header="X-API-Key"';
  return `Bearer realm="asteria-bot"${code.endsWith("-token") ? ', error="invalid_token"' : ""}`;
}

export function sendRefusal(reply: FastifyReply, refusal: ClientRefusal, nowMs: number): FastifyReply {
  const [status = 409] = STATUSES.find(([, codes]) => codes.includes(refusal.refused)) ?? [];
  const { waitMs } = explainToClient(refusal, nowMs);
  if (waitMs !== undefined) retryAfter(reply, waitMs);
  if (status === 401) reply.header("www-authenticate", challengeOf(refusal.refused));
  return reply.code(status).send({ error: problemOf(refusal, nowMs) } satisfies ErrorAnswer);
}
