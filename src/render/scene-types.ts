import type { Cell } from "../game/cell.js";

export interface SceneShip {
  /** `SHIP<n>`. */
  readonly name: string;
  /** The pilot's chat name, as they typed it. Absent for ships flown from elsewhere. */
  readonly pilotName?: string;
  readonly cell: Cell;
  readonly fuel: number;
}

export interface ScenePellet {
  readonly cell: Cell;
  readonly fuel: number;
  /** A picture shows only whether there are any. */
  readonly prizes: { readonly length: number };
}

/** What just happened. The picture frames it, and marks it. */
export type Highlight =
  | { readonly type: "create" | "gather"; readonly shipName: string; readonly cell: Cell }
  | { readonly type: "move"; readonly shipName: string; readonly from: Cell; readonly cell: Cell }
  // The ship has left the board by now.
  | {
      readonly type: "mine" | "quit";
      readonly shipName: string;
      readonly pilotName?: string;
      readonly cell: Cell;
      /** What a mining ship took from the pot. The picture shows it when given. */
      readonly minedLovelace?: bigint;
    };

/** A cell where a route stops. */
export interface RouteStop {
  readonly cell: Cell;
  readonly gatherFuel: number;
}

/** A square of the grid that the reader chose. */
export interface ChosenArea {
  readonly centre: Cell;
  /** The picture shows at least this many cells on each side of the centre. */
  readonly reachCells: number;
}

/** All that a picture of the board shows. */
export interface Scene {
  readonly roundName: string;
  /** Marks the picture as play money. */
  readonly practice: boolean;
  readonly potLovelace: bigint;
  readonly tankFuel: number;
  /** New ships start at least this many steps from Asteria. */
  readonly leastDistance: number;
  readonly ships: readonly SceneShip[];
  readonly pellets: readonly ScenePellet[];
  readonly highlight?: Highlight;
  /** The way ahead of the reader's ship. It begins with the ship's own cell only to gather there. */
  readonly route?: readonly RouteStop[];
  /** `action` closes in on the highlight or the route; `all` shows the whole board. */
  readonly framing: "action" | "all" | ChosenArea;
  /**
   * The reader's own ship, which is always named, and in the frame or, when very far off, pinned to its edge. A picture
   * of a chosen area is for a whole channel: there it is the ship in the centre, and is not called the reader's.
   */
  readonly ownShipName?: string;
}

export interface Picture {
  readonly png: Buffer;
  /** Says what the picture shows, in at most 1,000 characters. */
  readonly alt: string;
}
