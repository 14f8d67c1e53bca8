import { type Intent, isUnsigned } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { GroupOf } from "../limits/chain-request-allowance.js";
import type { IntentTransitions } from "../pipeline/intent-transitions.js";
import type { SigningQueues } from "../pipeline/pot-and-pellet-queues.js";

const MOST_UNSENT = { user: 50, key: 1000 };

interface Parts extends Uses<"store"> {
  readonly keyOf: GroupOf;
  readonly transitions: IntentTransitions;
  readonly queues: SigningQueues;
}

/** Bounds what clients can store by building and never submitting. What a restart forgets is left to housekeeping. */
export class UnsentBuilds {
  /** For each key, the account of each intent. Oldest first. */
  readonly #byKey = new Map<number, Map<number, number | undefined>>();

  constructor(private readonly parts: Parts) {}

  add({ id, accountId, jobId }: Intent): void {
    const keyId = this.parts.keyOf(accountId);
    // A job holds one unsent transaction at most.
    if (keyId === undefined || jobId !== undefined) return;
    this.remove(id);
    const builds = this.#byKey.get(keyId) ?? new Map<number, number | undefined>();
    this.#byKey.set(keyId, builds.set(id, accountId));
    const own = [...builds.keys()].filter((one) => builds.get(one) === accountId);
    const [oldest] = own.length > MOST_UNSENT.user ? own : builds.size > MOST_UNSENT.key ? builds.keys() : [];
    if (oldest !== undefined) this.#drop(oldest);
  }

  remove(intentId: number): void {
    for (const builds of this.#byKey.values()) builds.delete(intentId);
  }

  #drop(intentId: number): void {
    const { store, transitions, queues } = this.parts;
    this.remove(intentId);
    const intent = store.intents.get(intentId);
    if (intent?.accountId === undefined || !isUnsigned(intent) || store.registered.holds(intent)) return;
    queues.leave(intentId);
    // A person may still come to its link, and it is built afresh then.
    const isLinked = store.intents.linkedDrafts(intent.accountId).some(({ id }) => id === intentId);
    store.atomically(() => {
      if (!intent.failure)
        transitions.apply(intent, isLinked ? { state: "draft" } : { state: "expired", failure: "unsigned" });
      store.maintenance.dropTx(intentId);
    });
  }
}
