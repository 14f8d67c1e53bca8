import type { MapState, PelletLayer, ShipLayer } from "../map-protocol.js";
import { type Answer, type Failure, get } from "../shared/http.js";
import { poll } from "../shared/poll.js";
import { Field } from "./field.js";

/** Even a round that is over is looked at again: ships still quit, and a rollback can reopen it. */
const LOOK_EVERY_MS: Readonly<Record<MapState["phase"] | "unknown", number>> = {
  upcoming: 2000,
  running: 2000,
  ended: 10_000,
  closed: 30_000,
  unknown: 10_000,
};
const OFFLINE_LOOK_EVERY_MS = 3000;
const MOST_QUIET_MS = 60_000;

/** What the bot last said of this round. Ships and pellets are fetched only when their tags have changed. */
export class Feed {
  state: MapState | undefined;
  field = new Field({ wins: [], ships: [] }, []);
  /** The bot has no such round, or none that is open yet. */
  isUnknown = false;
  /** Why the last look brought nothing. */
  failure: Failure | undefined;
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
    const look = async (): Promise<void> => {
      const failure = await this.#look();
      this.isUnknown = failure?.kind === "refused" && failure.code === "no-round";
      this.failure = this.isUnknown ? undefined : failure;
      if (this.isUnknown) this.state = undefined;
      this.#restMs = this.failure
        ? Math.min(MOST_QUIET_MS, Math.max(OFFLINE_LOOK_EVERY_MS, this.failure.retryAfterMs ?? 0))
        : LOOK_EVERY_MS[this.state?.phase ?? "unknown"];
      this.onChange();
    };
    poll(look, () => this.#restMs);
  }

  /** Takes all of an update or none of it, so that the pot never disagrees with the ships. */
  async #look(): Promise<Failure | undefined> {
    const state = await get<MapState>(`${this.base}/state`);
    if (state.kind !== "ok") return state;
    const heardAtMs = Date.now();
    const layer = <Layer>(name: keyof MapState["tags"], held: Layer): Promise<Answer<Layer>> | Answer<Layer> =>
      state.body.tags[name] === this.state?.tags[name] ? { kind: "ok", body: held } : get(`${this.base}/${name}`);
    const [ships, pellets] = await Promise.all([
      layer<ShipLayer>("ships", this.field.fleet),
      layer<PelletLayer>("pellets", this.field),
    ]);
    if (ships.kind !== "ok") return ships;
    if (pellets.kind !== "ok") return pellets;

    if (ships.body !== this.field.fleet || pellets.body !== this.field) {
      this.field = new Field(ships.body, pellets.body.pellets);
    }
    this.state = state.body;
    this.#heardAtMs = heardAtMs;
    return undefined;
  }
}
