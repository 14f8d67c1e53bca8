import { SLOT_MS } from "../chain/ledger/networks-and-slots.js";
import type { Uses } from "./core/common-dependencies.js";
import type { IntentTransitions } from "./pipeline/intent-transitions.js";

const DAY_MS = 24 * 3_600_000;
const DEAD_DRAFT_MS = 7 * DAY_MS;
/**
 * How long an expired transaction's bytes are kept, for a wallet that sent it at the last moment and registers it late.
 */
const DEAD_TX_MS = 3_600_000;
/** Longer than any reminder stays due. */
const REMINDED_MS = 7 * DAY_MS;
const BUTTON_MS = 30 * DAY_MS;

export const HOUSEKEEPING_MS = 10 * 60_000;

interface Parts extends Uses<"store" | "clock" | "rounds" | "links"> {
  readonly transitions: IntentTransitions;
}

/** Ends the drafts that nobody signed, and forgets dead drafts, unsigned plans and old links, webhooks, reminders and buttons. */
export function cleanUp({ store, clock, links, rounds, transitions }: Parts, nowMs: number): void {
  store.atomically(() => {
    // A transaction that was built in a link's last minutes may still be signed, so those get a little longer.
    const unsigned = [...store.intents.inState("draft"), ...store.intents.inState("built")];
    for (const intent of unsigned) {
      const isOver = links.leftMs({ createdMs: intent.createdMs + (intent.tx ? HOUSEKEEPING_MS : 0) }) === 0;
      if (isOver && !store.registered.holds(intent))
        transitions.apply(intent, { state: "expired", failure: "unsigned" });
    }
    for (const { roundId } of store.plans.unsignedBefore(nowMs - DAY_MS)) rounds.discard(roundId);
    store.links.prune(nowMs - DAY_MS);
    store.maintenance.dropDeadTxs(nowMs, clock.tip.slot - DEAD_TX_MS / SLOT_MS);
    store.maintenance.pruneDrafts(nowMs - DEAD_DRAFT_MS);
    // The latest stays, so that `doctor` can tell when it came.
    store.webhooks.prune(Math.min(nowMs - DAY_MS, store.maintenance.lastWebhookMs() ?? 0));
    store.registered.prune(nowMs - DEAD_DRAFT_MS);
    store.reminders.prune(nowMs - REMINDED_MS);
    store.buttons.prune(nowMs - BUTTON_MS);
  });
}
