import type { LegalOf } from "../../game/judge-actions.js";
import { encodeShip, REDEEMERS } from "../datums-and-redeemers.js";
import { networkNamed, slotStartMs } from "../ledger/networks-and-slots.js";
import { withMinLovelace } from "../ledger/protocol-parameters.js";
import { lovelaceOf, sum, token } from "../ledger/value.js";
import {
  type ActionPlan,
  type BuildContext,
  lowerSlotOf,
  type RaceTx,
  shipUtxo,
  upperSlotOf,
} from "./build-context.js";

function planMove(context: BuildContext, move: LegalOf<"move">): ActionPlan {
  const { manifest, layout, scripts, parameters } = context;
  const { ship, cell } = move;
  const utxo = shipUtxo(context, ship);
  const upperSlot = upperSlotOf(context, move.landsAtMs);
  const burnt = token(layout.fuelUnit, -move.burntFuel);
  // A ship that another client made may hold no more ADA than its old, shorter datum needed.
  const moved = withMinLovelace(parameters, {
    address: layout.shipAddress,
    value: sum(utxo.value, burnt),
    datum: encodeShip({ name: ship.name, cell, readyAtMs: slotStartMs(networkNamed(manifest.network), upperSlot) }),
  });
  return {
    payments: { depositLovelace: lovelaceOf(moved.value) - lovelaceOf(utxo.value) },
    plan: {
      spends: [{ utxo, source: scripts.ship, redeemer: REDEEMERS.move(cell.x - ship.cell.x, cell.y - ship.cell.y) }],
      mints: [{ value: burnt, source: scripts.fuelPolicy, redeemer: REDEEMERS.burn }],
      outputs: [moved],
      lowerSlot: lowerSlotOf(context, ship),
      upperSlot,
    },
  };
}

export const MOVE_TX: RaceTx<LegalOf<"move">> = {
  plan: planMove,
  typicalFeeLovelace: 260_000n,
  txPipeFeeLovelace: 320_000n,
};
