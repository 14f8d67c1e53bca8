import type { Scene } from "../scene-types.js";

/** A made-up move among some hundred objects. Drawing it loads the canvas and the fonts, and has the code compiled. */
export function warmUpScene(framing: "action" | "all"): Scene {
  const cellOf = (step: number) => ({
    x: Math.round(Math.cos(step) * step * 0.2),
    y: Math.round(Math.sin(step) * step * 0.2),
  });
  return {
    roundName: "Rehearsal",
    practice: true,
    potLovelace: 500_000_000n,
    tankFuel: 30,
    leastDistance: 10,
    framing,
    ships: Array.from({ length: 60 }, (_, n) => ({ name: `SHIP${n}`, cell: cellOf(3 * n + 40), fuel: n % 30 })),
    pellets: Array.from({ length: 200 }, (_, n) => ({
      cell: cellOf(n + 20),
      fuel: n,
      prizes: { length: n % 9 ? 0 : 1 },
    })),
    highlight: { type: "move", shipName: "SHIP0", from: cellOf(46), cell: cellOf(40) },
  };
}
