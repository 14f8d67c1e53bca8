import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { ApiGame } from "../../service/game-service-interfaces.js";
import { SharedBody } from "../server/compressed-body.js";
import { adventureRoutes } from "./adventure-routes.js";
import type { Authenticator } from "./authenticator.js";
import { autopilotRoutes } from "./autopilot-routes.js";
import { OPENAPI_ALIAS } from "./cors.js";
import { draftRoutes } from "./draft-routes.js";
import { ENDPOINTS } from "./endpoint-definitions.js";
import { EndpointRouter } from "./endpoint-router.js";
import { readBodiesAsJson } from "./json-body.js";
import { userRoutes } from "./login-routes.js";
import { describeApi } from "./openapi.js";
import { roundRoutes } from "./round-routes.js";
import { txRoutes } from "./tx-routes.js";
import type { Streams } from "./tx-status-streams.js";

interface Parts {
  readonly game: ApiGame;
  readonly authenticator: Authenticator;
  readonly streams: Streams;
  /** The package's. */
  readonly version: string;
}

/** Every route of the HTTP API. */
export function apiRoutes(app: FastifyInstance, { game, authenticator, streams, version }: Parts): void {
  app.register(async (scope) => {
    readBodiesAsJson(scope);
    const api = new EndpointRouter(scope, game, authenticator);
    roundRoutes(api, game);
    userRoutes(api, game);
    txRoutes(api, game, streams);
    draftRoutes(api, game);
    adventureRoutes(api, game);
    autopilotRoutes(api, game);

    api.open(ENDPOINTS.status, () => {
      const { network, clock, delegateHash } = game;
      return {
        network: network.name,
        networkId: network.id,
        practice: game.practice !== undefined,
        tip: { slot: clock.tip.slot, height: clock.tip.height, time: clock.tipMs },
        now: Math.floor(clock.nowMs),
        windowSeconds: Math.ceil(game.signingWindowMs / 1000),
        autopilot: { available: delegateHash !== undefined, delegate: delegateHash ?? null },
      };
    });

    let description: SharedBody | undefined;
    const describe = (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> => {
      description ??= new SharedBody(describeApi(version));
      return description.send(request, reply);
    };
    api.open(ENDPOINTS.openapi, describe);
    scope.get(OPENAPI_ALIAS, describe);
  });
}
