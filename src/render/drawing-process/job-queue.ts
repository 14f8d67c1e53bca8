import { setImmediate as yieldTurn } from "node:timers/promises";
import { renderBoard } from "../board/render-board.js";
import { renderReplay } from "../replay/render-replay.js";
import { unpackHistory } from "./packed-history.js";
import { unpackScene } from "./packed-scene.js";
import type { Drawing, DrawJob, DrawResult, PictureQueue } from "./process-message-types.js";

/** After this many jobs in a row from one queue, a job from a lower queue gets its turn. */
const MOST_IN_A_ROW = 4;

/**
 * The drawing process's work, one thing at a time. Pictures that people wait for go before those of posts, and all
 * pictures go before the next layer of a replay's frame.
 */
export class JobQueue {
  readonly #queues: Record<PictureQueue | "replay", DrawJob[]> = { asked: [], post: [], replay: [] };
  #askedInARow = 0;
  #isBusy = false;

  constructor(private readonly onResult: (result: DrawResult) => void) {}

  add(job: DrawJob): void {
    this.#queues[job.queue].push(job);
    if (!this.#isBusy) void this.#work();
  }

  async #work(): Promise<void> {
    this.#isBusy = true;
    while (Object.values(this.#queues).some((queue) => queue.length > 0)) {
      await this.#drawPictures();
      const replay = this.#queues.replay.shift();
      if (replay) await this.#run(replay);
    }
    this.#isBusy = false;
  }

  async #drawPictures(): Promise<void> {
    for (let drawn = 0; drawn < MOST_IN_A_ROW; drawn++) {
      // Both canvases hand out pixels only as a fresh copy of megabytes. Freed now, its memory serves the next one.
      globalThis.gc?.({ type: "minor" });
      // Lets new jobs arrive.
      await yieldTurn();
      const job = this.#nextPicture();
      if (!job) return;
      await this.#run(job);
    }
  }

  #nextPicture(): DrawJob | undefined {
    const { asked, post } = this.#queues;
    const isPostDue = post.length > 0 && (asked.length === 0 || this.#askedInARow >= MOST_IN_A_ROW);
    this.#askedInARow = isPostDue || post.length === 0 ? 0 : this.#askedInARow + 1;
    return (isPostDue ? post : asked).shift();
  }

  async #run(job: DrawJob): Promise<void> {
    const outcome = await this.#draw(job).then(
      (drawing) => ({ drawing }),
      (error: unknown) => ({ failure: String(error instanceof Error ? error.stack : error) }),
    );
    this.onResult({ id: job.id, residentBytes: process.memoryUsage.rss(), ...outcome });
  }

  async #draw(job: DrawJob): Promise<Drawing> {
    if (job.queue !== "replay") {
      const { png, alt } = await renderBoard(unpackScene(job.scene));
      return { bytes: png, alt };
    }
    const yieldToOthers = (): Promise<void> => this.#drawPictures();
    const { gif, alt } = await renderReplay(await unpackHistory(job.history, yieldToOthers), { yieldToOthers });
    return { bytes: gif, alt };
  }
}
