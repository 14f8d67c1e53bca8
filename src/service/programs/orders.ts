// What a program can ask for, and the action that it comes to.

import type { Funds } from "../../chain/build/plan.js";
import { parseKeyAddress } from "../../chain/ledger/address.js";
import type { RaceAction } from "../../game/action.js";
import type { AdventureAction } from "../../game/adventure.js";
import { cockpitOf } from "../../game/autopilot.js";
import type { Ship } from "../../game/board.js";
import type { Cell } from "../../game/cell.js";
import { mostToGather } from "../../game/navigation.js";
import type { Random } from "../../game/random.js";
import { isRefusal } from "../../game/refusal.js";
import type { RoundOptions } from "../../game/round-options.js";
import type { Account } from "../../store/accounts.js";
import type { AutopilotAccess, AutopilotOptions } from "../autopilot/autopilot-access.js";
import type { Refusal } from "../core/refusal.js";
import type { Round, Rounds } from "../core/rounds.js";
import type { Players } from "../people/players.js";
import type { Registrants } from "../people/registrants.js";
import type { RoutePlanner } from "../route-planner.js";
import type { TransferOptions } from "../transfers.js";

/** An action in a round. What it leaves out is chosen as in the chat. */
export type RoundOrder =
  | { readonly type: "create"; readonly cell?: Cell | undefined; readonly autopilot?: AutopilotOptions | undefined }
  | { readonly type: "register"; readonly cell?: Cell | undefined }
  | { readonly type: "unregister" }
  | ({ readonly ship?: string | undefined } & (
      | { readonly type: "move"; readonly cell: Cell }
      | { readonly type: "gather"; readonly amount?: number | undefined }
      | { readonly type: "mine" | "quit" | "disengage" }
      | { readonly type: "engage"; readonly autopilot: AutopilotOptions }
    ));

/** All that one signature does, and so all that a draft can hold. */
export type PlayerOrder =
  | RoundOrder
  | ({ readonly type: "transfer" } & TransferOptions)
  | { readonly type: "adventure"; readonly step: AdventureAction["step"] };

/** Each may take several transactions, which are built one at a time. `deploy` takes up what `open` began. */
export type ModeratorOrder =
  { readonly type: "open"; readonly wish: RoundOptions } | { readonly type: "deploy" | "admit" | "close" };

interface Parts {
  readonly rounds: Rounds;
  readonly players: Players;
  readonly registrants: Registrants;
  readonly routePlanner: RoutePlanner;
  readonly cockpits: AutopilotAccess;
  readonly random: Random;
}

export class Orders {
  constructor(private readonly parts: Parts) {}

  /** With `funds`, the ship is looked for in that wallet first. */
  actionOf(account: Account, round: Round, order: RoundOrder, funds?: Funds): RaceAction | Refusal {
    const { rounds, registrants, routePlanner, cockpits, random } = this.parts;
    const board = rounds.board(round);
    if (order.type === "unregister")
      return { type: "unregister", registrations: registrants.toTakeBack(account, board) };
    if (order.type === "create" || order.type === "register") {
      const cell = order.cell ?? routePlanner.pickStart(round, random);
      if (order.type === "register" || !order.autopilot) return { type: order.type, cell };
      return { type: "create", cell, autopilot: cockpits.mandate(round, order.autopilot) };
    }
    const cockpit = order.type === "disengage" ? (order.ship ?? cockpits.of(account, round)[0]?.ship) : undefined;
    if (cockpit !== undefined) return { type: "disengage", ship: cockpit };

    const found = this.#shipOf(account, round, order.ship, funds);
    if (isRefusal(found)) return found;
    const ship = found.name;
    switch (order.type) {
      case "move":
        return { type: "move", ship, cell: order.cell };
      case "gather":
        return { type: "gather", ship, amount: order.amount ?? mostToGather(round.terms.rules, board, found) };
      case "engage":
        return { type: "engage", ship, autopilot: cockpits.mandate(round, order.autopilot) };
      default:
        return { type: order.type, ship };
    }
  }

  /** Any ship may be named: it takes the pilot token to sign for it. */
  #shipOf(account: Account, round: Round, name: string | undefined, funds: Funds | undefined): Ship | Refusal {
    const { rounds, players } = this.parts;
    const board = rounds.board(round);
    if (name !== undefined)
      return board.ships.find((ship) => ship.name === name) ?? { refused: "no-such-ship", ship: name };
    const listed = players.shipOf(account, round, undefined);
    if (!funds) return listed;
    const units = new Set(funds.utxos.flatMap(({ value }) => [...value.keys()]));
    const key = parseKeyAddress(funds.changeAddress)?.paymentKey;
    const isHeld = (ship: Ship): boolean =>
      units.has(round.layout.pilotUnit(ship.name)) ||
      (key !== undefined && cockpitOf(board, ship.name)?.owner.key === key);
    return [...players.shipsOf(account, round), ...board.ships].find(isHeld) ?? listed;
  }
}
