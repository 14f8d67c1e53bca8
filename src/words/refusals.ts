// A refusal names the rule, the numbers and what to do next.

import { ASTERIA, formatCell, sameCell } from "../game/cell.js";
import type { Refuel } from "../game/refusal.js";
import type { Refusal } from "../service/core/refusal.js";
import { t } from "../text/formatted-text.js";
import { titleOf } from "./action-titles-and-details.js";
import { ADVENTURE } from "./adventure.js";
import { remedies, whyRefused } from "./autopilot-refusals.js";
import { BUTTONS } from "./buttons.js";
import { ada, count, duration, networkName, roughAda, tokenName, whenReached } from "./format-amounts-and-names.js";
import type { Explainer, Explainers, Explanation, RefusalByCode, Wording } from "./refusal-explanation-types.js";
import { ROUND_REFUSALS } from "./round-refusals.js";
import { TRANSFER_REFUSALS } from "./transfers.js";

const SHIPS_LISTED = 5;
/** A wallet is found short before the scripts are priced, so the figure that it is told leaves room for them. */
const FEE_ALLOWANCE = 300_000n;

const WHY_STALE: Readonly<Record<Extract<Refusal, { refused: "stale-build" }>["cause"], string>> = {
  overtaken: "Another transaction got there first.",
  "timed-out": "The time to sign a transaction ran out.",
  "turn-over": "Your turn ran out while others were waiting, and it went to the next transaction.",
  "old-parameters": "The network changed its prices while you signed the transaction.",
  "parent-missing": "Yours builds on an earlier transaction, which seems not to have reached the whole network yet.",
  unexplained: "The network refused the transaction and gave no reason. Another may have got there first.",
};

function refuelling(ship: string, refuel: Refuel | undefined): Explanation {
  if (!refuel) return { text: t`No pellet with fuel is within reach.` };
  const { cell, fuel } = refuel.pellet;
  if (refuel.steps === 0) return { text: t`The pellet under you holds ${fuel}.`, buttons: [BUTTONS.gather(ship)] };
  return {
    text: t`The pellet at ${formatCell(cell)} is ${count(refuel.steps, "step")} away and holds ${fuel}.`,
    buttons: [BUTTONS.refuelAt(ship, cell)],
  };
}

