import { ASTERIA } from "../../game/cell.js";
import { isRefusal } from "../../game/refusal.js";
import { toAnswer } from "../../schemas/all-actions.js";
import type { RouteAnswer } from "../../schemas/api.js";
import type { RouteState } from "../../service/clients/client-autopilot-routes.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";
import type { Player } from "../../service/core/player.js";
import type { Round } from "../../service/core/round-views.js";
import type { ApiGame } from "../../service/game-service-interfaces.js";
import { ENDPOINTS } from "./endpoint-definitions.js";
import type { EndpointRouter } from "./endpoint-router.js";
import { openedRound, sendNoRound } from "./round-routes.js";

type RouteEndpoint = (typeof ENDPOINTS)["route" | "orderRoute" | "stopRoute"];
type Outcome = RouteState | ClientRefusal;

function routeOf({ ship, route, pendingHash }: RouteState): RouteAnswer {
  return {
    ship,
    route: route ? { goal: route.goal ?? null, actions: route.legsLeft.map(({ action }) => toAnswer(action)) } : null,
    pendingHash: pendingHash ?? null,
  };
}

/** Reading, ordering and stopping a ship's route on autopilot. */
export function autopilotRoutes(api: EndpointRouter, game: ApiGame): void {
  const { clientRoutes } = game;
  const serve = (
    endpoint: RouteEndpoint,
    act: (player: Player, round: Round, ship: string, body: unknown) => Outcome | Promise<Outcome>,
  ): void =>
    api.forUser(endpoint, async (player, { params: { id = "", ship = "" }, body }, reply) => {
      const round = openedRound(game, id);
      if (!round) return sendNoRound(reply);
      const outcome = await act(player, round, ship, body);
      return isRefusal(outcome) ? outcome : routeOf(outcome);
    });

  serve(ENDPOINTS.route, (player, round, ship) => clientRoutes.read(player, round, ship));
  serve(ENDPOINTS.stopRoute, (player, round, ship) => clientRoutes.stop(player, round, ship));
  serve(ENDPOINTS.orderRoute, (player, round, ship, body) => {
    const { x = ASTERIA.x, y = ASTERIA.y } = ENDPOINTS.orderRoute.body.parse(body);
    // JSON has a negative zero, and the grid does not.
    return clientRoutes.order(player, round, ship, { x: x + 0, y: y + 0 });
  });
}
