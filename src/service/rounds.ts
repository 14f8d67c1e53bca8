import { type Layout, layoutOf, type Manifest, parseManifest, stringifyManifest, termsOf } from "../chain/manifest.js";
import { boardOf, type GameObject, readObjects } from "../chain/objects.js";
import type { Board } from "../game/board.js";
import type { Terms } from "../game/rules.js";
import type { Store } from "../store/store.js";

export interface Round {
  readonly id: string;
  readonly manifest: Manifest;
  readonly terms: Terms;
  readonly layout: Layout;
}

interface View {
  readonly objects: readonly GameObject[];
  readonly board: Board;
}

/** The rounds that this bot serves, and what lies on each one's grid. Reading costs no request. */
export class Rounds {
  readonly #rounds = new Map<string, Round>();
  readonly #views = new Map<string, View>();

  constructor(private readonly store: Store) {
    for (const { id, manifestJson } of store.rounds.all()) this.#hold(id, parseManifest(manifestJson));
  }

  add(id: string, manifest: Manifest): Round {
    this.store.rounds.add(id, stringifyManifest(manifest));
    return this.#hold(id, manifest);
  }

  all(): Round[] {
    return [...this.#rounds.values()];
  }

  find(id: string | undefined): Round | undefined {
    return id === undefined ? undefined : this.#rounds.get(id);
  }

  /** For an id from the store. Rounds are never removed, so it names one. */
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
    this.#views.delete(round.id);
  }

  #hold(id: string, manifest: Manifest): Round {
    const round = { id, manifest, terms: termsOf(manifest), layout: layoutOf(manifest) };
    this.#rounds.set(id, round);
    return round;
  }

  #viewOf(round: Round): View {
    const known = this.#views.get(round.id);
    if (known) return known;
    const objects = readObjects(round.manifest, this.store.view.unspent(round.id));
    const view = { objects, board: boardOf(objects) };
    this.#views.set(round.id, view);
    return view;
  }
}
