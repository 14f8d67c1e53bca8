import { createHash } from "node:crypto";
import type { GameEvent } from "../game/action.js";
import type { Placement } from "../game/field.js";
import { Recent } from "../game/recent.js";
import { renderBoard } from "../render/board.js";
import type { Highlight, Picture, RouteStop, Scene } from "../render/scene.js";
import { toJson } from "../store/json.js";
import type { Plan } from "../store/plans.js";
import type { Store } from "../store/store.js";
import type { Round, Rounds } from "./rounds.js";

const KEPT_PICTURES = 16;

function highlightOf(event: GameEvent, pilotName: string | undefined): Highlight {
  const { ship: shipName, cell } = event;
  if (event.type === "move") return { type: "move", shipName, cell, from: event.from };
  if (event.type === "mine") return { type: "mine", shipName, cell, pilotName, minedLovelace: event.minedLovelace };
  if (event.type === "quit") return { type: "quit", shipName, cell, pilotName };
  return { type: event.type, shipName, cell };
}

/** Pictures of a round's board as it stands. The same scene, as when several channels hear of a move, is drawn once. */
export class Pictures {
  readonly #kept = new Recent<Promise<Picture>>(KEPT_PICTURES);

  constructor(
    private readonly store: Store,
    private readonly rounds: Rounds,
  ) {}

  /** Closes in on what just happened. */
  ofEvent(round: Round, event: GameEvent): Promise<Picture> {
    return this.#draw(round, event, { framing: "action" });
  }

  /** The whole field, with the last move's trail. */
  ofBoard(round: Round): Promise<Picture> {
    return this.#draw(round, this.#lastMove(round), { framing: "all" });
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

  /** The board that a moderator is about to deploy. */
  ofPlan(
    { name, terms: { rules }, potLovelace }: Plan,
    placements: readonly Placement[],
    practice: boolean,
  ): Promise<Picture> {
    const pellets = placements.map((pellet, index) => ({ ...pellet, id: String(index) }));
    const { tankFuel, leastDistance } = rules;
    return this.#render({
      framing: "all",
      roundName: name,
      practice,
      potLovelace,
      tankFuel,
      leastDistance,
      ships: [],
      pellets,
    });
  }

  #lastMove(round: Round): GameEvent | undefined {
    const last = this.store.view.lastEvent(round.id);
    return last?.type === "move" ? last : undefined;
  }

  #draw(
    round: Round,
    event: GameEvent | undefined,
    view: Pick<Scene, "framing" | "ownShipName" | "route">,
  ): Promise<Picture> {
    const { pot, ships, pellets } = this.rounds.board(round);
    const names = this.store.pilots.names(round.id);
    return this.#render({
      ...view,
      roundName: round.manifest.name,
      practice: round.manifest.network === "devnet",
      potLovelace: pot?.lovelace ?? 0n,
      tankFuel: round.terms.rules.tankFuel,
      leastDistance: round.terms.rules.leastDistance,
      ships: ships.map(({ name, cell, fuel }) => ({ name, cell, fuel, pilotName: names.get(name) })),
      pellets,
      highlight: event && highlightOf(event, names.get(event.ship)),
    });
  }

  #render(scene: Scene): Promise<Picture> {
    const key = createHash("sha256").update(toJson(scene)).digest("hex");
    const picture = this.#kept.of(key, () => renderBoard(scene));
    picture.catch(() => this.#kept.forget(key));
    return picture;
  }
}
