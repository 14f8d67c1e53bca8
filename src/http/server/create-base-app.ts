import type { Server } from "node:http";
import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from "fastify";
import type { Logger } from "pino";
import { ZodError } from "zod";
import { unreachable } from "../../service/core/refusal.js";
import { ChainUnreachable } from "../../service/re-exported-types.js";
import { plain } from "../../text/formatted-text.js";
import type { ErrorBody } from "../../web/signing-and-playground-protocol.js";
import { explain } from "../../words/refusals.js";
import { answerStarting } from "./listen.js";

const BODY_LIMIT_BYTES = 64 * 1024;
const MAX_PARAMETER_CHARACTERS = 800;

/** When Blockfrost has named no pause of its own. */
const UNREACHABLE_RETRY_MS = 10_000;

const HEADERS = {
  // Wallets inject their own scripts past any policy. A page of ours loads nothing from elsewhere.
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  // The signing page's address is its secret.
  "referrer-policy": "no-referrer",
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "x-robots-tag": "noindex",
};

/** A cause may quote the request. */
const MOST_CAUSE_CHARACTERS = 400;

function causeOf({ path, message }: ZodError["issues"][number]): string {
  return [path.join("."), message].filter(Boolean).join(": ").slice(0, MOST_CAUSE_CHARACTERS);
}

export function sendError(reply: FastifyReply, status: number, code: string, message: string): FastifyReply {
  return reply.code(status).send({ error: { code, message } } satisfies ErrorBody);
}

export function retryAfter(reply: FastifyReply, waitMs: number): FastifyReply {
  return reply.header("retry-after", Math.max(1, Math.ceil(waitMs / 1000)));
}

/**
 * An app with what all listeners share. Requests are never logged, since an address may hold a signing token. Only the
 * `proxies` are believed when they say in `X-Forwarded-For` whom they speak for.
 */
export function createApp(
  log: Logger,
  proxies: readonly string[] = [],
): { app: FastifyInstance; serveOn(server: Server): Promise<void> } {
  const app = Fastify({
    bodyLimit: BODY_LIMIT_BYTES,
    trustProxy: proxies.length > 0 && [...proxies],
    routerOptions: { maxParamLength: MAX_PARAMETER_CHARACTERS, ignoreTrailingSlash: true },
    frameworkErrors: (_error, _request, reply) => sendError(reply, 400, "bad-request", "That address cannot be read."),
  });
  app.addHook("onRequest", async (_request, reply) => {
    reply.headers(HEADERS);
  });
  app.setNotFoundHandler((_request, reply) => sendError(reply, 404, "not-found", "There is nothing at this address."));
  app.setErrorHandler((error: FastifyError, request, reply) => {
    if (error instanceof ZodError) {
      const causes = error.issues.slice(0, 3).map(causeOf);
      return sendError(reply, 400, "bad-request", causes.join("; "));
    }
    const status = error.statusCode ?? 500;
    if (status === 413) {
      const { bodyLimit } = request.routeOptions;
      return sendError(reply, 413, "too-large", `The body is over the limit of ${bodyLimit} bytes.`);
    }
    if (status < 500) return sendError(reply, status, "bad-request", error.message);
    const about = { err: error, route: request.routeOptions.url };
    if (error instanceof ChainUnreachable) {
      log.warn(about, "A request could not reach the chain");
      const words = plain(explain(unreachable(error), 0).text);
      return sendError(retryAfter(reply, error.waitMs || UNREACHABLE_RETRY_MS), 503, "chain-unreachable", words);
    }
    log.error(about, "A request failed");
    return sendError(reply, 500, "fault", "Something went wrong on the bot's side. Try again.");
  });

  return {
    app,
    async serveOn(server) {
      await app.ready();
      server.off("request", answerStarting).on("request", app.routing);
    },
  };
}
