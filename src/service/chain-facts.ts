import type { Blockfrost } from "../chain/blockfrost.js";
import type { ScriptSource } from "../chain/build/plan.js";
import type { Manifest, Role } from "../chain/manifest.js";
import type { Parameters } from "../chain/parameters.js";
import { splitRef } from "../chain/utxo.js";

/** Parameters change only with the epoch, and a transaction that was built on old ones is refused, not harmed. */
const KEEP_MS = 10 * 60_000;

/** What building needs from the chain and seldom changes, asked for once and kept. */
export class ChainFacts {
  readonly #parameters = new Map<string, Kept<Parameters>>();
  readonly #sources = new Map<string, Kept<ScriptSource>>();

  constructor(
    private readonly blockfrost: Blockfrost,
    private readonly wallMs: () => number,
  ) {}

  parameters(): Promise<Parameters> {
    return this.#kept(this.#parameters, "latest", KEEP_MS, () => this.blockfrost.parameters());
  }

  /** With `inline`, or where a reference output has been spent, the script travels in the transaction. */
  async scripts({ scripts }: Manifest, inline: boolean): Promise<Record<Role, ScriptSource>> {
    const sourceOf = async (role: Role): Promise<ScriptSource> => {
      const { hash, reference } = scripts[role];
      const source = await this.#kept(this.#sources, `${hash} ${reference}`, Number.POSITIVE_INFINITY, async () => {
        const outputs = await this.blockfrost.unspentOutputsOf(splitRef(reference).txHash);
        const output = outputs.find(({ ref, scriptHash }) => ref === reference && scriptHash === hash);
        return { script: await this.blockfrost.script(hash), reference: output };
      });
      return inline ? { script: source.script } : source;
    };
    return {
      pot: await sourceOf("pot"),
      ship: await sourceOf("ship"),
      pellet: await sourceOf("pellet"),
      shipPolicy: await sourceOf("shipPolicy"),
      fuelPolicy: await sourceOf("fuelPolicy"),
    };
  }

  /** After a rejection, which may mean that something kept here is out of date. */
  forget(): void {
    this.#parameters.clear();
    this.#sources.clear();
  }

  async #kept<T>(cache: Map<string, Kept<T>>, key: string, keepMs: number, ask: () => Promise<T>): Promise<T> {
    const known = cache.get(key);
    if (known && this.wallMs() - known.askedMs < keepMs) return known.value;
    const value = await ask();
    cache.set(key, { value, askedMs: this.wallMs() });
    return value;
  }
}

interface Kept<T> {
  readonly value: T;
  readonly askedMs: number;
}
