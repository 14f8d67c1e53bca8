import { z } from "zod";
import { readBoardCsv } from "../../game/csv/board-csv.js";
import { isRefusal } from "../../game/refusal.js";
import { requestUnions, toAnswer } from "../../schemas/all-actions.js";
import type { BuildAnswer, TxStatusAnswer } from "../../schemas/api.js";
import { hashIn } from "../../schemas/field-types.js";
import type { roundCreateRequest } from "../../schemas/moderator-actions.js";
import type { ModeratorRequest } from "../../service/clients/client-builds.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";
import type { ApiGame } from "../../service/game-service-interfaces.js";
import { ENDPOINTS } from "./endpoint-definitions.js";
import type { EndpointRouter } from "./endpoint-router.js";
import { normaliseRequest } from "./normalise-request.js";
import { costOf, txStatusOf } from "./to-json.js";
import type { Streams } from "./tx-status-streams.js";

const hashParams = z.object({ hash: hashIn });

/** Building, submitting, and what became of it. */
export function txRoutes(api: EndpointRouter, game: ApiGame, streams: Streams): void {
  const buildRequest = ENDPOINTS.build.body.safeExtend({
    action: requestUnions(game.kinds.schemas).anyAction.optional(),
  });
  const statusOf = (hash: string): TxStatusAnswer | ClientRefusal => {
    const status = game.registered.status(hash);
    return status ? txStatusOf(status) : { refused: "unknown-transaction" };
  };

  api.forUser(ENDPOINTS.build, async (player, { body }): Promise<BuildAnswer | ClientRefusal> => {
    const { round, action, draft: draftId = 0, windowSeconds, ...wallet } = buildRequest.parse(normaliseRequest(body));
    const asked = action?.type === "round-create" ? readRoundCreate(action) : action;
    if (isRefusal(asked)) return asked;
    const windowMs = windowSeconds && windowSeconds * 1000;
    const built = await game.clientBuilds.build(player, {
      ...wallet,
      windowMs,
      ...(asked ? { round, action: asked } : { draftId }),
    });
    if (isRefusal(built)) return built;
    const { hash, complete, stripped, witnessSet, cost, signers, expiresMs, intent, remaining } = built;
    return {
      ...{ hash, complete, stripped, witnessSet, cost: costOf(cost), signers: [...signers], expiresAt: expiresMs },
      round: intent.roundId ?? null,
      action: action?.type === "round-create" ? { type: action.type } : toAnswer(intent.action, game.kinds.schemas),
      remaining,
    };
  });

  api.forUser(ENDPOINTS.submit, async (player, { body }) => {
    const { transaction, signatures = [] } = ENDPOINTS.submit.body.parse(normaliseRequest(body));
    const sent = await game.clientSubmits.submit(player, transaction, signatures);
    return isRefusal(sent) ? sent : statusOf(sent.hash);
  });

  api.forUser(ENDPOINTS.register, ({ account }, { body }) => {
    const { hash } = ENDPOINTS.register.body.parse(normaliseRequest(body));
    return game.registered.register(account, hash) ?? statusOf(hash);
  });

  api.forUser(ENDPOINTS.transactions, ({ account }, { query }) => {
    const { limit, cursor } = ENDPOINTS.transactions.query.parse(query);
    const { entries, nextBeforeId } = game.clientHistory.page(account, limit, cursor ? Number(cursor) : undefined);
    const results = entries.map(({ intent: { action, tx, isFlown, createdMs }, status }) => ({
      ...txStatusOf(status),
      action: toAnswer(action, game.kinds.schemas),
      cost: tx ? costOf(tx.cost) : null,
      byAutopilot: isFlown,
      createdAt: createdMs,
    }));
    return { results, nextCursor: nextBeforeId?.toString() ?? null };
  });

  api.open(ENDPOINTS.txStatus, ({ params }) => statusOf(hashParams.parse(params).hash));

  api.open(ENDPOINTS.txStream, (request, reply) => {
    const { until } = ENDPOINTS.txStream.query.parse(request.query);
    return streams.serve(request, reply, hashParams.parse(request.params).hash, until);
  });
}

/** The API's `round-create`, as the options that the chat's command gives too. */
function readRoundCreate(request: z.output<typeof roundCreateRequest>): ModeratorRequest | ClientRefusal {
  const { type, startsAt, startsInMs, entry, autopilot, board: { csv, ...recipe } = {}, ...others } = request;
  const file = csv === undefined ? undefined : readBoardCsv(Buffer.from(csv));
  if (isRefusal(file)) return { refused: "bad-board", fault: file };
  const after = startsInMs === undefined ? undefined : { afterMs: startsInMs };
  return {
    type,
    options: {
      ...others,
      starts: startsAt === undefined ? after : { atMs: startsAt },
      isTournament: entry === "tournament",
      allowsAutopilot: autopilot,
      board: file ? { own: file.pellets } : recipe,
    },
  };
}
