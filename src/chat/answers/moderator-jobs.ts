import type { ModeratorAction } from "../../game/action.js";
import { isRefusal } from "../../game/refusal.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Answer } from "../answer.js";
import type { Context } from "../command.js";
import { offerToSign } from "./signing.js";

/** Asks a moderator to sign a chore of the community's own round. */
export async function proposeJob(
  { game, player, wantedRound }: Context,
  type: ModeratorAction["type"],
): Promise<Answer | Refusal> {
  // What there is to admit or to close depends on the latest block, and moderators' commands are few.
  await game.chainSync.sync();
  const plan = game.moderation.ownPlan(player, wantedRound);
  const job = isRefusal(plan) ? plan : game.jobs.request(player, type, plan);
  return isRefusal(job) ? job : offerToSign(game, player.account, { kind: "chore", id: job.id });
}