const EXPLAINERS: Explainers = {
  ...ROUND_REFUSALS,
  ...TRANSFER_REFUSALS,

  "round-over": t`This round is over. If you still have a ship, ${{ command: "ship quit" }} returns its deposit.`,
  "not-started": (refusal, nowMs) => ({
    text: t`The round starts ${whenReached(refusal.startMs, nowMs)}. No ship can act before that.`,
    retryAtMs: refusal.startMs,
  }),
  "no-pot": t`This round has no pot on the chain, so nobody can join or mine.`,
  "no-such-ship": (refusal) => ({ text: t`${refusal.ship} is no longer on the board.`, buttons: [BUTTONS.status] }),
  "not-ready": (refusal, nowMs) => ({
    text: t`${refusal.ship} is not ready yet. It can act ${whenReached(refusal.readyAtMs, nowMs)}.`,
    retryAtMs: refusal.readyAtMs,
  }),
  "off-the-map": (refusal) =>
    t`That is off the map. Coordinates go up to ${refusal.limit.toLocaleString("en-US")} either way.`,
  "too-close": (refusal) => ({
    text: t`${formatCell(refusal.cell)} is ${count(refusal.steps, "step")} from Asteria, and a new ship must start at least ${refusal.leastDistance} away. ${formatCell(refusal.nearest)} would do.`,
    buttons: [BUTTONS.startAt(refusal.joinBy, refusal.nearest)],
  }),
  "already-there": (refusal) =>
    t`Your ship is already at ${formatCell(refusal.cell)}. A move names the cell to fly to.`,
  "too-little-fuel": (refusal) => {
    const { text, buttons = [] } = refuelling(refusal.ship, refusal.refuel);
    const needs = refusal.neededFuel === refusal.steps ? "" : `, which takes ${refusal.neededFuel} fuel,`;
    return {
      text: t`${formatCell(refusal.cell)} is ${count(refusal.steps, "step")} away${needs} and you have ${refusal.fuel} fuel. ${text}`,
      buttons: [...buttons, BUTTONS.route(refusal.ship, sameCell(refusal.cell, ASTERIA) ? undefined : refusal.cell)],
    };
  },
  "lands-after-end": (refusal) =>
    t`That flight takes ${duration(refusal.flightMs)} and would land ${duration(refusal.lateMs)} after the round ends. Pick a nearer cell.`,
  "no-pellet": (refusal) => {
    const { text, buttons } = refuelling(refusal.ship, refusal.refuel);
    return { text: t`There is no fuel to gather at ${formatCell(refusal.cell)}. ${text}`, buttons };
  },
  "tank-full": (refusal) => t`Your tank is full at ${refusal.tankFuel} fuel. Gather after you have flown.`,
  "bad-amount": (refusal) => ({
    text: refusal.wasAllowed
      ? t`You can now gather only ${refusal.most} fuel here. Another ship may have got there first.`
      : t`You can gather from 1 to ${refusal.most} fuel here, not ${refusal.amount}.`,
    buttons: [BUTTONS.gather(refusal.ship)],
  }),
  "not-at-asteria": (refusal) => ({
    text: t`Only a ship at Asteria ${formatCell(ASTERIA)} can mine. Yours is at ${formatCell(refusal.cell)}, ${count(refusal.steps, "step")} away.`,
    buttons: refusal.reachable ? [BUTTONS.flyTo(refusal.ship, ASTERIA)] : [],
  }),

  "too-little-ada": ({ hasLovelace, neededLovelace, exitLovelace, unusableLovelace }) => {
    const exit = exitLovelace ? ` and ${roughAda(exitLovelace)} that you will need to take your deposit back` : "";
    const unusable = unusableLovelace
      ? ` Another ${ada(unusableLovelace)} is in outputs that the bot cannot spend, because they carry a script or an unusual datum, or belong to a script.`
      : "";
    return t`This wallet has too little ADA: it holds ${ada(hasLovelace)} and needs about ${roughAda(neededLovelace + FEE_ALLOWANCE)}, counting the ADA that must stay with your change${exit}.${unusable} Add ADA and try again.`;
  },
  "too-little-left": (refusal) =>
    t`That would leave too little ADA behind: about ${roughAda(refusal.missingLovelace)} is missing. Nothing was sent.`,
  "missing-token": (refusal) =>
    t`This wallet lacks ${refusal.missing.toString()} of ${{ user: tokenName(refusal.unit) }}.`,
  "no-collateral": (refusal) =>
    t`This wallet has too little free ADA for collateral, a pledge that is not spent when the transaction succeeds. Send it ${roughAda(refusal.neededLovelace + FEE_ALLOWANCE)} or more in one payment, and try again.`,
  "too-large": (refusal) =>
    t`With this wallet's coins and tokens the transaction takes ${count(refusal.bytes, "byte")}, and Cardano allows ${refusal.maxBytes.toLocaleString("en-US")}. Send yourself 10 ADA, with no tokens, and try again.`,
  "too-many-outputs": (refusal) =>
    t`This wallet holds ${count(refusal.outputs, "separate coin")}. The bot reads the most useful ${refusal.readOutputs.toLocaleString("en-US")}, and those are not enough. Send yourself what this needs in one payment, which joins small coins into one, and try again. Nothing was sent.`,
  "no-pilot": (refusal) =>
    t`This wallet does not hold ${refusal.pilot}, the token that flies ${refusal.ship}. Sign with the wallet and account that created the ship.`,
  "beyond-horizon": (refusal) =>
    t`Cardano cannot schedule a flight that ends more than ${duration(refusal.horizonMs)} from now. Fly it in shorter legs.`,
  "bad-signature": (refusal) =>
    refusal.why === "other-bytes"
      ? t`The wallet signed other bytes than it was given. Most likely it rewrote the transaction first, and it will do so every time. Nothing was sent. Update the wallet, or open this account in another wallet.`
      : t`The wallet's signature cannot be read. Nothing was sent. Update the wallet, or open this account in another wallet.`,
  "missing-signature": t`The wallet did not sign with every key that is needed. Nothing was sent. Check that the same account is still open in it, and try again.`,

  "no-round": t`No round is being played here. A moderator can open one with ${{ command: "round create" }}.`,
  "no-ship": (refusal) => {
    if (refusal.joinBy === "register")
      return {
        text: t`You have no ship in this tournament. The way in is ${{ command: "tournament register" }}, before the start.`,
        buttons: [BUTTONS.register],
      };
    return {
      text: t`You have no ship in this round. ${{ command: "ship create" }} makes one. If you were given a pilot token, ${{ command: "wallet show" }} finds it.`,
      buttons: [BUTTONS.create],
    };
  },
  "has-won": (refusal) => ({
    text: t`🏆 Your ${refusal.winner} has mined ${ada(refusal.minedLovelace)}, which is in your wallet with its deposit. That was the end of its game.`,
    buttons: [BUTTONS.leaderboard, BUTTONS.replay],
  }),
  "not-your-ship": (refusal) => ({
    text: t`You do not fly ${{ user: refusal.ship }}. You have ${refusal.yours.slice(0, SHIPS_LISTED).join(", ")}.`,
    buttons: refusal.yours.slice(0, SHIPS_LISTED).map(BUTTONS.statusOf),
  }),
  busy: (refusal) => ({
    text: t`"${titleOf(refusal.action)}" is still on its way to the chain. Wait for its confirmation.`,
    retryAtMs: 0,
  }),
  "link-expired": t`This link has expired. Type the command again in the chat for a new one.`,
  "already-signed": { text: t`This has been signed already. There is nothing more to do.`, buttons: [BUTTONS.status] },
  "action-changed": t`This request was changed after it was shown to you. Nothing was sent. Read it again before you sign.`,
  "bad-wallet": t`The wallet gave an address or coins that cannot be read. Try another wallet or account.`,
  "wrong-network": (refusal) => ({
    text:
      refusal.network === "devnet"
        ? t`This wallet is on the wrong network. This is a practice game with play money, so choose the practice wallet.`
        : t`This wallet is on the wrong network. Switch it to ${networkName(refusal.network)} in its settings, and try again.`,
  }),
  "stale-build": (refusal) => ({
    text: t`${WHY_STALE[refusal.cause]} Yours was not sent and cost nothing. Sign once more.`,
    retryAtMs: 0,
  }),
  "not-your-turn": (refusal) => ({
    text: t`Others are signing for the same thing, and only one can at a time. There ${refusal.ahead === 1 ? "is" : "are"} ${refusal.ahead} ahead of you. Try again in about ${duration(refusal.waitMs)}.`,
    retryAtMs: 0,
  }),
  rejected: t`The network rejected the transaction. It cost nothing. Type the command again for a new link.`,
  "too-many-failures": {
    text: t`Too many of your tries have failed in a row. Nothing was sent. Wait two minutes and try again.`,
    retryAtMs: 0,
  },
  "not-payment-key": t`That signature is not by the key that spends from this address, so it cannot link the wallet.`,
  "chain-unreachable": (refusal) => {
    const { isOutOfRequests, waitMs = 0 } = refusal;
    const what = isOutOfRequests
      ? "The bot has used up today's allowance of requests to the Cardano network."
      : "The bot cannot reach the Cardano network just now.";
    return { text: t`${what} Try again in ${waitMs > 60_000 ? duration(waitMs) : "a minute"}.`, retryAtMs: 0 };
  },
  adventure: (refusal) => ({ text: ADVENTURE.why(refusal), buttons: [ADVENTURE.show] }),
  autopilot: (refusal) => ({
    text: t`${whyRefused(refusal.why, refusal.ship)}`,
    buttons: remedies(refusal.why, refusal.ship),
  }),
};

/** Generic in the code, so that the compiler pairs each entry with its own kind of refusal. */
function lookUp<Code extends keyof RefusalByCode>(code: Code, refusal: RefusalByCode[Code], nowMs: number): Wording {
  const entry: Explainer<RefusalByCode[Code]> = EXPLAINERS[code];
  return typeof entry === "function" ? entry(refusal, nowMs) : entry;
}

export function explain(refusal: Refusal, nowMs: number): Explanation {
  const wording = lookUp(refusal.refused, refusal, nowMs);
  return "text" in wording ? wording : { text: wording };
}
