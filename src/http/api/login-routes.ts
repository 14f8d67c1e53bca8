import { isRefusal } from "../../game/refusal.js";
import { keysOf, readUsedAddresses } from "../../service/clients/used-addresses.js";
import type { ApiGame } from "../../service/game-service-interfaces.js";
import { ENDPOINTS } from "./endpoint-definitions.js";
import type { EndpointRouter } from "./endpoint-router.js";
import { shipOf } from "./round-routes.js";

/** Logging in, and who has. */
export function userRoutes(api: EndpointRouter, game: ApiGame): void {
  const { network, logins, rounds, players } = game;

  api.open(ENDPOINTS.challenge, ({ body }) => {
    const given = logins.challenge(ENDPOINTS.challenge.body.parse(body).address);
    return isRefusal(given) ? given : { challenge: given.challenge, expiresAt: given.expiresMs };
  });

  api.open(ENDPOINTS.verify, async ({ body }) => {
    const { address, challenge, ...signature } = ENDPOINTS.verify.body.parse(body);
    const login = await logins.verify(address, challenge, signature);
    return isRefusal(login) ? login : { token: login.token, expiresAt: login.expiresMs };
  });

  api.forUser(ENDPOINTS.me, ({ account }, { query }) => {
    const used = readUsedAddresses(network, ENDPOINTS.me.query.parse(query).usedAddresses);
    if (isRefusal(used)) return used;
    return {
      address: account.wallet?.address ?? "",
      rounds: rounds.opened().flatMap((round) => {
        const ships = players.shipsWith(account, keysOf(used), round).map((ship) => shipOf(game, round, ship));
        return ships.length > 0 ? { id: round.id, name: round.manifest.name, ships } : [];
      }),
    };
  });
}
