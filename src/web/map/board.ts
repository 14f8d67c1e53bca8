import { type Bounds, reach, widen } from "../../art/grid.js";
import type { MapCell, MapPellet, MapShip, ShipLayer } from "../map-protocol.js";

export const ASTERIA: MapCell = { x: 0, y: 0 };

/** The opening view shows at least this many steps around Asteria. */
const LEAST_REACH = 6;
/** The opening view leaves out what is this many times farther away than 90% of the objects. */
const OUTLIER_TIMES = 3;

export const stepsBetween = (from: MapCell, to: MapCell): number => Math.abs(from.x - to.x) + Math.abs(from.y - to.y);
const cellKey = ({ x, y }: MapCell): string => `${x},${y}`;
export const isFlying = (ship: MapShip, nowMs: number): boolean => ship.from !== undefined && ship.readyAtMs > nowMs;

/** A cell with all that lies on it. Its ships are in the leaderboard's order. */
export interface OccupiedCell extends MapCell {
  readonly isAsteria: boolean;
  readonly ships: MapShip[];
  readonly pellets: MapPellet[];
  fuel: number;
  hasPrize: boolean;
}

/** A ship is followed as it moves. A cell stays where it is. */
export type MapSelection = { readonly ship: string; cell?: never } | { readonly cell: MapCell; ship?: never };

/** The round's grid at one moment. */
export class MapBoard {
  readonly spots: readonly OccupiedCell[];
  readonly #spots = new Map<string, OccupiedCell>();
  readonly #ships: ReadonlyMap<string, MapShip>;

  constructor(
    readonly fleet: ShipLayer,
    readonly pellets: readonly MapPellet[],
  ) {
    this.#make(ASTERIA);
    for (const ship of fleet.ships) this.#make(ship).ships.push(ship);
    for (const pellet of pellets) {
      const spot = this.#make(pellet);
      spot.pellets.push(pellet);
      spot.fuel += pellet.fuel;
      spot.hasPrize ||= pellet.prizes !== undefined;
    }
    this.spots = [...this.#spots.values()];
    this.#ships = new Map(fleet.ships.map((ship) => [ship.name, ship]));
  }

  ship(name: string | undefined): MapShip | undefined {
    return name === undefined ? undefined : this.#ships.get(name);
  }

  /** Nothing for a ship that has left the board, or a cell that is empty. */
  spotOf(selection: MapSelection | undefined): OccupiedCell | undefined {
    const cell = selection?.cell ?? this.ship(selection?.ship);
    return cell && this.#spots.get(cellKey(cell));
  }

  /** Other cells with fuel, nearest first. */
  fuelNear(cell: MapCell, most: number): OccupiedCell[] {
    return this.spots
      .filter((spot) => spot.fuel > 0 && stepsBetween(spot, cell) > 0)
      .sort((one, other) => stepsBetween(one, cell) - stepsBetween(other, cell))
      .slice(0, most);
  }

  /** The area of the opening view: Asteria, the start line, and every object that is not very far away. */
  extent(leastDistance: number): Bounds {
    const least = Math.max(LEAST_REACH, leastDistance);
    // Anyone can put a ship anywhere, so ships count only on a board with no pellets, and then only the nearer half.
    const [voters, share] = this.pellets.length > 0 ? [this.pellets, 0.9] : [[ASTERIA, ...this.fleet.ships], 0.5];
    const reaches = voters.map(reach).sort((one, other) => one - other);
    const most = OUTLIER_TIMES * Math.max(least, reaches[Math.floor((reaches.length - 1) * share)] ?? 0);
    const near = this.spots.filter((spot) => reach(spot) <= most);
    return widen({ low: { x: -least, y: -least }, high: { x: least, y: least } }, near, Infinity);
  }

  #make({ x, y }: MapCell): OccupiedCell {
    const key = cellKey({ x, y });
    const isAsteria = x === 0 && y === 0;
    const spot = this.#spots.get(key) ?? { x, y, isAsteria, ships: [], pellets: [], fuel: 0, hasPrize: false };
    this.#spots.set(key, spot);
    return spot;
  }
}
