import { existsSync, readFileSync } from "node:fs";
import type { Pellet } from "../../src/game/board-types.js";
import { ASTERIA, type Cell, distance } from "../../src/game/cell.js";
import { seededRandom } from "../../src/game/random.js";
import type { Scene, SceneShip } from "../../src/render/scene-types.js";

export function pellet(x: number, y: number, fuel: number, prize = false): Pellet {
  return { id: `${x},${y},${fuel}`, cell: { x, y }, fuel, prizes: prize ? [{ unit: "ab", amount: 1n }] : [] };
}

export function ship(number: number, x: number, y: number, fuel: number, pilotName?: string): SceneShip {
  return { name: `SHIP${number}`, cell: { x, y }, fuel, pilotName };
}

function scatter(seed: string, count: number, leastSteps: number, mostSteps: number): Cell[] {
  const random = seededRandom(seed);
  const coordinate = (): number => Math.round((random() * 2 - 1) * mostSteps) + 0;
  const cells: Cell[] = [];
  while (cells.length < count) {
    const cell = { x: coordinate(), y: coordinate() };
    const steps = distance(cell, ASTERIA);
    if (steps >= leastSteps && steps <= mostSteps) cells.push(cell);
  }
  return cells;
}

export const EMPTY: Scene = {
  roundName: "Practice round",
  practice: true,
  potLovelace: 500_000_000n,
  tankFuel: 30,
  leastDistance: 10,
  ships: [],
  pellets: [],
  framing: "all",
};

const scattered = scatter("pellets", 24, 6, 22).map(({ x, y }, n) => pellet(x, y, 15 + ((n * 35) % 90), n % 8 === 3));

export const PRACTICE: Scene = { ...EMPTY, pellets: [pellet(-8, 3, 80), pellet(5, -2, 120), ...scattered] };

const playing = { ...PRACTICE, potLovelace: 503_000_000n, framing: "action" } as const;
const gathered = [pellet(-8, 3, 80), pellet(5, -2, 108), ...scattered];
const shipName = "SHIP0";

/** The pictures of a new player's first game. */
export const FIRST_GAME = {
  create: {
    ...playing,
    ships: [ship(0, 10, 5, 30, "Maya")],
    highlight: { type: "create", shipName, cell: { x: 10, y: 5 } },
  },
  move: {
    ...playing,
    ships: [ship(0, 5, -2, 18, "Maya")],
    highlight: { type: "move", shipName, from: { x: 10, y: 5 }, cell: { x: 5, y: -2 } },
  },
  gather: {
    ...playing,
    pellets: gathered,
    ships: [ship(0, 5, -2, 30, "Maya")],
    highlight: { type: "gather", shipName, cell: { x: 5, y: -2 } },
  },
  arrive: {
    ...playing,
    pellets: gathered,
    ships: [ship(0, 0, 0, 23, "Maya")],
    highlight: { type: "move", shipName, from: { x: 5, y: -2 }, cell: ASTERIA },
  },
  mine: {
    ...playing,
    pellets: gathered,
    potLovelace: 251_500_000n,
    highlight: { type: "mine", shipName, pilotName: "Maya", cell: ASTERIA, minedLovelace: 251_500_000n },
  },
} satisfies Record<string, Scene>;

const PILOTS = ["Maya", "Bo", "Kwame", "Ingrid", "xX_starlord_Xx", undefined, "Дарья", "Noor", "Teo"];

/** 200 ships among the given pellets, of which `SHIP0` has just moved. */
export function crowd(pellets: readonly Pellet[], framing: Scene["framing"]): Scene {
  const others = scatter("ships", 199, 8, 62).map(({ x, y }, n) => ship(n + 1, x, y, n % 6, PILOTS[(n + 1) % 9]));
  return {
    roundName: "Grand tournament",
    practice: false,
    potLovelace: 12_345_678_901n,
    tankFuel: 5,
    leastDistance: 50,
    ships: [ship(0, -24, 9, 1, "Maya"), ...others],
    pellets,
    framing,
    highlight: { type: "move", shipName, from: { x: -27, y: 10 }, cell: { x: -24, y: 9 } },
  };
}

export const MANY_PELLETS = scatter("many", 849, 5, 66).map(({ x, y }, n) =>
  pellet(x, y, 20 + (n % 97) * 5, n % 11 === 0),
);

const REAL_BOARD = new URL("../../../shared/data/asteria-pellets.csv", import.meta.url);

/** TxPipe's board of 849 pellets, where a copy lies beside the project. */
export function realPellets(): Pellet[] | undefined {
  if (!existsSync(REAL_BOARD)) return undefined;
  const rows = readFileSync(REAL_BOARD, "utf8").trim().split(/\r?\n/).slice(1);
  return rows.map((row) => {
    const [fuel, x, y, policy] = row.split(",");
    return pellet(Number(x), Number(y), Number(fuel), Boolean(policy));
  });
}

/** Everything awkward at once. */
export const AWKWARD: Scene = {
  ...EMPTY,
  roundName: "🚀 A round with a name that goes on for far longer than any header could hold",
  pellets: [pellet(4, 4, 0), pellet(-6, 2, 80), pellet(-6, 2, 40), pellet(9, -7, 25, true), pellet(0, 0, 5)],
  ships: [
    ship(0, 9, -7, 0, "W".repeat(80)),
    ship(1, 0, 0, 7, "\u202Eevil\u202C 😀"),
    ship(2, -12, -9, 12, "田中太郎"),
    ship(3, -12, -9, 3),
    ship(4, 12, 10, 9, "مرحبا بالعالم"),
    ship(5, -10, 11, 21, "Z\u0351\u036B\u0343a\u0334\u0335\u0321l\u0358g\u0322o\u0489"),
    ship(6, 1e30, 2e29, 30, "𝓥𝓸𝔂𝓪𝓰𝓮𝓻"),
    ship(7, -300, -5000, 30, "שלום"),
  ],
  highlight: { type: "quit", shipName: "SHIP8", pilotName: "Bo", cell: { x: 3, y: -12 } },
  ownShipName: "SHIP0",
};

/** The scene with a route for `SHIP0`, each stop given as x, y and the fuel to gather. */
export function routed(scene: Scene, stops: readonly (readonly [number, number, number])[]): Scene {
  const route = stops.map(([x, y, gatherFuel]) => ({ cell: { x, y }, gatherFuel }));
  return { ...scene, highlight: undefined, framing: "action", ownShipName: "SHIP0", route };
}

/** Forty legs from pellet to pellet, spiralling in through the crowd. */
export function longRoute(): Scene {
  const stops = Array.from({ length: 39 }, (_, leg): [number, number, number] => {
    const [angle, radius] = [2.7 - leg * 0.2, 30 - leg * 0.68];
    return [Math.round(Math.cos(angle) * radius), Math.round(Math.sin(angle) * radius), 5];
  });
  const pellets = [...MANY_PELLETS, ...stops.map(([x, y]) => pellet(x, y, 40))];
  return routed(crowd(pellets, "action"), [...stops, [0, 0, 0]]);
}
