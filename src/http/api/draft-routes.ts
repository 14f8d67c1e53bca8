import { isRefusal } from "../../game/refusal.js";
import { requestUnions, toAnswer } from "../../schemas/all-actions.js";
import type { DraftAnswer } from "../../schemas/api.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";
import { LINK_MS } from "../../service/core/signing-links.js";
import type { ApiGame } from "../../service/game-service-interfaces.js";
import type { Intent } from "../../service/re-exported-types.js";
import { API_ROOT, ENDPOINTS } from "./endpoint-definitions.js";
import type { EndpointRequest, EndpointRouter } from "./endpoint-router.js";
import { normaliseRequest } from "./normalise-request.js";
import { problemOf } from "./refusal-responses.js";
import { costOf } from "./to-json.js";

function draftOf({ drafts, kinds, links, clock }: ApiGame, intent: Intent): DraftAnswer {
  const { id, failure, roundId, action, tx, createdMs } = intent;
  const state = drafts.isRegistered(intent) ? "pending" : intent.state;
  const isWaiting = state === "draft" || state === "built";
  // Housekeeping marks a draft as expired only minutes later.
  const hasLapsed = isWaiting && links.leftMs(intent) === 0;
  const review = isWaiting && !hasLapsed ? drafts.review(intent) : undefined;
  // One that has gone back to being a draft still holds the transaction that failed.
  const built = state === "draft" ? undefined : tx;
  const cost = built?.cost ?? (isRefusal(review) ? undefined : review?.estimate);
  return {
    id,
    state: hasLapsed ? "expired" : state,
    failure: hasLapsed ? "unsigned" : (failure ?? null),
    round: roundId ?? null,
    action: toAnswer(action, kinds.schemas),
    expiresAt: createdMs + LINK_MS,
    cost: cost ? costOf(cost) : null,
    blocked: isRefusal(review) ? problemOf(review, clock.nowMs) : null,
    hash: built?.hash ?? null,
  };
}

/** No draft has the id 0. */
const idIn = ({ params: { id = "" } }: EndpointRequest): number => (/^\d{1,15}$/.test(id) ? Number(id) : 0);

export function draftRoutes(api: EndpointRouter, game: ApiGame): void {
  const { clientDrafts } = game;
  const draftRequest = ENDPOINTS.createDraft.body.extend({ action: requestUnions(game.kinds.schemas).playerAction });
  const show = (draft: Intent | ClientRefusal) => (isRefusal(draft) ? draft : draftOf(game, draft));

  api.forUser(ENDPOINTS.createDraft, async (player, { body }, reply) => {
    const { round, action, usedAddresses } = draftRequest.parse(normaliseRequest(body));
    const made = await clientDrafts.create(player, round, action, usedAddresses);
    if (isRefusal(made)) return made;
    reply.header("location", `${API_ROOT}/drafts/${made.draft.id}`);
    return { ...draftOf(game, made.draft), link: made.link };
  });

  api.forUser(ENDPOINTS.drafts, (player) => ({ drafts: clientDrafts.open(player).map((one) => draftOf(game, one)) }));

  api.forUser(ENDPOINTS.draft, (player, request) => show(clientDrafts.own(player, idIn(request))));

  for (const endpoint of [ENDPOINTS.amendDraft, ENDPOINTS.replaceDraft]) {
    api.forUser(endpoint, async (player, request) => {
      const own = clientDrafts.own(player, idIn(request));
      if (isRefusal(own)) return own;
      const { round, action, usedAddresses } = draftRequest.parse(normaliseRequest(request.body));
      return show(await clientDrafts.amend(player, own.id, round, action, usedAddresses));
    });
  }

  api.forUser(ENDPOINTS.cancelDraft, (player, request) => show(clientDrafts.cancel(player, idIn(request))));
}
