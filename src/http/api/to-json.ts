// The service's values, as the API writes them.

import type { Action, GameEvent } from "../../game/action.js";
import type { AutopilotLimits } from "../../game/autopilot.js";
import type { Prize } from "../../game/board.js";
import type { Transfer } from "../../game/transfer.js";
import type * as wire from "../../schemas/schemas.js";
import type { TxStatus } from "../../service/clients/registered-transactions.js";
import type { Cost } from "../../service/stored-types.js";

export function prizeOf({ unit, amount }: Prize): { unit: string; amount: string } {
  return { unit, amount: String(amount) };
}

export function costOf(cost: Cost): wire.Cost {
  return {
    feeLovelace: String(cost.feeLovelace),
    depositLovelace: String(cost.depositLovelace),
    entryFeeLovelace: String(cost.entryFeeLovelace),
    minedLovelace: String(cost.minedLovelace),
    potLovelace: String(cost.potLovelace),
    budgetLovelace: String(cost.budgetLovelace),
    sentLovelace: String(cost.sentLovelace),
  };
}

function mandateOf({ budgetLovelace, feeCapLovelace, expiresMs }: AutopilotLimits) {
  return { budgetLovelace: String(budgetLovelace), feeCapLovelace: String(feeCapLovelace), expiresAt: expiresMs };
}

function transferOf({ outputs, fromSlot, untilSlot, message }: Transfer): wire.ResolvedAction {
  const [start, end] = [fromSlot, untilSlot].map((slot) => (slot === undefined ? undefined : { slot }));
  return {
    type: "transfer",
    outputs: outputs.map(({ address, lovelace, tokens }) => ({
      address,
      lovelace: String(lovelace),
      assets: tokens.map(({ unit, amount }) => ({ unit, quantity: String(amount) })),
    })),
    validityInterval: (start ?? end) && { start, end },
    message,
  };
}

export function actionOf(deed: Action): wire.ResolvedAction {
  switch (deed.type) {
    case "create":
      return { type: deed.type, ...deed.cell, autopilot: deed.autopilot && mandateOf(deed.autopilot) };
    case "move":
      return { type: deed.type, ship: deed.ship, ...deed.cell };
    case "gather":
      return { type: deed.type, ship: deed.ship, amount: deed.amount };
    case "mine":
    case "quit":
      return { type: deed.type, ship: deed.ship };
    case "engage":
      return { type: "autopilot-on", ship: deed.ship, ...mandateOf(deed.autopilot) };
    case "disengage":
      return { type: "autopilot-off", ship: deed.ship };
    case "register":
      return { type: deed.type, ...deed.cell };
    case "unregister":
      return { type: deed.type, registrations: [...deed.registrations] };
    case "adventure":
      return { type: deed.type, step: deed.step };
    case "transfer":
      return transferOf(deed);
    case "deploy":
      return { type: "resume" };
    default:
      return { type: deed.type };
  }
}

function eventOf(event: GameEvent): wire.ShipEvent {
  const after = { ship: event.ship, ...event.cell, fuel: event.fuel };
  switch (event.type) {
    case "create":
      return { type: event.type, ...after, potLovelace: String(event.potLovelace) };
    case "move":
      return { type: event.type, ...after, from: event.from, readyAt: event.readyAtMs };
    case "gather":
      return { type: event.type, ...after, amount: event.amount, prizes: event.prizes.map(prizeOf) };
    case "mine":
      return {
        type: event.type,
        ...after,
        minedLovelace: String(event.minedLovelace),
        potLovelace: String(event.potLovelace),
      };
    case "quit":
      return { type: event.type, ...after };
  }
}

export function txStatusOf({ hash, state, failure, roundId, block, events }: TxStatus): wire.TxStatusAnswer {
  return {
    hash,
    state,
    failure: failure ?? null,
    round: roundId ?? null,
    block: block ?? null,
    events: events.map(eventOf),
  };
}
