import { z } from "zod";
import { ADVENTURE_ACTIONS, CHEST_POSITION, judgeAdventure } from "../../game/adventure-rules.js";
import type { AdventureAnswer } from "../../schemas/api.js";
import { hashIn } from "../../schemas/field-types.js";
import type { Adventure } from "../../service/active-adventures.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";
import type { ApiGame } from "../../service/game-service-interfaces.js";
import { type Account, isSamePerson } from "../../service/re-exported-types.js";
import { ENDPOINTS } from "./endpoint-definitions.js";
import type { EndpointRouter } from "./endpoint-router.js";

const idParams = z.object({ id: hashIn });

function adventureOf({ startHash, starter, track, isPending }: Adventure, reader: Account): AdventureAnswer {
  const { position } = track;
  return {
    id: startHash,
    shared: track.isShared,
    position,
    chestPosition: CHEST_POSITION,
    starter: track.starter.bech32,
    outputRef: track.utxo.ref,
    pending: isPending,
    nextSteps: ADVENTURE_ACTIONS.filter((step) => !judgeAdventure(step, position, isSamePerson(starter, reader))),
  };
}

/** Where adventures stand. Reading costs no request. */
export function adventureRoutes(api: EndpointRouter, { adventures }: ApiGame): void {
  api.forUser(ENDPOINTS.adventures, (player) => ({
    adventures: [false, true]
      .flatMap((isShared) => adventures.find(player, isShared) ?? [])
      .map((adventure) => adventureOf(adventure, player.account)),
  }));

  api.forUser(ENDPOINTS.adventure, ({ account }, { params }): AdventureAnswer | ClientRefusal => {
    const adventure = adventures.startedBy(idParams.parse(params).id, account);
    return adventure ? adventureOf(adventure, account) : { refused: "no-adventure" };
  });
}
