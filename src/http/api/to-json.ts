// The service's values, as the API writes them.

import type { GameEvent, Prize } from "../../game/board-types.js";
import type * as wire from "../../schemas/api.js";
import type { TxStatus } from "../../service/clients/registered-transactions.js";
import type { TxCost } from "../../service/re-exported-types.js";

export function prizeOf({ unit, amount }: Prize): { unit: string; amount: string } {
  return { unit, amount: String(amount) };
}

export function costOf(cost: TxCost): wire.Cost {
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

function eventOf(event: GameEvent): wire.ShipEvent {
  const after = { ship: event.ship, ...event.cell, fuel: event.fuel };
  switch (event.type) {
    case "create":
      return { type: event.type, ...after, potLovelace: String(event.potLovelace) };
    case "move":
      return { type: event.type, ...after, from: event.from, readyAt: event.readyAtMs };
    case "gather":
      return { type: event.type, ...after, amount: event.amount, prizes: event.prizes.map(prizeOf) };
    case "mine": {
      const won = { minedLovelace: String(event.minedLovelace), potLovelace: String(event.potLovelace) };
      return { type: event.type, ...after, ...won };
    }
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
