/** The `count` things of lowest cost, in the order of a stable sort, without sorting the whole list. */
export function lowestBy<Thing>(things: readonly Thing[], count: number, costOf: (thing: Thing) => number): Thing[] {
  const best: { readonly thing: Thing; readonly cost: number }[] = [];
  for (const thing of things) {
    const cost = costOf(thing);
    let place = best.length;
    while (place > 0 && cost < (best[place - 1]?.cost ?? cost)) place--;
    if (place === count) continue;
    best.splice(place, 0, { thing, cost });
    if (best.length > count) best.pop();
  }
  return best.map(({ thing }) => thing);
}
