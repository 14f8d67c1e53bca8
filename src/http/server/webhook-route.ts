import type { FastifyInstance } from "fastify";
import type { Counter } from "prom-client";
import type { Services } from "../../service/construct-services.js";
import { sendError } from "./create-base-app.js";

/** A full block's transactions, with their inputs, come to far less. */
const BODY_LIMIT_BYTES = 8 * 1024 * 1024;

const MESSAGES = {
  unsigned: "The Blockfrost-Signature header is missing or incomplete.",
  "wrong-signature": "The signature does not match BLOCKFROST_WEBHOOK_TOKEN, or that is not set.",
  stale: "The signature's time is more than 10 minutes from now.",
  malformed: "The body is not a Blockfrost event.",
} as const;

export const WEBHOOK_PATH = "/webhooks/blockfrost";
export const SIGNATURE_HEADER = "blockfrost-signature";

export function webhookRoute(app: FastifyInstance, game: Pick<Services, "poller">, outcomes: Counter<"outcome">): void {
  app.register(async (scope) => {
    // The signature is over the bytes as they were sent.
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser("*", { parseAs: "string" }, (_request, body, done) => done(null, body));
    scope.post(WEBHOOK_PATH, { bodyLimit: BODY_LIMIT_BYTES }, ({ headers, body }, reply) => {
      const refusal = game.poller.receive(
        String(headers[SIGNATURE_HEADER] ?? ""),
        typeof body === "string" ? body : "",
      );
      outcomes.inc({ outcome: refusal?.refused ?? "genuine" });
      if (!refusal) return { received: true };
      return sendError(reply, refusal.refused === "malformed" ? 400 : 401, refusal.refused, MESSAGES[refusal.refused]);
    });
  });
}
