import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Logger } from "pino";
import { RateLimit } from "../../service/limits/rate-limit.js";
import { retryAfter, sendError } from "./create-base-app.js";
import { isLoopback, isPrivate, visitorAt } from "./ip-addresses.js";
import { SIGNATURE_HEADER, WEBHOOK_PATH } from "./webhook-route.js";

/** Each kind has its own bucket, so that a greedy reader of pictures keeps nobody at that address from signing. */
const LIMITS = {
  picture: { burst: 20, refillMs: 1000 },
  replay: { burst: 5, refillMs: 10_000 },
  // A hall of 100 with the live map open: each page asks every two seconds, and again for each layer that changed.
  map: { burst: 600, refillMs: 6 },
  api: { burst: 300, refillMs: 50 },
  // A hall of 100 players on one router: each page loads some 20 files, and then asks twice a second.
  page: { burst: 3000, refillMs: 4 },
} as const;

/** Behind a tunnel that hides addresses, every visitor is this machine. So loopback gets this many times the limit. */
export const LOOPBACK_FACTOR = 10;

/** A request with a good API key is held to that key's rate. */
interface KeyLimits {
  willCount(request: FastifyRequest): boolean;
  charges(request: FastifyRequest): boolean;
}

export function visitorOf({ ip, socket }: FastifyRequest): string {
  return visitorAt(ip ?? "") ?? visitorAt(socket.remoteAddress ?? "") ?? "";
}

function kindOf(route: string): keyof typeof LIMITS {
  if (route.endsWith(".png")) return "picture";
  if (route.endsWith(".gif")) return "replay";
  if (route.startsWith("/rounds/")) return "map";
  return route.startsWith("/api/") ? "api" : "page";
}

/**
 * Only its whole body tells a genuine webhook from a forged one, and a forger may share Blockfrost's address behind a
 * proxy. So whatever claims a signature is let through, to be checked.
 */
function mayBeWebhook({ routeOptions, headers }: FastifyRequest): boolean {
  return routeOptions.url === WEBHOOK_PATH && SIGNATURE_HEADER in headers;
}

/**
 * Answers 429 to an IP address that asks too much, before its request's body is read. Add it before any route. With
 * `keyLimits`, an API key is good for its whole rate from any one address.
 */
export function limitAddresses(app: FastifyInstance, wallMs: () => number, log: Logger, keyLimits?: KeyLimits): void {
  const bucketsFor = (times: number) => {
    const bucket = ({ burst, refillMs }: (typeof LIMITS)[keyof typeof LIMITS]) =>
      new RateLimit(burst * times, refillMs / times, wallMs);
    const { picture, replay, map, api, page } = LIMITS;
    return { picture: bucket(picture), replay: bucket(replay), map: bucket(map), api: bucket(api), page: bucket(page) };
  };
  const [others, loopback] = [bucketsFor(1), bucketsFor(LOOPBACK_FACTOR)];
  let hasWarned = false;

  app.addHook("onRequest", async (request, reply) => {
    const peer = request.socket.remoteAddress ?? "";
    const isUntrusted = "x-forwarded-for" in request.headers && (request.ips?.length ?? 1) === 1;
    if (isUntrusted && !hasWarned && isPrivate(peer)) {
      hasWarned = true;
      log.warn({ proxy: visitorAt(peer) }, "Everyone behind this proxy shares one rate limit. Add it to TRUST_PROXY.");
    }
    if (mayBeWebhook(request) || keyLimits?.willCount(request)) return;

    const [visitor, kind] = [visitorOf(request), kindOf(request.routeOptions.url ?? "")];
    const bucket = (isLoopback(visitor) ? loopback : others)[kind];
    if (bucket.allows(visitor) || (kind === "api" && keyLimits?.charges(request))) return;
    const words = "That is a lot of requests from your address. Wait a few seconds and try again.";
    return sendError(retryAfter(reply, bucket.waitMs(visitor)), 429, "too-fast", words);
  });
}
