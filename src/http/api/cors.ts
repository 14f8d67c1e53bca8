import cors, { type FastifyCorsOptions } from "@fastify/cors";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { BOT_ID_HEADER } from "../server/listen.js";
import { API_ROOT } from "./endpoint-definitions.js";

/** Where tools look for the API's description by themselves. */
export const OPENAPI_ALIAS = "/openapi.json";

const API_OPTIONS: FastifyCorsOptions = {
  origin: "*",
  methods: ["GET", "POST", "PUT", "PATCH", "DELETE"],
  allowedHeaders: ["authorization", "content-type", "x-api-key", "last-event-id", "cache-control"],
  exposedHeaders: ["retry-after", "www-authenticate", "location", BOT_ID_HEADER],
  maxAge: 7200,
  strictPreflight: false,
  // A route answers the preflight, so that the rate limits count it like any other request.
  preflightContinue: true,
};

async function optionsFor({ url }: FastifyRequest): Promise<FastifyCorsOptions> {
  if (url.startsWith(`${API_ROOT}/`)) return API_OPTIONS;
  return url.startsWith(OPENAPI_ALIAS) ? { ...API_OPTIONS, preflight: false } : { origin: false };
}

/**
 * Lets any page call the API. No cookie counts for anything there, so a page can do only what its own key and token
 * allow. Add it before any limit, so that a page can read a 429 too.
 */
export function allowOtherOrigins(app: FastifyInstance): void {
  app.register(cors, { delegator: optionsFor });
  app.options(`${API_ROOT}/*`, (_request, reply) => reply.code(204).send());
}
