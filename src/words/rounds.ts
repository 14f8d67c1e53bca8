// A round's card and calendar, and what its moderator reads.

import type { Board } from "../game/board-types.js";
import type { WinningRoute } from "../game/fastest-win.js";
import type { AutopilotRefusal } from "../game/refusal.js";
import type { Terms } from "../game/rules.js";
import type { Round } from "../service/core/round-views.js";
import type { RemainingWork } from "../service/moderating/moderator-jobs.js";
import type { Phase } from "../service/moderating/moderator-powers.js";
import { type ImportPhase, isVerified, namedAs } from "../service/moderating/round-imports.js";
import type { RoundPlan } from "../service/re-exported-types.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { whyRefused } from "./autopilot-refusals.js";
import { describeWin } from "./board-file-reports.js";
import { ada, count, duration, networkName } from "./format-amounts-and-names.js";

/** An end further off than this is as good as none. */
const FAR_MS = 10 * 365 * 24 * 3_600_000;
const PILOTS_NAMED = 20;

export function roundName({ manifest }: Round): Text {
  return t`${{ user: manifest.name }}`;
}

export function potLine({ pot }: Board): Text {
  return pot ? t`The pot holds ${{ bold: ada(pot.lovelace) }}.` : t`The pot has been closed.`;
}

function schedule({ startMs, endMs }: Terms, nowMs: number): Text {
  if (nowMs >= endMs) return t`It ended ${{ atMs: endMs }}.`;
  return lines(
    nowMs < startMs ? t`Starts in ${duration(startMs - nowMs)}: ${{ atMs: startMs }}` : t`It has started.`,
    !Number.isFinite(endMs) && t`It has no end.`,
    endMs - nowMs < FAR_MS &&
      t`${nowMs < startMs ? `Lasts ${duration(endMs - startMs)}, until` : `Ends in ${duration(endMs - nowMs)}:`} ${{ atMs: endMs }}`,
  );
}

function ruleLines({ rules, tournament }: Terms): Text[] {
  return [
    tournament
      ? t`• A tournament: register and be admitted before the start. It costs ${ada(rules.entryFeeLovelace)}, which goes into the pot, and a ${ada(tournament.depositLovelace)} deposit. Until you are admitted you can take it all back.`
      : t`• Joining costs ${ada(rules.entryFeeLovelace)}, which goes into the pot, and a small deposit, which you get back.`,
    t`• A ship starts at least ${count(rules.leastDistance, "step")} from Asteria, with ${rules.startingFuel} fuel in a tank of ${rules.tankFuel}.`,
    t`• Each step across, up or down burns ${rules.fuelPerStep} fuel. Top speed is ${count(rules.speed.steps, "step")} per ${duration(rules.speed.ms)}.`,
    t`• Each ship that reaches Asteria mines ${rules.minePercent}% of what is then in the pot.`,
  ];
}

/** For wherever a player reads of, or pays into, a round whose scripts are not ours. Nothing for one whose are. */
export function unverifiedWarning({ manifest }: Round): Text | undefined {
  if (isVerified(manifest)) return undefined;
  const untried = namedAs(manifest) ? " This bot has not been tried live on this game." : "";
  return t`⚠️ ${{ bold: "This round's scripts are not this bot's." }} Its admin can take the pot at any time, and its stated rules are unverified, the return of your deposit included. Pay only what you can afford to lose.${untried}`;
}

const CUSTODY = t`Nobody, not even the moderator, can take the pot or the pellets before the end. After it, what is left returns to the moderator. You can always quit and get your deposit back.`;

/** `unavailable` is why the round has no autopilot, if it has none. */
export function rulesCard(round: Round, board: Board, unavailable: AutopilotRefusal | undefined, nowMs: number): Text {
  return lines(
    t`${{ bold: "The rules" }} of round ${roundName(round)}, on ${networkName(round.manifest.network)}`,
    unverifiedWarning(round),
    t`Fly to Asteria at (0, 0) and mine. ${potLine(board)}`,
    "",
    ...ruleLines(round.terms),
    t`• Time spent waiting counts toward the next flight.`,
    t`• Stop on a pellet to gather its fuel, and any prize in it.`,
    t`• Mining ends a ship's game. Every action costs a network fee.`,
    unavailable
      ? t`• ${whyRefused(unavailable.why)}`
      : t`• With ${{ command: "autopilot on" }} you sign once, and then fly with one tap.`,
    "",
    schedule(round.terms, nowMs),
    isVerified(round.manifest) && CUSTODY,
  );
}

