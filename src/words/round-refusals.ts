// The refusals of tournaments and of moderators' commands.

import { t } from "../text/formatted-text.js";
import { BUTTONS } from "./buttons.js";
import { duration, whenReached } from "./format-amounts-and-names.js";
import type { Explainers } from "./refusal-explanation-types.js";

const NOTHING_TO_DO = {
  deploy: "This round is already open.",
  admit: "No valid registration is waiting to be admitted.",
  close: "Nothing of this round is on the chain, so there is nothing to close.",
} as const;

export const ROUND_REFUSALS = {
  "unknown-round": (refusal) =>
    t`There is no open round called ${{ user: refusal.typed.slice(0, 64) }}. A round's card gives its id.`,
  "tournament-only": (refusal) =>
    refusal.isTooLate
      ? t`This round is a tournament, and it has started. Only those who registered in time can play.`
      : {
          text: t`This round is a tournament. The way in is ${{ command: "tournament register" }}.`,
          buttons: [BUTTONS.register],
        },
  "no-tournament": {
    text: t`This round is no tournament. Anyone joins with ${{ command: "ship create" }}.`,
    buttons: [BUTTONS.create],
  },
  "admission-over": t`The tournament has started, so registration and admission are over. Whoever was not admitted gets a full refund with ${{ command: "tournament unregister" }}.`,
  "not-registered": t`You have no registration waiting in this round. If you were admitted, ${{ command: "ship quit" }} returns the ship's deposit.`,
  "not-admitted": (refusal, nowMs) =>
    nowMs < refusal.startMs
      ? t`You are registered, and get your ship when a moderator admits you. The round starts ${whenReached(refusal.startMs, nowMs)}.`
      : {
          text: t`You were not admitted before the start. Your entry fee and deposit are still yours.`,
          buttons: [BUTTONS.unregister],
        },
  "already-registered": {
    text: t`You are registered already. To change your cell, unregister first.`,
    buttons: [BUTTONS.unregister],
  },
  "not-your-round": (refusal) =>
    t`${{ user: refusal.name }} is not this community's round, and a moderator has power only over their own.`,
  "name-taken": (refusal) => ({
    text: t`This community already has a round called ${{ user: refusal.name }}${refusal.isDeploying ? ", which is half deployed. Resume it, take it back, or" : ". Close it first, or"} pick another name.`,
    buttons: refusal.isDeploying ? [BUTTONS.resume(refusal.roundId), BUTTONS.close(refusal.roundId)] : [],
  }),
  "too-many-rounds": (refusal) => t`A community can have ${refusal.most} rounds at once. Close one first.`,
  "start-too-far": (refusal) => t`A round must start within ${duration(refusal.mostMs)}.`,
  "unknown-preset": (refusal) =>
    t`There is no preset ${{ user: refusal.typed }}. Choose from ${refusal.presets.join(", ")}.`,
  "start-in-past": t`That start lies in the past. Give a later time, or one such as ${{ code: "starts:10m" }}.`,
  overfull: (refusal) =>
    t`The starting fuel of ${refusal.startingFuel} does not fit a tank of ${refusal.tankFuel}. Lower ${{ code: "fuel" }} or raise ${{ code: "tank" }}.`,
  unwinnable: t`No ship could reach Asteria with these rules and pellets. Add fuel or pellets, or lower ${{ code: "distance" }}.`,
  "too-short": (refusal) =>
    t`The quickest win takes ${duration(refusal.neededMs)}, signing included, but the round would last ${duration(refusal.lastsMs)}. Raise ${{ code: "lasts" }}.`,
  "start-missed": (refusal) =>
    t`The round's start has passed, so it can no longer be opened. ${refusal.isFounded ? t`${{ command: "round close" }} returns its deposits at once.` : t`Nothing was paid: create it again with a later start.`}`,
  "not-over": (refusal, nowMs) => ({
    text: t`The round ends ${whenReached(refusal.endMs, nowMs)}. The validators let nobody close it before that.`,
    retryAtMs: refusal.endMs,
  }),
  "round-closed": t`This round has been closed.`,
  "nothing-to-do": (refusal) => t`${NOTHING_TO_DO[refusal.chore]}`,
  "not-the-creator": t`Only the wallet that created this round can sign this. Nothing was sent.`,
} satisfies Partial<Explainers>;
