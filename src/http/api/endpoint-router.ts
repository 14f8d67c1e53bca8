import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { z } from "zod";
import { isRefusal } from "../../game/refusal.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";
import type { Player } from "../../service/core/player.js";
import type { ApiGame } from "../../service/game-service-interfaces.js";
import type { Authenticator } from "./authenticator.js";
import { API_ROOT, type Endpoint } from "./endpoint-definitions.js";
import { sendRefusal } from "./refusal-responses.js";

type Route = { Params: Partial<Record<"id" | "hash" | "ship", string>> };
export type EndpointRequest = FastifyRequest<Route>;

type Outcome<E extends Endpoint> = z.input<E["answer"]> | ClientRefusal | FastifyReply;
type Answer<E extends Endpoint> = E["answer"] extends string ? ClientRefusal | FastifyReply : Outcome<E>;
/** The answer that the endpoint promises, a refusal, or a reply that has been sent. */
export type EndpointResult<E extends Endpoint> = Answer<E> | Promise<Answer<E>>;

type Handler<E extends Endpoint> = (request: EndpointRequest, reply: FastifyReply) => EndpointResult<E>;

/** Serves endpoints. Whatever credentials one needs are checked before its body is read. */
export class EndpointRouter {
  readonly #players = new WeakMap<FastifyRequest, Player>();

  constructor(
    private readonly app: FastifyInstance,
    private readonly game: ApiGame,
    private readonly authenticator: Authenticator,
  ) {}

  /** For an endpoint that needs no user. */
  open<E extends Endpoint>(endpoint: E, answer: Handler<E>): void {
    const { method, path, needs, bodyBytes, status = 200 } = endpoint;
    const refuse = (reply: FastifyReply, refusal: ClientRefusal) => sendRefusal(reply, refusal, this.game.clock.nowMs);
    this.app.route<Route>({
      method,
      url: API_ROOT + path,
      config: { needs },
      bodyLimit: bodyBytes,
      // The answer to a HEAD would wait for the stream's end.
      exposeHeadRoute: endpoint.answer !== "text/event-stream",
      onRequest: async (request, reply) => {
        const refusal = await this.#letIn(endpoint, request);
        return refusal && refuse(reply, refusal);
      },
      handler: async (request, reply) => {
        const outcome: unknown = await answer(request, reply.code(status));
        return isClientRefusal(outcome) ? refuse(reply, outcome) : outcome;
      },
    });
  }

  forUser<E extends Endpoint & { readonly needs: "user" }>(
    endpoint: E,
    answer: (player: Player, request: EndpointRequest, reply: FastifyReply) => EndpointResult<E>,
  ): void {
    this.open(endpoint, (request, reply) => {
      const player = this.#players.get(request);
      if (!player) throw new Error("A request was admitted with no user.");
      return answer(player, request, reply);
    });
  }

  async #letIn({ needs }: Endpoint, request: FastifyRequest): Promise<ClientRefusal | undefined> {
    const refusal = needs && this.authenticator.admit(request);
    if (refusal || needs !== "user") return refusal;
    const player = await this.authenticator.userOf(request);
    if (isRefusal(player)) return player;
    this.#players.set(request, player);
    return undefined;
  }
}

/** No answer has a field called `refused`. */
function isClientRefusal(outcome: unknown): outcome is ClientRefusal {
  return isRefusal(outcome);
}
