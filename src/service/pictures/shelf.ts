/** Keeps large things up to a number of bytes in all. The one that was used longest ago goes first. */
export class Shelf<Thing> {
  readonly #things = new Map<string, Thing>();
  #bytes = 0;

  constructor(
    private readonly mostBytes: number,
    private readonly bytesOf: (thing: Thing) => number,
  ) {}

  get(key: string): Thing | undefined {
    const thing = this.#things.get(key);
    if (thing !== undefined) this.put(key, thing);
    return thing;
  }

  put(key: string, thing: Thing): void {
    this.#remove(key);
    this.#things.set(key, thing);
    this.#bytes += this.bytesOf(thing);
    for (const oldest of this.#things.keys()) {
      if (this.#bytes <= this.mostBytes) break;
      this.#remove(oldest);
    }
  }

  #remove(key: string): void {
    const thing = this.#things.get(key);
    if (thing !== undefined) this.#bytes -= this.bytesOf(thing);
    this.#things.delete(key);
  }
}
