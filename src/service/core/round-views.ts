import type { Blueprint } from "../../chain/blueprint.js";
import { cockpitScript } from "../../chain/cockpit-script-and-datum.js";
import { boardOf, type GameObject, readObjects } from "../../chain/game-objects.js";
import type { Script } from "../../chain/ledger/script.js";
import {
  type Layout,
  layoutOf,
  type Manifest,
  parseManifest,
  stringifyManifest,
  termsOf,
} from "../../chain/manifest.js";
import type { Board } from "../../game/board-types.js";
import type { Terms } from "../../game/rules.js";
import type { Store } from "../../store/open-all-tables.js";
import type { Milestone } from "../../store/rounds.js";

export interface Round {
  readonly id: string;
  readonly manifest: Manifest;
  readonly terms: Terms;
  readonly layout: Layout;
  /** Absent if its validators cannot work with one. */
  readonly cockpitScript: Script | undefined;
}

/** A name as it is in an id: `Friday Night` gives `friday-night`. A name in another script may give nothing. */
export function slugOf(name: string): string {
  const letters = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return letters
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, 32)
    .replace(/^-|-$/g, "");
}

/** Whether someone who typed this means a round of that name. */
export function isCalled(name: string, typed: string): boolean {
  return name.toLowerCase() === typed.toLowerCase() || (slugOf(typed) !== "" && slugOf(name) === slugOf(typed));
}

interface View {
  readonly objects: readonly GameObject[];
  readonly board: Board;
  readonly isOld: boolean;
}

/** The rounds that this bot serves, and what lies on each one's grid. Reading costs no request. */
export class Rounds {
  readonly #rounds = new Map<string, Round>();
  readonly #views = new Map<string, View>();

  constructor(
    private readonly store: Store,
    private readonly blueprint: Blueprint,
  ) {
    for (const { id, manifestJson } of store.rounds.all()) this.#hold(id, parseManifest(manifestJson));
  }

  /** A manifest may be replaced only while nothing of it is on the chain. */
  put(id: string, manifest: Manifest): Round {
    this.store.rounds.put(id, stringifyManifest(manifest));
    this.#views.delete(id);
    return this.#hold(id, manifest);
  }

  /** Forgets a plan of which nothing is on the chain, and the round that was built for it. */
  discard(id: string): void {
    this.store.plans.remove(id);
    this.store.rounds.remove(id);
    this.#rounds.delete(id);
    this.#views.delete(id);
  }

  /** Oldest first, those that are still being deployed too. */
  all(): Round[] {
    return [...this.#rounds.values()];
  }

  /** Those that players can, or once could, join. */
  opened(): Round[] {
    return this.all().filter((round) => this.hasPassed(round, "opened"));
  }

  pass({ id }: Round, milestone: Milestone): void {
    this.store.rounds.pass(id, milestone);
  }

  hasPassed({ id }: Round, milestone: Milestone): boolean {
    return this.store.rounds.hasPassed(id, milestone);
  }

  find(id: string | undefined): Round | undefined {
    return id === undefined ? undefined : this.#rounds.get(id);
  }

  /** For an id from the store, which always names one. */
  get(id: string): Round {
    const round = this.find(id);
    if (!round) throw new Error(`No round ${id}.`);
    return round;
  }

  board(round: Round): Board {
    return this.#viewOf(round).board;
  }

  objects(round: Round): readonly GameObject[] {
    return this.#viewOf(round).objects;
  }

  /** To be called whenever the stored view of the round has changed. */
  changed(round: Round): void {
    const view = this.#views.get(round.id);
    if (view) this.#views.set(round.id, { ...view, isOld: true });
  }

  #hold(id: string, manifest: Manifest): Round {
    const script = cockpitScript(this.blueprint, manifest);
    const round = { id, manifest, terms: termsOf(manifest), layout: layoutOf(manifest, script), cockpitScript: script };
    this.#rounds.set(id, round);
    return round;
  }

  #viewOf(round: Round): View {
    const known = this.#views.get(round.id);
    if (known && !known.isOld) return known;
    // An output never changes and decoding one is slow, so only the new ones are read.
    const byRef = new Map(known?.objects.map((object) => [object.utxo.ref, object]));
    const objects = this.store.view
      .unspent(round.id)
      .flatMap(
        (ref) => byRef.get(ref) ?? readObjects(round.manifest, [this.store.view.output(round.id, ref)], round.layout),
      );
    const view = { objects, board: boardOf(objects), isOld: false };
    this.#views.set(round.id, view);
    return view;
  }
}
