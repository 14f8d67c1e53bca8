import type { FastifyInstance } from "fastify";
import { BOT_ID_HEADER } from "../listen.js";
import { API_ROOT } from "./endpoints.js";

/** Where tools look for the API's description by themselves. */
export const OPENAPI_ALIAS = "/openapi.json";

/**
 * Lets any page call the API. No cookie counts for anything there, so a page can do only what its own key and token
 * allow. Add it before any limit, so that a page can read a 429 too.
 */
export function allowOtherOrigins(app: FastifyInstance): void {
  app.addHook("onRequest", async ({ url }, reply) => {
    if (!url.startsWith(`${API_ROOT}/`) && !url.startsWith(OPENAPI_ALIAS)) return;
    reply.headers({
      "access-control-allow-origin": "*",
      "access-control-expose-headers": `retry-after, www-authenticate, location, ${BOT_ID_HEADER}`,
    });
  });
  app.options(`${API_ROOT}/*`, (_request, reply) =>
    reply
      .code(204)
      .headers({
        "access-control-allow-methods": "GET, POST, PUT, PATCH, DELETE",
        "access-control-allow-headers": "authorization, content-type, x-api-key, last-event-id, cache-control",
        "access-control-max-age": "7200",
      })
      .send(),
  );
}
