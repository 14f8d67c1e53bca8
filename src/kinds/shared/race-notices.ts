// Notices that are news only in the channel where the action was asked for.

import type { AddressedNotice } from "../../service/core/outbox.js";
import { toOrigin } from "../../service/core/outbox.js";
import type { Intent } from "../../store/intents.js";
import type { Notice } from "../../store/outbox.js";
import type { Store } from "../../store/store.js";

export function registrationNotices(store: Store, intent: Intent, isIn: boolean): AddressedNotice[] {
  const { roundId, accountId } = intent;
  if (roundId === undefined || accountId === undefined) return [];
  return [{ to: toOrigin(store, intent), notice: { type: "entered", roundId, accountId, isIn } }];
}

export function autopilotNotices(
  store: Store,
  intent: Intent,
  change: Omit<Extract<Notice, { type: "autopilot" }>, "type" | "roundId" | "accountId">,
): AddressedNotice[] {
  const { roundId, accountId } = intent;
  if (roundId === undefined || accountId === undefined) return [];
  return [{ to: toOrigin(store, intent), notice: { type: "autopilot", roundId, accountId, ...change } }];
}
