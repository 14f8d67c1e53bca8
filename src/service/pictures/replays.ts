import { createHash } from "node:crypto";
import { LRUCache } from "lru-cache";
import { defaultDrawingProcess } from "../../render/drawing-process/drawing-process.js";
import { type Animation, type ReplayTotals, totalsOf } from "../../render/replay/history.js";
import type { Store } from "../../store/open-all-tables.js";
import type { Round } from "../core/round-views.js";
import { RateLimit } from "../limits/rate-limit.js";
import { SerialQueue } from "../limits/serial-queue.js";
import type { NamesIn } from "./common-scene-parts.js";
import { readHistory } from "./replay-history.js";

/** A round's replay is drawn this many times at once, and then once more for each minute that passes. */
export const REPLAY_BURST = 3;
export const REPLAY_REFILL_MS = 60_000;
/** Room for two of the largest replays, or ten usual ones. */
const MOST_KEPT_BYTES = 12_000_000;

export interface Replay extends Animation {
  readonly tally: ReplayTotals;
  /** Present when the round has gone on since this was drawn: how long until it may be drawn again. */
  readonly freshInMs?: number;
}

interface Kept {
  readonly key: string;
  readonly replay: Replay;
}

/** Draws replays one at a time, and only of rounds that have changed. */
export class Replays {
  readonly #kept = new LRUCache<string, Kept>({
    maxSize: MOST_KEPT_BYTES,
    sizeCalculation: ({ replay }) => replay.gif.length,
  });
  /** At most one for each round, so the queue is no longer than the list of rounds. */
  readonly #underWay = new Map<string, Promise<Replay | undefined>>();
  readonly #queue = new SerialQueue();
  readonly #rate: RateLimit;

  constructor(
    private readonly store: Store,
    wallMs: () => number,
    private readonly namesIn: NamesIn,
    private readonly drawer = defaultDrawingProcess(),
  ) {
    this.#rate = new RateLimit(REPLAY_BURST, REPLAY_REFILL_MS, wallMs);
  }

  /** Nothing if no ship has acted. Beyond the rate it gives the last replay, unless `isUrgent`. */
  async of(round: Round, isUrgent = false): Promise<Replay | undefined> {
    const shared = this.#underWay.get(round.id);
    if (shared && !isUrgent) return shared;
    // What is being drawn may lack the latest moves.
    if (shared) return shared.then(() => this.of(round, true));

    const key = this.#keyOf(round);
    if (key === undefined) return undefined;
    const kept = this.#kept.get(round.id);
    if (kept?.key === key) return kept.replay;
    if (!this.#rate.allows(round.id) && kept && !isUrgent) {
      return { ...kept.replay, freshInMs: this.#rate.waitMs(round.id) };
    }
    const drawing = this.#queue.run(() => this.#draw(round)).finally(() => this.#underWay.delete(round.id));
    this.#underWay.set(round.id, drawing);
    return drawing;
  }

  /** Changes with anything that the replay shows. A block's hash stands for all that came before it. */
  #keyOf({ id }: Round): string | undefined {
    const { view } = this.store;
    const last = view.lastPlayed(id);
    const state = last && [last.blockHash, last.hash, view.playedCount(id), [...this.namesIn(id)]];
    return state && createHash("sha256").update(JSON.stringify(state)).digest("hex");
  }

  async #draw(round: Round): Promise<Replay | undefined> {
    const key = this.#keyOf(round);
    const history = await readHistory(this.store.view, round, this.namesIn(round.id));
    if (key === undefined || !history) return undefined;
    const replay = { ...(await this.drawer.replay(history)), tally: totalsOf(history) };
    this.#kept.set(round.id, { key, replay });
    return replay;
  }
}
