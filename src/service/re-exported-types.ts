// What the layers above the service need to name from those below it.
export type { TxCost } from "../chain/actions/build-action-tx.js";
export { ChainUnreachable } from "../chain/blockfrost/chain-unreachable-error.js";

export { manifestSchema } from "../chain/manifest.js";
export { type Account, isApiUser, isSamePerson } from "../store/accounts.js";
export type { ApiKey } from "../store/api-keys.js";
export type { Press } from "../store/buttons.js";
export { type Failure, type Intent, isUnsigned } from "../store/intents.js";
export type { ModeratorJob } from "../store/moderator-jobs.js";
export type { Notice, QueuedNotice } from "../store/outbox.js";
export type { StoredMessage, TranscriptTable } from "../store/playground-messages.js";
export { REMINDER_KINDS, type Reminder, type ReminderKind } from "../store/reminders.js";
export type { RoundPlan } from "../store/round-plans.js";
export type { Milestone } from "../store/rounds.js";
export type { Proof, Subject } from "../store/signing-links.js";
