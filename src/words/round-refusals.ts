// The refusals of tournaments and of moderators' commands.

import type { Refusal } from "../service/core/refusal.js";
import { t } from "../text/text.js";
import type { Explanation } from "./buttons.js";
import { BUTTONS } from "./buttons.js";
import { duration, whenReached } from "./units.js";

const NOTHING_TO_DO = {
  deploy: "This round is already open.",
  admit: "No valid registration is waiting to be admitted.",
  close: "Nothing of this round is on the chain, so there is nothing to close.",
} as const;

export type RoundRefusal = Extract<
  Refusal,
  {
    refused:
      | "unknown-round"
      | "tournament-only"
      | "no-tournament"
      | "admission-over"
      | "not-registered"
      | "not-admitted"
      | "already-registered"
      | "not-your-round"
      | "name-taken"
      | "too-many-rounds"
      | "start-too-far"
      | "unknown-preset"
      | "start-in-past"
      | "overfull"
      | "unwinnable"
      | "too-short"
      | "start-missed"
      | "not-over"
      | "round-closed"
      | "nothing-to-do"
      | "not-the-creator";
  }
>;

export function explainRound(refusal: RoundRefusal, nowMs: number): Explanation {
  switch (refusal.refused) {
    case "unknown-round":
      return {
        text: t`There is no open round called ${{ user: refusal.typed.slice(0, 64) }}. A round's card gives its id.`,
      };
    case "tournament-only":
      return refusal.isTooLate
        ? { text: t`This round is a tournament, and it has started. Only those who registered in time can play.` }
        : {
            text: t`This round is a tournament. The way in is ${{ command: "tournament register" }}.`,
            steps: [BUTTONS.register],
          };
    case "no-tournament":
      return {
        text: t`This round is no tournament. Anyone joins with ${{ command: "ship create" }}.`,
        steps: [BUTTONS.create],
      };
    case "admission-over":
      return {
        text: t`The tournament has started, so registration and admission are over. Whoever was not admitted gets a full refund with ${{ command: "tournament unregister" }}.`,
      };
    case "not-registered":
      return {
        text: t`You have no registration waiting in this round. If you were admitted, ${{ command: "ship quit" }} returns the ship's deposit.`,
      };
    case "not-admitted":
      return nowMs < refusal.startMs
        ? {
            text: t`You are registered, and get your ship when a moderator admits you. The round starts ${whenReached(refusal.startMs, nowMs)}.`,
          }
        : {
            text: t`You were not admitted before the start. Your entry fee and deposit are still yours.`,
            steps: [BUTTONS.unregister],
          };
    case "already-registered":
      return {
        text: t`You are registered already. To change your cell, unregister first.`,
        steps: [BUTTONS.unregister],
      };
    case "not-your-round":
      return {
        text: t`${{ user: refusal.name }} is not this community's round, and a moderator has power only over their own.`,
      };
    case "name-taken":
      return {
        text: t`This community already has a round called ${{ user: refusal.name }}${refusal.isDeploying ? ", which is half deployed. Resume it, take it back, or" : ". Close it first, or"} pick another name.`,
        steps: refusal.isDeploying ? [BUTTONS.resume(refusal.roundId), BUTTONS.close(refusal.roundId)] : [],
      };
    case "too-many-rounds":
      return { text: t`A community can have ${refusal.most} rounds at once. Close one first.` };
    case "start-too-far":
      return { text: t`A round must start within ${duration(refusal.mostMs)}.` };
    case "unknown-preset":
      return { text: t`There is no preset ${{ user: refusal.typed }}. Choose from ${refusal.presets.join(", ")}.` };
    case "start-in-past":
      return { text: t`That start lies in the past. Give a later time, or one such as ${{ code: "starts:10m" }}.` };
    case "overfull":
      return {
        text: t`The starting fuel of ${refusal.startingFuel} does not fit a tank of ${refusal.tankFuel}. Lower ${{ code: "fuel" }} or raise ${{ code: "tank" }}.`,
      };
    case "unwinnable":
      return {
        text: t`No ship could reach Asteria with these rules and pellets. Add fuel or pellets, or lower ${{ code: "distance" }}.`,
      };
    case "too-short":
      return {
        text: t`The quickest win takes ${duration(refusal.neededMs)}, signing included, but the round would last ${duration(refusal.lastsMs)}. Raise ${{ code: "lasts" }}.`,
      };
    case "start-missed":
      return {
        text: t`The round's start has passed, so it can no longer be opened. ${refusal.isFounded ? t`${{ command: "round close" }} returns its deposits at once.` : t`Nothing was paid: create it again with a later start.`}`,
      };
    case "not-over":
      return {
        text: t`The round ends ${whenReached(refusal.endMs, nowMs)}. The validators let nobody close it before that.`,
        retryAtMs: refusal.endMs,
      };
    case "round-closed":
      return { text: t`This round has been closed.` };
    case "nothing-to-do":
      return { text: t`${NOTHING_TO_DO[refusal.chore]}` };
    case "not-the-creator":
      return { text: t`Only the wallet that created this round can sign this. Nothing was sent.` };
  }
}
