import type { Blockfrost } from "../../chain/blockfrost/blockfrost-client.js";
import type { ScriptSource } from "../../chain/build/tx-plan.js";
import type { GameObject } from "../../chain/game-objects.js";
import type { Parameters } from "../../chain/ledger/protocol-parameters.js";
import type { Script } from "../../chain/ledger/script.js";
import { type Manifest, rolesOf, type Sources, sourcesOf } from "../../chain/manifest.js";

/** Parameters change only with the epoch, and a transaction that was built on old ones is refused, not harmed. */
const KEEP_MS = 10 * 60_000;

/** What building needs from the chain and seldom changes, asked for once and kept. */
export class ChainDataCache {
  #parameters: Parameters | undefined;
  #askedMs = Number.NEGATIVE_INFINITY;
  readonly #scripts = new Map<string, Script>();
  #mayBeDolos: boolean | undefined;

  constructor(
    private readonly blockfrost: Blockfrost,
    private readonly wallMs: () => number,
  ) {}

  /** As of the last `refresh`. The service's start is the first. */
  get parameters(): Parameters {
    if (!this.#parameters) throw new Error("The protocol parameters have not been read yet.");
    return this.#parameters;
  }

  async refresh(): Promise<void> {
    if (this.wallMs() - this.#askedMs < KEEP_MS) return;
    this.#parameters = await this.blockfrost.parameters();
    this.#askedMs = this.wallMs();
  }

  /** As of `learnApi`. Dolos does not say what it is, so any API without `/mempool` is taken for it. */
  get mayBeDolos(): boolean {
    return this.#mayBeDolos === true;
  }

  async learnApi(): Promise<void> {
    this.#mayBeDolos ??= (await this.blockfrost.isInMempool("0".repeat(64))) === undefined;
  }

  /** After a rejection, which may mean that the parameters have changed. */
  invalidate(): void {
    this.#askedMs = Number.NEGATIVE_INFINITY;
  }

  /** Gets a round's scripts: from these objects if they carry them, as a pending founding's do, or from the chain. */
  async learnScripts(manifest: Manifest, objects: readonly GameObject[]): Promise<void> {
    for (const { hash } of rolesOf(manifest)) {
      if (this.#scripts.has(hash)) continue;
      const carried = objects.find(({ utxo }) => utxo.script?.hash === hash)?.utxo.script;
      this.#scripts.set(hash, carried ?? (await this.blockfrost.script(hash)));
    }
  }

  /** After `learnScripts`. A script whose reference output is not among the objects travels in the transaction. */
  sources(manifest: Manifest, objects: readonly GameObject[]): Sources<ScriptSource> {
    const references = objects.filter(({ kind }) => kind === "reference").map(({ utxo }) => utxo);
    return sourcesOf(manifest, ({ hash, reference }) => {
      const script = this.#scripts.get(hash);
      if (!script) throw new Error(`The script ${hash} has not been read yet.`);
      return { script, reference: references.find(({ ref }) => ref === reference) };
    });
  }
}
