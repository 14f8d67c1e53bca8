import { z } from "zod";
import type { Leg } from "../game/autopilot.js";
import type { Cell } from "../game/cell.js";
import { unionOf } from "../schemas/action-schema.js";
import { GATHER, MINE, MOVE } from "../schemas/race-actions.js";
import { storedCell } from "../schemas/values.js";
import type { Queries } from "./database.js";
import { jsonColumn, nullColumn, stanceSchema, toJson } from "./json-columns.js";

/** What the bot has been told to fly with one ship: a route, or the one leg of a single command. */
export interface ActiveRoute {
  readonly id: number;
  readonly roundId: string;
  readonly ship: string;
  readonly accountId: number;
  readonly channelId: number;
  readonly legs: readonly Leg[];
  /** Only of a route. */
  readonly goal: Cell | undefined;
  /** In how many transactions the ship had acted when the flight was ordered. */
  readonly actionsBefore: number;
  /** The leg that was sent last, and how often. */
  readonly triedLeg: number;
  readonly tries: number;
  /** Its last leg is in a block. It is kept until that is settled, in case of a rollback. */
  readonly isDone: boolean;
}

const activeRouteRow = z
  .object({
    id: z.number(),
    round_id: z.string(),
    ship: z.string(),
    account_id: z.number(),
    channel_id: z.number(),
    legs: jsonColumn(
      z.array(z.object({ from: stanceSchema, action: unionOf([MOVE.stored, GATHER.stored, MINE.stored]) })),
    ),
    goal: nullColumn(jsonColumn(storedCell)),
    deeds_before: z.number(),
    tried_leg: z.number(),
    tries: z.number(),
    is_done: z.number(),
  })
  .transform(
    ({ round_id, account_id, channel_id, deeds_before, tried_leg, is_done, ...rest }): ActiveRoute => ({
      ...rest,
      roundId: round_id,
      accountId: account_id,
      channelId: channel_id,
      actionsBefore: deeds_before,
      triedLeg: tried_leg,
      isDone: is_done === 1,
    }),
  );

const engagementRow = z
  .object({ account_id: z.number(), owner_key: z.string() })
  .transform((row) => ({ accountId: row.account_id, ownerKey: row.owner_key }));

/** The account that signed, through this bot, for a cockpit of this owner. */
export type Engagement = z.output<typeof engagementRow>;

export class AutopilotTables {
  constructor(private readonly sql: Queries) {}

  isOff(roundId: string): boolean {
    return !!this.sql.first(z.object({}), "SELECT * FROM autopilot_off WHERE round_id = ?", roundId);
  }

  setOff(roundId: string, isOff: boolean): void {
    this.sql.run(
      isOff ? "REPLACE INTO autopilot_off VALUES (?)" : "DELETE FROM autopilot_off WHERE round_id = ?",
      roundId,
    );
  }

  engagement(roundId: string, ship: string): Engagement | undefined {
    return this.sql.first(engagementRow, "SELECT * FROM engagements WHERE round_id = ? AND ship = ?", roundId, ship);
  }

  engage(roundId: string, ship: string, { accountId, ownerKey }: Engagement): void {
    this.sql.run("REPLACE INTO engagements VALUES (?, ?, ?, ?)", roundId, ship, accountId, ownerKey);
  }

  forget(roundId: string, ship: string): void {
    this.sql.run("DELETE FROM engagements WHERE round_id = ? AND ship = ?", roundId, ship);
  }

  /** In place of the ship's earlier flight. */
  addActiveRoute({
    roundId,
    ship,
    accountId,
    channelId,
    legs,
    goal,
  }: Omit<ActiveRoute, "id" | "actionsBefore" | "triedLeg" | "tries" | "isDone">): ActiveRoute {
    return this.sql.one(
      activeRouteRow,
      `REPLACE INTO flights (round_id, ship, account_id, channel_id, legs, goal, deeds_before)
       VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING *`,
      ...[roundId, ship, accountId, channelId, toJson(legs), goal && toJson(goal), this.#actionCount(roundId, ship)],
    );
  }

  saveActiveRoute({ id, triedLeg, tries, isDone }: ActiveRoute): void {
    this.sql.run(
      "UPDATE flights SET tried_leg = ?, tries = ?, is_done = ? WHERE id = ?",
      triedLeg,
      tries,
      Number(isDone),
      id,
    );
  }

  activeRoute(roundId: string, ship: string): ActiveRoute | undefined {
    return this.sql.first(activeRouteRow, "SELECT * FROM flights WHERE round_id = ? AND ship = ?", roundId, ship);
  }

  /** Oldest first. */
  activeRoutes(): ActiveRoute[] {
    return this.sql.all(activeRouteRow, "SELECT * FROM flights ORDER BY id");
  }

  hasActiveRouteIn(roundId: string): boolean {
    return !!this.sql.first(z.object({}), "SELECT id FROM flights WHERE round_id = ? LIMIT 1", roundId);
  }

  /** How often the ship has acted since the order, by the view of the chain. A rollback can make that less than 0. */
  actionsSince({ roundId, ship, actionsBefore }: ActiveRoute): number {
    return this.#actionCount(roundId, ship) - actionsBefore;
  }

  /** Where there are cockpits, only a creation has several ships in one transaction, so the first event tells. */
  #actionCount(roundId: string, ship: string): number {
    const sql = "SELECT count(*) AS count FROM chain_txs WHERE round_id = ? AND events ->> '$[0].ship' = ?";
    return this.sql.one(z.object({ count: z.number() }), sql, roundId, ship).count;
  }

  /** False if it was gone already. */
  removeActiveRoute({ id }: ActiveRoute): boolean {
    return this.sql.run("DELETE FROM flights WHERE id = ?", id) > 0;
  }
}
