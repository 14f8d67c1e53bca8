import { afterAll, expect, test } from "vitest";
import { simulate } from "./simulate.js";

/** A number or a range, as in 1-500. */
const SEEDS = process.env.SEEDS ?? (process.env.MODE === "simulate" ? "1-500" : undefined);

/** Played with the usual three. In 55 the node calls a tip's inputs spent, and its payer must not be told "sent". */
const KEPT_SEEDS = SEEDS ? [] : [55];

/** A file's tests run one after another, so the odd and the even seeds have a file each. */
export function playSeeds(parity: 0 | 1) {
  const [first, last = first] = (SEEDS ?? "1-3").split("-").map(Number);
  const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index)
    .concat(KEPT_SEEDS)
    .filter((seed) => seed % 2 === parity);
  const totals = { rounds: 0 };
  if (seeds.length === 0) return test.skip("none of these seeds was asked for", () => {});

  test.each(seeds)(
    "seed %i: the view equals the ledger, every intent ends right, no leg is flown twice, and the channel's last word is true",
    async (seed) => {
      const tally = await simulate(seed);
      expect(tally.deeds).toBeGreaterThan(0);
      for (const [name, count] of Object.entries({ ...tally, rounds: 1 })) totals[name] = (totals[name] ?? 0) + count;
    },
  );
  afterAll(() => {
    if (SEEDS) console.log(JSON.stringify(totals));
  });
}
