import { z } from "zod";
import type { Leg } from "../game/autopilot-limits-and-legs.js";
import { unionOf } from "../schemas/action-schema.js";
import { storedCell } from "../schemas/field-types.js";
import { GATHER, MINE, MOVE } from "../schemas/race-actions.js";
import { jsonColumn, numberColumn, rowOf, stanceSchema, storedFlag, toJson } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

const activeRouteRow = rowOf({
  id: z.number(),
  roundId: z.string(),
  ship: z.string(),
  accountId: z.number(),
  channelId: z.number(),
  legs: jsonColumn<readonly Leg[]>(
    z.array(z.object({ from: stanceSchema, action: unionOf([MOVE.stored, GATHER.stored, MINE.stored]) })),
  ),
  /** Absent for a single command. */
  goal: jsonColumn(storedCell).optional(),
  /** In how many transactions the ship had acted when the route was asked for. */
  deedsBefore: z.number(),
  /** The leg that was sent last, and how often. */
  triedLeg: z.number(),
  tries: z.number(),
  /** Its last leg is in a block. It is kept until that is settled, in case of a rollback. */
  isDone: storedFlag,
}).transform(({ deedsBefore: actionsBefore, ...rest }) => ({ ...rest, actionsBefore }));

/** What autopilot has been told to do with one ship: a route, or the one leg of a single command. */
export type ActiveRoute = Readonly<z.output<typeof activeRouteRow>>;

type NewRoute = Pick<ActiveRoute, "roundId" | "ship" | "accountId" | "channelId" | "legs" | "goal">;

const engagementRow = rowOf({ accountId: z.number(), ownerKey: z.string() });

/** The account that signed, through this bot, for a cockpit of this owner. */
export type Engagement = z.output<typeof engagementRow>;

export class AutopilotTables {
  constructor(private readonly sql: Queries) {}

  isOff(roundId: string): boolean {
    return this.sql.hasRow("SELECT * FROM autopilot_off WHERE round_id = ?", roundId);
  }

  setOff(roundId: string, isOff: boolean): void {
    const sql = isOff ? "REPLACE INTO autopilot_off VALUES (?)" : "DELETE FROM autopilot_off WHERE round_id = ?";
    this.sql.run(sql, roundId);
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

  /** In place of the ship's earlier route. */
  addActiveRoute({ roundId, ship, accountId, channelId, legs, goal }: NewRoute): ActiveRoute {
    return this.sql.one(
      activeRouteRow,
      `REPLACE INTO flights (round_id, ship, account_id, channel_id, legs, goal, deeds_before)
       VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING *`,
      ...[roundId, ship, accountId, channelId, toJson(legs), goal && toJson(goal), this.#actionCount(roundId, ship)],
    );
  }

  saveActiveRoute({ id, triedLeg, tries, isDone }: ActiveRoute): void {
    const sql = "UPDATE flights SET tried_leg = ?, tries = ?, is_done = ? WHERE id = ?";
    this.sql.run(sql, triedLeg, tries, Number(isDone), id);
  }

  activeRoute(roundId: string, ship: string): ActiveRoute | undefined {
    return this.sql.first(activeRouteRow, "SELECT * FROM flights WHERE round_id = ? AND ship = ?", roundId, ship);
  }

  /** Oldest first. */
  activeRoutes(): ActiveRoute[] {
    return this.sql.all(activeRouteRow, "SELECT * FROM flights ORDER BY id");
  }

  hasActiveRouteIn(roundId: string): boolean {
    return this.sql.hasRow("SELECT id FROM flights WHERE round_id = ? LIMIT 1", roundId);
  }

  /** How often the ship has acted since the route was asked for, by the view of the chain. A rollback can make that less than 0. */
  actionsSince({ roundId, ship, actionsBefore }: ActiveRoute): number {
    return this.#actionCount(roundId, ship) - actionsBefore;
  }

  /** Where there are cockpits, only a creation has several ships in one transaction, so the first event tells. */
  #actionCount(roundId: string, ship: string): number {
    const sql = "SELECT count(*) AS count FROM chain_txs WHERE round_id = ? AND events ->> '$[0].ship' = ?";
    return this.sql.one(numberColumn, sql, roundId, ship);
  }

  /** False if it was gone already. */
  removeActiveRoute({ id }: ActiveRoute): boolean {
    return this.sql.run("DELETE FROM flights WHERE id = ?", id) > 0;
  }
}
