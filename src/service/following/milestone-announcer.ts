import { isVerified } from "../../chain/manifest.js";
import type { Terms } from "../../game/rules.js";
import type { Milestone } from "../../store/rounds.js";
import type { Uses } from "../core/common-dependencies.js";
import { toChannel } from "../core/outbox.js";
import type { Round } from "../core/round-views.js";
import type { Reminders } from "../people/reminders.js";

const MINUTE_MS = 60_000;

/** A tournament's comes sooner, because its moderator has yet to admit. */
function countdownMs({ startMs, tournament }: Terms): number {
  return startMs - (tournament ? 10 : 5) * MINUTE_MS;
}

/** A tenth of the round before its end, but from 3 minutes to an hour, and never before half-time. */
function lastCallMs({ startMs, endMs }: Terms): number {
  const lastsMs = endMs - startMs;
  return endMs - Math.min(lastsMs / 2, 60 * MINUTE_MS, Math.max(3 * MINUTE_MS, lastsMs / 10));
}

interface Parts extends Uses<"store" | "clock" | "rounds" | "outbox"> {
  readonly reminders: Reminders;
}

/**
 * Posts a round's milestones, such as its start. Each post is stored with the fact that it was made, so it comes once.
 */
export class MilestoneAnnouncer {
  constructor(private readonly parts: Parts) {}

  /** For rounds whose view has caught up with the tip, so that the results are final. */
  check(caughtUp: readonly Round[]): void {
    const { store, rounds, reminders } = this.parts;
    for (const round of caughtUp) {
      const reached = this.#reached(round);
      const due = reached.filter((milestone) => !rounds.hasPassed(round, milestone));
      if (due.length > 0) store.atomically(() => this.#pass(round, due));
      if (reached.includes("start")) reminders.check(round, reached.includes("last-call"));
    }
  }

  /** The time of the next milestone or reminder, by which the chain must be polled. */
  nextMs(): number {
    const { rounds, clock, reminders } = this.parts;
    const times = rounds
      .opened()
      .flatMap(({ terms }) => [countdownMs(terms), terms.startMs, lastCallMs(terms), terms.endMs]);
    return Math.min(reminders.nextMs(), ...times.filter((timeMs) => timeMs > clock.tipMs));
  }

  #pass(round: Round, due: readonly Milestone[]): void {
    const { store, rounds, outbox } = this.parts;
    const roundId = round.id;
    const isOpening = due.includes("opened");
    const [plan, imports] = isOpening ? [store.plans.get(roundId), store.imports.ofRound(roundId)] : [undefined, []];
    // Channels follow only from here on, so what was read before this is never posted.
    for (const { channelId } of [...(plan ? [plan] : []), ...imports]) store.channels.follow(channelId, roundId);
    for (const milestone of due) rounds.pass(round, milestone);

    // The opening post has the time of the start already.
    const news = due.filter((milestone) => !(isOpening && milestone === "countdown"));
    const to = store.channels.following(roundId).map(toChannel);
    // What an imported round passed before it came here is no news. Its card says where it stands.
    if (imports.length > 0) outbox.send({ to, notice: { type: "card", roundId } });
    else for (const milestone of news) outbox.send({ to, notice: { type: "milestone", roundId, milestone } });
  }

  /** The milestones that are true now. One whose time went by while the bot was down is never posted. */
  #reached(round: Round): Milestone[] {
    const { rounds, clock } = this.parts;
    const { tipMs } = clock;
    const { terms } = round;
    const hasPot = rounds.board(round).pot !== undefined;
    if (!hasPot && !rounds.hasPassed(round, "opened")) return [];
    if (tipMs >= terms.endMs) return ["opened", "results", ...(hasPot ? [] : (["closed"] as const))];
    // The admin of other scripts need not wait for an end, and there may be none.
    if (!hasPot && !isVerified(round.manifest)) return ["closed"];
    if (tipMs >= terms.startMs)
      return ["opened", "start", ...(tipMs >= lastCallMs(terms) ? (["last-call"] as const) : [])];
    return ["opened", ...(tipMs >= countdownMs(terms) ? (["countdown"] as const) : [])];
  }
}
