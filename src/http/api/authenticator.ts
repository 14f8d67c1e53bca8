import type { FastifyRequest } from "fastify";
import { isRefusal } from "../../game/refusal.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";
import type { Player } from "../../service/core/player.js";
import type { ApiGame } from "../../service/game-service-interfaces.js";
import { RateLimit } from "../../service/limits/rate-limit.js";
import type { ApiKey } from "../../service/re-exported-types.js";
import type { Endpoint } from "./endpoint-definitions.js";

declare module "fastify" {
  interface FastifyContextConfig {
    needs?: Endpoint["needs"];
  }
}

/** Building, drafting and submitting use much CPU. This rate still lets a user ask for their turn every second. */
const USER_RATE = { burst: 120, refillMs: 1000 };

/** Lets a request in by its headers alone, and holds each key and each user to their rate. */
export class Authenticator {
  readonly #keyRates = new Map<number, RateLimit>();
  readonly #userRate: RateLimit;

  constructor(private readonly game: Pick<ApiGame, "logins" | "clientKeys" | "wallMs">) {
    this.#userRate = new RateLimit(USER_RATE.burst, USER_RATE.refillMs, game.wallMs);
  }

  /** Whether `admit` is going to hold the request to a good key's rate. */
  willCount(request: FastifyRequest): boolean {
    return request.routeOptions.config.needs !== undefined && !isRefusal(this.#keyOf(request));
  }

  /** For a route that needs no key: counts the request against its key, if it has a valid one with room left. */
  charges(request: FastifyRequest): boolean {
    return this.admit(request) === undefined;
  }

  /** Counts the request against its key. Gives nothing if it may pass. */
  admit(request: FastifyRequest): ClientRefusal | undefined {
    const key = this.#keyOf(request);
    if (isRefusal(key)) return key;
    // A binary fraction adds up exactly, so no request of the burst is lost to rounding.
    const refillMs = Math.floor((60_000 * 1024) / key.perMinute) / 1024;
    const rate = this.#keyRates.get(key.id) ?? new RateLimit(key.perMinute, refillMs, this.game.wallMs);
    this.#keyRates.set(key.id, rate);
    return rate.allows("") ? undefined : { refused: "too-fast", who: "key", waitMs: Math.ceil(rate.waitMs("")) };
  }

  async userOf(request: FastifyRequest): Promise<Player | ClientRefusal> {
    const { headers, method } = request;
    const token = /^bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
    if (token === undefined) return { refused: "token-needed" };
    const player = await this.game.logins.user(token);
    if (isRefusal(player)) return player;
    const key = this.#keyOf(request);
    if (isRefusal(key)) return key;
    this.game.clientKeys.note(player.account.id, key.id);
    if (method === "GET" || this.#userRate.allows(String(player.account.id))) return player;
    return { refused: "too-fast", who: "user", waitMs: this.#userRate.waitMs(String(player.account.id)) };
  }

  #keyOf({ headers }: FastifyRequest): ApiKey | ClientRefusal {
    const secret = headers["x-api-key"];
    return secret ? this.game.logins.keyWith(String(secret)) : { refused: "api-key-needed" };
  }
}
