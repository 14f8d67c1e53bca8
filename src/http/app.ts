import type { Server } from "node:http";
import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from "fastify";
import type { Logger } from "pino";
import { ZodError } from "zod";
import { ChainUnreachable } from "../service/vocabulary.js";
import type { ErrorBody } from "../web/protocol.js";
import { explain } from "../words/refusals.js";
import { plain } from "../words/text.js";

const BODY_LIMIT_BYTES = 64 * 1024;
const MAX_PARAMETER_CHARACTERS = 800;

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

export function sendError(reply: FastifyReply, status: number, code: string, message: string): FastifyReply {
  return reply.code(status).send({ error: { code, message } } satisfies ErrorBody);
}

/** An app with what both listeners share. Requests are never logged, since an address may hold a signing token. */
export function createApp(log: Logger): { app: FastifyInstance; serveOn(server: Server): Promise<void> } {
  const app = Fastify({
    bodyLimit: BODY_LIMIT_BYTES,
    routerOptions: { maxParamLength: MAX_PARAMETER_CHARACTERS, ignoreTrailingSlash: true },
    frameworkErrors: (_error, _request, reply) => sendError(reply, 400, "bad-request", "That address cannot be read."),
  });
  app.addHook("onRequest", async (_request, reply) => {
    reply.headers(HEADERS);
  });
  app.setNotFoundHandler((_request, reply) => sendError(reply, 404, "not-found", "There is nothing at this address."));
  app.setErrorHandler((error: FastifyError, request, reply) => {
    if (error instanceof ZodError) {
      const causes = error.issues
        .slice(0, 3)
        .map(({ path, message }) => [path.join("."), message].filter(Boolean).join(": "));
      return sendError(reply, 400, "bad-request", causes.join("; "));
    }
    const status = error.statusCode ?? 500;
    if (status < 500) return sendError(reply, status, status === 413 ? "too-large" : "bad-request", error.message);
    log.error({ err: error, route: request.routeOptions.url }, "A request failed");
    return error instanceof ChainUnreachable
      ? sendError(reply, 503, "chain-unreachable", plain(explain({ refused: "chain-unreachable" }, 0).text))
      : sendError(reply, 500, "fault", "Something went wrong on the bot's side. Try again.");
  });

  return {
    app,
    async serveOn(server) {
      await app.ready();
      server.removeAllListeners("request").on("request", app.routing);
    },
  };
}
