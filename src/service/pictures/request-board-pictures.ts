import { LRUCache } from "lru-cache";
import type { Board, GameEvent, Placement } from "../../game/board-types.js";
import { defaultDrawingProcess } from "../../render/drawing-process/drawing-process.js";
import { type PackedScene, packScene, sceneKey } from "../../render/drawing-process/packed-scene.js";
import type { PictureQueue } from "../../render/drawing-process/process-message-types.js";
import { warmUpScene } from "../../render/drawing-process/warm-up-scene.js";
import type { ChosenArea, Picture, RouteStop, Scene } from "../../render/scene-types.js";
import { boardReachCells } from "../../render/viewport.js";
import { type Zoom, zoomOf } from "../../render/zoom.js";
import type { Store } from "../../store/open-all-tables.js";
import type { RoundPlan } from "../../store/round-plans.js";
import type { Round, Rounds } from "../core/round-views.js";
import { highlightOf, type NamesIn, summaryOf } from "./common-scene-parts.js";
import { type Replay, Replays } from "./replays.js";

export { MOST_ZOOM, type Zoom } from "../../render/zoom.js";

type Viewpoint = Pick<Scene, "framing" | "ownShipName" | "route">;

/** Some 25 pictures. */
const MOST_KEPT_BYTES = 6_000_000;

/** Pictures of a round's board as it stands. The same scene, as when several channels hear of a move, is drawn once. */
export class Pictures {
  readonly #kept = new LRUCache<string, Picture>({
    maxSize: MOST_KEPT_BYTES,
    sizeCalculation: ({ png }) => png.length,
  });
  readonly #underWay = new Map<string, Promise<Picture>>();
  /** Every picture of a board holds the same ships and pellets. */
  readonly #packed = new WeakMap<Board, { readonly names: ReturnType<NamesIn>; readonly scene: PackedScene }>();
  readonly #replays: Replays;

  constructor(
    private readonly store: Store,
    private readonly rounds: Rounds,
    wallMs: () => number,
    private readonly namesIn: NamesIn,
    private readonly drawer = defaultDrawingProcess(),
  ) {
    this.#replays = new Replays(store, wallMs, namesIn, drawer);
  }

  /** Gets the drawing process ready, so that the first picture need not wait for it. */
  async warmUp(): Promise<void> {
    for (const framing of ["action", "all"] as const)
      await this.drawer.picture(packScene(warmUpScene(framing)), "post");
  }

  /** Closes in on what just happened, for a channel's post. */
  ofEvent(round: Round, event: GameEvent): Promise<Picture> {
    return this.#draw(round, event, { framing: "action" }, "post");
  }

  /** The whole board, with the last move's trail. One for a post gives way to those that somebody waits for. */
  ofBoard(round: Round, { isPost = false } = {}): Promise<Picture> {
    return this.#draw(round, this.#lastMove(round), { framing: "all" }, isPost ? "post" : "asked");
  }

  /** A chosen square of the grid, for everyone's eyes. `shipName` is the ship that it is centred on, if any. */
  ofArea(round: Round, area: ChosenArea, shipName?: string): Promise<Picture> {
    return this.#draw(round, undefined, { framing: area, ownShipName: shipName });
  }

  /** What a zoom level comes to on this round's board. With none, a close-up. */
  zoomOf(round: Round, level: number | undefined): Zoom {
    const { ships, pellets } = this.rounds.board(round);
    return zoomOf(boardReachCells({ ...summaryOf(round), potLovelace: 0n, ships, pellets, framing: "all" }), level);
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
    { name, terms: { rules }, potLovelace }: RoundPlan,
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

  #draw(round: Round, event: GameEvent | undefined, view: Viewpoint, queue?: PictureQueue): Promise<Picture> {
    const [board, names] = [this.rounds.board(round), this.namesIn(round.id)];
    const highlight = event && highlightOf(event, names.get(event.ship));
    const summary = { ...view, ...summaryOf(round), potLovelace: board.pot?.lovelace ?? 0n, highlight };
    const known = this.#packed.get(board);
    if (known?.names === names) return this.#render({ ...known.scene, summary }, queue);

    const ships = board.ships.map(({ name, cell, fuel }) => ({ name, cell, fuel, pilotName: names.get(name) }));
    const scene = packScene({ ...summary, ships, pellets: board.pellets });
    this.#packed.set(board, { names, scene });
    return this.#render(scene, queue);
  }

  async #render(packed: PackedScene, queue: PictureQueue = "asked"): Promise<Picture> {
    const key = sceneKey(packed);
    const known = this.#kept.get(key) ?? this.#underWay.get(key);
    if (known) return known;
    const drawing = this.drawer.picture(packed, queue);
    this.#underWay.set(key, drawing);
    const picture = await drawing.finally(() => this.#underWay.delete(key));
    this.#kept.set(key, picture);
    return picture;
  }
}
