import { expect, test } from "vitest";
import { distance } from "../../src/game/cell.js";
import { CellIndex } from "../../src/game/cell-index.js";
import { seededRandom } from "../../src/game/random.js";

test.each([
  [3, 0],
  [40, 500],
  [100_000, 0],
])("an index of cells up to %i out, begun with %i, finds what a look at every cell finds", (span, begun) => {
  const random = seededRandom("index");
  const coordinate = () => Math.floor(random() * (2 * span + 1)) - span;
  const anyCell = () => ({ x: coordinate(), y: coordinate() });
  const ids = (items) => items.map(({ id }) => id).sort();
  let all = Array.from({ length: 1000 }, (_, id) => ({ id, cell: anyCell() }));
  const index = new CellIndex(all.slice(0, begun));
  for (const item of all.slice(begun)) index.add(item);

  for (let search = 0; search < 100; search++) {
    const [centre, steps, takes] = [anyCell(), Math.floor(random() * span), search % 10 === 9];
    const near = all.filter(({ cell }) => distance(cell, centre) <= steps);
    expect(ids(takes ? index.takeWithin(centre, steps) : index.within(centre, steps))).toEqual(ids(near));
    if (takes) all = all.filter((item) => !near.includes(item));
  }
});