export function roundCard(
  round: Round,
  board: Board,
  words: string | undefined,
  unavailable: AutopilotRefusal | undefined,
  nowMs: number,
): Text {
  return lines(
    t`📣 ${roundName(round)}: a race to Asteria, on ${networkName(round.manifest.network)}. ${potLine(board)}`,
    // Above the moderator's words, which could push it out of sight.
    unverifiedWarning(round),
    words !== undefined && t`${{ user: words }}`,
    "",
    schedule(round.terms, nowMs),
    ...ruleLines(round.terms),
    unavailable && t`• ${whyRefused(unavailable.why)}`,
    "",
    isVerified(round.manifest) && CUSTODY,
    t`Round id: ${{ code: round.id }}`,
  );
}

export function opened(round: Round, board: Board, nowMs: number): Text {
  const entry = round.terms.tournament ? "registration" : "new ships";
  return lines(
    t`✨ ${roundName(round)} is open for ${entry}. ${potLine(board)}`,
    schedule(round.terms, nowMs),
    unverifiedWarning(round),
  );
}

export function countdown(round: Round, waiting: number, isImported: boolean, nowMs: number): Text {
  return lines(
    t`⏳ ${roundName(round)} starts in ${duration(round.terms.startMs - nowMs)}.`,
    round.terms.tournament &&
      t`Admission ends at the start, and ${count(waiting, "registration")} ${waiting === 1 ? "waits" : "wait"} for it. ${isImported ? "The community that opened the round admits them." : t`Moderators: ${{ command: "round admit" }}`}`,
    unverifiedWarning(round),
  );
}

export function started(round: Round, board: Board, nowMs: number): Text {
  const left = board.registrations?.length ?? 0;
  const { endMs } = round.terms;
  return lines(
    t`🏁 ${roundName(round)} has started, with ${count(board.ships.length, "ship")}. ${potLine(board)} ${Number.isFinite(endMs) ? `It ends in ${duration(endMs - nowMs)}.` : "It has no end."}`,
    left > 0 &&
      t`${count(left, "registration")} did not get in. ${{ command: "tournament unregister" }} refunds all of it.`,
  );
}

export function lastCall(round: Round, board: Board, nowMs: number): Text {
  return t`🔔 Last call: ${roundName(round)} ends in ${duration(round.terms.endMs - nowMs)}. Nothing moves or mines after that. ${potLine(board)}`;
}

/** Tells those with ADA still locked how to get it. Nothing if there are none. */
export function reclaimReminder(board: Board, pilotNames: readonly string[]): Text | undefined {
  const { ships, registrations = [], cockpits = [] } = board;
  if (ships.length + registrations.length + cockpits.length === 0) return undefined;
  const named = pilotNames
    .slice(0, PILOTS_NAMED)
    .flatMap((name, index) => t`${index > 0 ? ", " : ""}${{ user: name }}`);
  const more = pilotNames.length > PILOTS_NAMED ? ` and ${pilotNames.length - PILOTS_NAMED} more` : "";
  return lines(
    ships.length > 0 &&
      t`${count(ships.length, "ship")} still ${ships.length === 1 ? "holds its" : "hold their"} deposit: ${{ command: "ship quit" }} returns yours, at any time.`,
    cockpits.length > 0 &&
      t`${count(cockpits.length, "cockpit")} still ${cockpits.length === 1 ? "holds its" : "hold their"} budget and any prizes. Quitting returns those too, and so does ${{ command: "autopilot off" }}.`,
    registrations.length > 0 &&
      t`${count(registrations.length, "registration")} can be refunded with ${{ command: "tournament unregister" }}.`,
    named.length > 0 && t`That means ${named}${more}.`,
  );
}

export function closed(round: Round, reminder: Text | undefined): Text {
  return lines(
    t`🔒 ${roundName(round)} is closed. ${isVerified(round.manifest) ? "What was left of the pot and the pellets went back to its moderator." : "Its pot has been taken away."}`,
    reminder,
  );
}

export function jobTitle(type: RemainingWork["type"], name: string): Text {
  return t`${{ bold: { deploy: "Open the round", admit: "Admit the players of", close: "Close the round" }[type] }} ${{ user: name }}`;
}

/** What is left to do of a moderator's job, and what follows from it. */
export function jobDetails(work: RemainingWork, nowMs: number): Text[] {
  const signatures = t`It takes about ${count(work.txs, "signature")}. If you are interrupted, open the link again: nothing is paid twice.`;
  switch (work.type) {
    case "deploy":
      return [
        work.isFounded
          ? t`Part of it is on the chain already. ${count(work.pellets.length, "pellet")} and the pot are left.`
          : t`This puts its scripts, ${count(work.pellets.length, "pellet")} and its pot on the chain.`,
        t`${signatures} All must be signed before the start, in ${duration(work.plan.terms.startMs - nowMs)}.`,
        t`The pot goes in with the last one. From then on nobody can cancel or change the round, and only this wallet can close it, after its end.`,
      ];
    case "admit":
      return [
        t`${count(work.entries.length, "registration")} ${work.entries.length === 1 ? "becomes a ship" : "become ships"}. Each pilot token goes to its registrant and each entry fee to the pot.`,
        signatures,
      ];
    case "close":
      return [
        work.wasOpened
          ? t`What is left of the pot, ${count(work.pellets, "pellet")} and the scripts' deposit return to you. Pilots take back their own deposits.`
          : t`The round was never opened. Its deposits and any prizes return to you, and it cannot be resumed afterwards.`,
        t`Sign with the wallet that created the round. ${signatures}`,
      ];
  }
}

