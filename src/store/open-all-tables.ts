import { randomBytes } from "node:crypto";
import { unionOf } from "../schemas/action-schema.js";
import type { AnySchema } from "../schemas/all-actions.js";
import { ACTION_SCHEMAS } from "../schemas/all-actions.js";
import { AccountTable } from "./accounts.js";
import { ApiKeyTable } from "./api-keys.js";
import { AutopilotTables } from "./autopilot-routes-and-signers.js";
import { RequestTable } from "./blockfrost-request-count.js";
import { ButtonTable } from "./buttons.js";
import { ViewTables } from "./chain-view.js";
import { ChannelTable } from "./channels.js";
import { refuseOtherNetwork } from "./data-file-checks.js";
import { ImportTable } from "./imported-rounds.js";
import { IntentTable } from "./intents.js";
import { textColumn } from "./json-columns.js";
import { TokenSalt } from "./login-token-salt.js";
import { MIGRATIONS } from "./migrations.js";
import { ModeratorJobTable } from "./moderator-jobs.js";
import { OutboxTable } from "./outbox.js";
import { PilotTable } from "./pilots.js";
import { TranscriptTable } from "./playground-messages.js";
import { Maintenance } from "./pruning-and-statistics.js";
import { RegisteredTxTable } from "./registered-transactions.js";
import { ReminderTables } from "./reminders.js";
import { PlanTable } from "./round-plans.js";
import { RoundTable } from "./rounds.js";
import { WebhookTable } from "./seen-webhooks.js";
import { LinkTables } from "./signing-links.js";
import { openDatabase, Queries } from "./sqlite-open-and-query.js";

export type Store = Readonly<ReturnType<typeof openStore>>;

/** A database belongs to the network that it was first opened for, and is refused for any other. `schemas` are the kinds of action that it can read. */
export function openStore(path: string, network: string, schemas: readonly AnySchema[] = ACTION_SCHEMAS) {
  // Before the migrations, which would shut out the release that the folder belongs to.
  refuseOtherNetwork(path, network);
  const sql = new Queries(openDatabase(path, MIGRATIONS));
  const fixed = (name: string, firstValue: string): string => {
    sql.run("INSERT OR IGNORE INTO settings VALUES (?, ?)", name, firstValue);
    return sql.one(textColumn, "SELECT value FROM settings WHERE name = ?", name);
  };
  fixed("network", network);
  const actionSchema = unionOf(schemas.map(({ stored }) => stored));
  return {
    /** Random, and this database's own. */
    secret: fixed("secret", randomBytes(32).toString("hex")),
    accounts: new AccountTable(sql),
    apiKeys: new ApiKeyTable(sql),
    autopilot: new AutopilotTables(sql),
    tokenSalt: new TokenSalt(sql),
    registered: new RegisteredTxTable(sql),
    buttons: new ButtonTable(sql),
    channels: new ChannelTable(sql),
    jobs: new ModeratorJobTable(sql),
    plans: new PlanTable(sql),
    imports: new ImportTable(sql),
    requests: new RequestTable(sql),
    intents: new IntentTable(sql, actionSchema),
    links: new LinkTables(sql),
    outbox: new OutboxTable(sql, actionSchema),
    pilots: new PilotTable(sql),
    reminders: new ReminderTables(sql),
    rounds: new RoundTable(sql),
    transcripts: new TranscriptTable(sql),
    maintenance: new Maintenance(sql),
    view: new ViewTables(sql),
    webhooks: new WebhookTable(sql),
    /** All of the work is stored, or none. Calls may nest. */
    atomically: <T>(work: () => T): T => sql.atomically(work),
    close: () => sql.close(),
  };
}
