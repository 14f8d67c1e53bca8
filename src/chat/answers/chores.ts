import type { Chore } from "../../game/action.js";
import { isRefusal } from "../../game/refusal.js";
import type { Refusal } from "../../service/refusal.js";
import type { Answer } from "../answer.js";
import type { Context } from "../command.js";
import { offerToSign } from "./signing.js";

/** Asks a moderator to sign a chore of the community's own round. */
export async function proposeChore(
  { game, player, wantedRound }: Context,
  type: Chore["type"],
): Promise<Answer | Refusal> {
  // What there is to admit or to close depends on the latest block, and moderators' commands are few.
  await game.follower.sync();
  const plan = game.moderation.ownPlan(player, wantedRound);
  const chore = isRefusal(plan) ? plan : game.chores.request(player, type, plan);
  return isRefusal(chore) ? chore : offerToSign(game, player.account, { kind: "chore", id: chore.id });
}
