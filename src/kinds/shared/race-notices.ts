import type { AddressedNotice } from "../../service/core/outbox.js";
import { toOrigin } from "../../service/core/outbox.js";
import type { Intent } from "../../store/intents.js";
import type { Store } from "../../store/open-all-tables.js";
import type { Notice } from "../../store/outbox.js";

type OwnNotice<Type> = Omit<Extract<Notice, { type: Type }>, "roundId" | "accountId">;

/** For what is news only in the channel where the action was asked for. */
export function toAskerOnly(
  store: Store,
  intent: Intent,
  notice: OwnNotice<"entered"> | OwnNotice<"autopilot">,
): AddressedNotice[] {
  const { roundId, accountId } = intent;
  if (roundId === undefined || accountId === undefined) return [];
  return [{ to: toOrigin(store, intent), notice: { ...notice, roundId, accountId } }];
}
