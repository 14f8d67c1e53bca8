import { setImmediate as yieldTurn } from "node:timers/promises";
import { renderBoard } from "../board.js";
import { renderReplay } from "../replay/replay.js";
import type { Delivery, Drawing, Lane, Order } from "./orders.js";
import { unpackHistory } from "./packed-history.js";
import { unpackScene } from "./packed-scene.js";

/** So many may go before one of a lower rank, which is therefore never starved. */
const MOST_IN_A_ROW = 4;

/**
 * The drawing process's work, one thing at a time. Pictures that people wait for go before those of posts, and all
 * pictures go before the next layer of a replay's frame.
 */
export class Desk {
  readonly #lanes: Record<Lane | "replay", Order[]> = { asked: [], post: [], replay: [] };
  #askedInARow = 0;
  #isBusy = false;

  constructor(private readonly deliver: (delivery: Delivery) => void) {}

  take(order: Order): void {
    this.#lanes[order.lane].push(order);
    if (!this.#isBusy) void this.#work();
  }

  async #work(): Promise<void> {
    this.#isBusy = true;
    while (Object.values(this.#lanes).some((lane) => lane.length > 0)) {
      await this.#drawPictures();
      const replay = this.#lanes.replay.shift();
      if (replay) await this.#fill(replay);
    }
    this.#isBusy = false;
  }

  async #drawPictures(): Promise<void> {
    for (let drawn = 0; drawn < MOST_IN_A_ROW; drawn++) {
      // Both canvases hand out pixels only as a fresh copy of megabytes. Freed now, its memory serves the next one.
      globalThis.gc?.({ type: "minor" });
      // Lets new orders in.
      await yieldTurn();
      const order = this.#nextPicture();
      if (!order) return;
      await this.#fill(order);
    }
  }

  #nextPicture(): Order | undefined {
    const { asked, post } = this.#lanes;
    const isPostDue = post.length > 0 && (asked.length === 0 || this.#askedInARow >= MOST_IN_A_ROW);
    this.#askedInARow = isPostDue || post.length === 0 ? 0 : this.#askedInARow + 1;
    return (isPostDue ? post : asked).shift();
  }

  async #fill(order: Order): Promise<void> {
    const outcome = await this.#draw(order).then(
      (drawing) => ({ drawing }),
      (error: unknown) => ({ failure: String(error instanceof Error ? error.stack : error) }),
    );
    this.deliver({ id: order.id, residentBytes: process.memoryUsage.rss(), ...outcome });
  }

  async #draw(order: Order): Promise<Drawing> {
    if (order.lane !== "replay") {
      const { png, alt } = await renderBoard(unpackScene(order.scene));
      return { bytes: png, alt };
    }
    const giveWay = (): Promise<void> => this.#drawPictures();
    const { gif, alt } = await renderReplay(await unpackHistory(order.history, giveWay), { giveWay });
    return { bytes: gif, alt };
  }
}
