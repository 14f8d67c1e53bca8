import type { MapState, PelletLayer, ShipLayer } from "../map-protocol.js";
import { get, type HttpFailure, type HttpResult } from "../shared/http.js";
import { pollWhileVisible } from "../shared/poll.js";
import { MapBoard } from "./board.js";

/** Even a round that is over is polled again: ships still quit, and a rollback can reopen it. */
const POLL_EVERY_MS: Readonly<Record<MapState["phase"] | "unknown", number>> = {
  upcoming: 2000,
  running: 2000,
  ended: 10_000,
  closed: 30_000,
  unknown: 10_000,
};
const OFFLINE_POLL_EVERY_MS = 3000;
const MOST_QUIET_MS = 60_000;

/** What the bot last said of this round. Ships and pellets are fetched only when their tags have changed. */
export class RoundFeed {
  state: MapState | undefined;
  board = new MapBoard({ wins: [], ships: [] }, []);
  /** The bot has no such round, or none that is open yet. */
  isUnknown = false;
  /** Why the last poll failed. */
  failure: HttpFailure | undefined;
  #heardAtMs = 0;
  #restMs = 0;

  constructor(
    private readonly base: string,
    private readonly onChange: () => void,
  ) {}

  /** By the chain's clock, so that a phone whose own clock is wrong counts down rightly. */
  get nowMs(): number {
    return (this.state?.nowMs ?? 0) + Date.now() - this.#heardAtMs;
  }

  watch(): void {
    const refresh = async (): Promise<void> => {
      const failure = await this.#refresh();
      this.isUnknown = failure?.kind === "refused" && failure.code === "no-round";
      this.failure = this.isUnknown ? undefined : failure;
      if (this.isUnknown) this.state = undefined;
      this.#restMs = this.failure
        ? Math.min(MOST_QUIET_MS, Math.max(OFFLINE_POLL_EVERY_MS, this.failure.retryAfterMs ?? 0))
        : POLL_EVERY_MS[this.state?.phase ?? "unknown"];
      this.onChange();
    };
    pollWhileVisible(refresh, () => this.#restMs);
  }

  /** Takes all of an update or none of it, so that the pot never disagrees with the ships. */
  async #refresh(): Promise<HttpFailure | undefined> {
    const state = await get<MapState>(`${this.base}/state`);
    if (state.kind !== "ok") return state;
    const heardAtMs = Date.now();
    const layer = <Layer>(name: keyof MapState["tags"], held: Layer): Promise<HttpResult<Layer>> | HttpResult<Layer> =>
      state.body.tags[name] === this.state?.tags[name] ? { kind: "ok", body: held } : get(`${this.base}/${name}`);
    const [ships, pellets] = await Promise.all([
      layer<ShipLayer>("ships", this.board.fleet),
      layer<PelletLayer>("pellets", this.board),
    ]);
    if (ships.kind !== "ok") return ships;
    if (pellets.kind !== "ok") return pellets;

    if (ships.body !== this.board.fleet || pellets.body !== this.board) {
      this.board = new MapBoard(ships.body, pellets.body.pellets);
    }
    this.state = state.body;
    this.#heardAtMs = heardAtMs;
    return undefined;
  }
}
