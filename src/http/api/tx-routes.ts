import { z } from "zod";
import type { BuildAnswer, TxStatusAnswer } from "../../api/schemas.js";
import { hashIn } from "../../api/values.js";
import { isRefusal } from "../../game/refusal.js";
import type { Game } from "../../service/game.js";
import type { ProgramRefusal } from "../../service/programs/program-refusal.js";
import { ENDPOINTS } from "./endpoints.js";
import type { Api } from "./mount.js";
import { orderOf } from "./orders.js";
import { respell } from "./spellings.js";
import type { Streams } from "./streams.js";
import { actionOf, costOf, txStatusOf } from "./views.js";

const hashParams = z.object({ hash: hashIn });

/** Building, submitting, and what became of it. */
export function txRoutes(api: Api, game: Game, streams: Streams): void {
  const statusOf = (hash: string): TxStatusAnswer | ProgramRefusal => {
    const status = game.tracker.status(hash);
    return status ? txStatusOf(status) : { refused: "unknown-transaction" };
  };

  api.forUser(ENDPOINTS.build, async (player, { body }): Promise<BuildAnswer | ProgramRefusal> => {
    const { round, action, draft: draftId = 0, windowSeconds, ...wallet } = ENDPOINTS.build.body.parse(respell(body));
    const order = action && orderOf(action);
    if (isRefusal(order)) return order;
    const windowMs = windowSeconds && windowSeconds * 1000;
    const built = await game.programBuilds.build(player, {
      ...wallet,
      windowMs,
      ...(order ? { round, order } : { draftId }),
    });
    if (isRefusal(built)) return built;
    const { hash, complete, stripped, witnessSet, cost, signers, expiresMs, intent, remaining } = built;
    return {
      ...{ hash, complete, stripped, witnessSet, cost: costOf(cost), signers: [...signers], expiresAt: expiresMs },
      round: intent.roundId ?? null,
      action: action?.type === "round-create" ? { type: action.type } : actionOf(intent.action),
      remaining,
    };
  });

  api.forUser(ENDPOINTS.submit, async (player, { body }) => {
    const { transaction, signatures = [] } = ENDPOINTS.submit.body.parse(respell(body));
    const sent = await game.programSubmits.submit(player, transaction, signatures);
    return isRefusal(sent) ? sent : statusOf(sent.hash);
  });

  api.forUser(ENDPOINTS.register, ({ account }, { body }) => {
    const { hash } = ENDPOINTS.register.body.parse(respell(body));
    return game.tracker.track(account, hash) ?? statusOf(hash);
  });

  api.open(ENDPOINTS.txStatus, ({ params }) => statusOf(hashParams.parse(params).hash));

  api.open(ENDPOINTS.txStream, (request, reply) => {
    const { until } = ENDPOINTS.txStream.query.parse(request.query);
    return streams.serve(request, reply, hashParams.parse(request.params).hash, until);
  });
}
