import type { GameEvent } from "../../game/action.js";
import type { Board } from "../../game/board.js";
import type { Placement } from "../../game/pellet-placement.js";
import { fieldReachCells } from "../../render/frame.js";
import type { Lookout, Picture, RouteStop, Scene } from "../../render/scene.js";
import type { Lane } from "../../render/studio/orders.js";
import { keyOf, type PackedScene, packScene } from "../../render/studio/packed-scene.js";
import { rehearsal } from "../../render/studio/rehearsal.js";
import { defaultStudio } from "../../render/studio/studio.js";
import { type Zoom, zoomOf } from "../../render/zoom.js";
import type { Plan } from "../../store/plans.js";
import type { Store } from "../../store/store.js";
import type { Round, Rounds } from "../core/rounds.js";
import { type Replay, Replays } from "./replays.js";
import { highlightOf, type NamesIn, settingOf } from "./scenes.js";
import { Shelf } from "./shelf.js";

export { MOST_ZOOM, type Zoom } from "../../render/zoom.js";

type Viewpoint = Pick<Scene, "framing" | "ownShipName" | "route">;

/** Some 25 pictures. */
const MOST_KEPT_BYTES = 6_000_000;

/** Pictures of a round's board as it stands. The same scene, as when several channels hear of a move, is drawn once. */
export class Pictures {
  readonly #kept = new Shelf<Picture>(MOST_KEPT_BYTES, ({ png }) => png.length);
  readonly #underWay = new Map<string, Promise<Picture>>();
  /** Every picture of a board holds the same ships and pellets. */
  readonly #packed = new WeakMap<Board, { readonly names: ReturnType<NamesIn>; readonly scene: PackedScene }>();
  readonly #replays: Replays;

  constructor(
    private readonly store: Store,
    private readonly rounds: Rounds,
    wallMs: () => number,
    private readonly namesIn: NamesIn,
    private readonly studio = defaultStudio(),
  ) {
    this.#replays = new Replays(store, wallMs, namesIn, studio);
  }

  /** Gets the drawing process ready, so that the first picture need not wait for it. */
  async warmUp(): Promise<void> {
    for (const framing of ["action", "all"] as const) await this.studio.picture(packScene(rehearsal(framing)), "post");
  }

  /** Closes in on what just happened, for a channel's post. */
  ofEvent(round: Round, event: GameEvent): Promise<Picture> {
    return this.#draw(round, event, { framing: "action" }, "post");
  }

  /** The whole field, with the last move's trail. One for a post gives way to those that somebody waits for. */
  ofBoard(round: Round, { isPost = false } = {}): Promise<Picture> {
    return this.#draw(round, this.#lastMove(round), { framing: "all" }, isPost ? "post" : "asked");
  }

  /** A chosen square of the grid, for everyone's eyes. `shipName` is the ship that it is centred on, if any. */
  ofLookout(round: Round, lookout: Lookout, shipName?: string): Promise<Picture> {
    return this.#draw(round, undefined, { framing: lookout, ownShipName: shipName });
  }

  /** What a zoom level comes to on this round's field. With none, a close-up. */
  zoomOf(round: Round, level: number | undefined): Zoom {
    const { ships, pellets } = this.rounds.board(round);
    return zoomOf(fieldReachCells({ ...settingOf(round), potLovelace: 0n, ships, pellets, framing: "all" }), level);
  }

  /** What lies around a ship, for its pilot's eyes. */
  ofShip(round: Round, ownShipName: string): Promise<Picture> {
    const move = this.#lastMove(round);
    return this.#draw(round, move?.ship === ownShipName ? move : undefined, { framing: "action", ownShipName });
  }

  /** A ship's way ahead. `stops` begins with the ship's own cell only if it gathers there, and ends with the goal. */
  ofRoute(round: Round, ownShipName: string, stops: readonly RouteStop[]): Promise<Picture> {
    const route = stops.map(({ cell, gatherFuel }) => ({ cell, gatherFuel }));
    return this.#draw(round, undefined, { framing: "action", ownShipName, route });
  }

  /**
   * The round so far as a GIF, or nothing if no ship has acted. Asked for too often while the round goes on, it gives the
   * last one again, unless `isUrgent`. So anybody may be allowed to ask.
   */
  replayOf(round: Round, { isUrgent = false } = {}): Promise<Replay | undefined> {
    return this.#replays.of(round, isUrgent);
  }

  /** The board that a moderator is about to deploy. */
  ofPlan(
    { name, terms: { rules }, potLovelace }: Plan,
    placements: readonly Placement[],
    practice: boolean,
  ): Promise<Picture> {
    const pellets = placements.map((pellet, index) => ({ ...pellet, id: String(index) }));
    const { tankFuel, leastDistance } = rules;
    return this.#render(
      packScene({
        framing: "all",
        roundName: name,
        practice,
        potLovelace,
        tankFuel,
        leastDistance,
        ships: [],
        pellets,
      }),
    );
  }

  #lastMove(round: Round): GameEvent | undefined {
    const last = this.store.view.lastEvent(round.id);
    return last?.type === "move" ? last : undefined;
  }

  #draw(round: Round, event: GameEvent | undefined, view: Viewpoint, lane?: Lane): Promise<Picture> {
    const [board, names] = [this.rounds.board(round), this.namesIn(round.id)];
    const highlight = event && highlightOf(event, names.get(event.ship));
    const setting = { ...view, ...settingOf(round), potLovelace: board.pot?.lovelace ?? 0n, highlight };
    const known = this.#packed.get(board);
    if (known?.names === names) return this.#render({ ...known.scene, setting }, lane);

    const ships = board.ships.map(({ name, cell, fuel }) => ({ name, cell, fuel, pilotName: names.get(name) }));
    const scene = packScene({ ...setting, ships, pellets: board.pellets });
    this.#packed.set(board, { names, scene });
    return this.#render(scene, lane);
  }

  async #render(packed: PackedScene, lane: Lane = "asked"): Promise<Picture> {
    const key = keyOf(packed);
    const known = this.#kept.get(key) ?? this.#underWay.get(key);
    if (known) return known;
    const drawing = this.studio.picture(packed, lane);
    this.#underWay.set(key, drawing);
    const picture = await drawing.finally(() => this.#underWay.delete(key));
    this.#kept.put(key, picture);
    return picture;
  }
}