/** The round as it will be, for its moderator to check. */
export function planSummary(
  { terms }: RoundPlan,
  pellets: readonly { fuel: number; prizes: readonly unknown[] }[],
  win: WinningRoute | undefined,
  nowMs: number,
): Text {
  const fuel = pellets.reduce((total, pellet) => total + pellet.fuel, 0);
  const prizes = pellets.filter((pellet) => pellet.prizes.length > 0).length;
  return lines(
    schedule(terms, nowMs),
    ...ruleLines(terms),
    t`• The board has ${count(pellets.length, "pellet")} with ${fuel.toLocaleString("en-US")} fuel${prizes > 0 ? `, and ${prizes} with a prize from your wallet` : ""}.`,
    win && t`\n${describeWin(win)}`,
  );
}

const PHASES: Readonly<Record<Phase, string>> = {
  unsigned: "not signed yet",
  deploying: "half deployed",
  upcoming: "open, not started",
  running: "running",
  ended: "ended, ready to close",
  closed: "closed",
};

const IMPORT_PHASES: Readonly<Record<ImportPhase, string>> = {
  reading: "its history is being read",
  upcoming: PHASES.upcoming,
  running: PHASES.running,
  ended: "ended",
  closed: PHASES.closed,
};

export function roundList(
  own: readonly { plan: RoundPlan; phase: Phase }[],
  imported: readonly { round: Round; phase: ImportPhase }[],
  followed: readonly Round[],
): Text {
  return lines(
    own.length === 0
      ? t`This community has no round of its own. ${{ command: "round create" }} opens one.`
      : t`${{ bold: "This community's rounds" }}`,
    ...own.map(({ plan, phase }) => t`• ${{ user: plan.name }} (${{ code: plan.roundId }}): ${PHASES[phase]}`),
    imported.length > 0 && t`\n${{ bold: "Imported rounds" }}`,
    ...imported.map(
      ({ round, phase }) =>
        t`• ${roundName(round)} (${{ code: round.id }}): ${IMPORT_PHASES[phase]}${isVerified(round.manifest) ? "" : ", on unverified scripts"}`,
    ),
    followed.length > 0 &&
      t`\nThis channel follows ${followed.flatMap(({ id }, index) => t`${index > 0 ? ", " : ""}${{ code: id }}`)}.${followed.length > 1 ? " Commands mean the first." : ""}`,
  );
}

export const ROUNDS = {
  startPutOff: t`The start is later than you asked, to leave time for signing.`,
  seed: (seed: string): Text => t`The same board again: ${{ code: `seed:${seed}` }}`,
  onlyAName: (preset: string): Text =>
    t`That is only its name, and its rules are the classic ones. For that preset, add ${{ code: `preset:${preset}` }}.`,
  playPrizes: (kinds: number): Text =>
    t`${count(kinds, "kind")} of prize ${kinds === 1 ? "does" : "do"} not exist on the practice network, so your practice wallet got play tokens of the same names.`,
  fileAndRecipe: t`Attach a board or have one generated, not both. Leave out the file, or board, seed and pellets.`,
  fileUnreadable: t`The attached file could not be downloaded. Attach it again.`,

  autopilot: (name: string, isAllowed: boolean, unavailable: AutopilotRefusal | undefined): Text =>
    isAllowed
      ? t`Autopilot is allowed in ${{ user: name }}. ${unavailable ? t`It still cannot be used. ${whyRefused(unavailable.why)}` : "Pilots who have it on can fly with it again."}`
      : lines(
          t`This bot no longer flies ships in ${{ user: name }}. Flights under way stop, and their pilots are told. They can sign by hand, and take their budgets back.`,
          t`That binds only this bot. The validators still allow autopilot, so another bot or a player's own program can use it.`,
        ),
  announced: (channels: number): Text => t`The card is on its way to ${count(channels, "channel")}.`,
  following: (round: Round): Text =>
    lines(
      t`This channel now follows ${roundName(round)}: it hears of every ship, and commands here mean that round.`,
      unverifiedWarning(round),
    ),
  unfollowed: (round: Round, wasFollowed: boolean): Text =>
    t`This channel ${wasFollowed ? "no longer follows" : "does not follow"} ${roundName(round)}.`,
  sent: (type: RemainingWork["type"], txs: number): Text =>
    t`Signed and sent: ${count(txs, "transaction")}. ${{ deploy: "The round opens", admit: "The ships appear", close: "The round closes" }[type]} with the next block.`,
} as const;
