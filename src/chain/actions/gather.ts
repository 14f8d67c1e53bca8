import type { LegalOf } from "../../game/judge-actions.js";
import { REDEEMERS } from "../datums-and-redeemers.js";
import { unpadded } from "../ledger/plutus-data.js";
import { withMinLovelace } from "../ledger/protocol-parameters.js";
import { lovelaceOf, negate, sum, token } from "../ledger/value.js";
import {
  type ActionPlan,
  type BuildContext,
  lowerSlotOf,
  type RaceTx,
  shipUtxo,
  upperSlotOf,
  utxoAt,
} from "./build-context.js";

function planGather(context: BuildContext, { ship, pellet, amount }: LegalOf<"gather">): ActionPlan {
  const { layout, scripts, parameters } = context;
  const shipInput = shipUtxo(context, ship);
  const pelletInput = utxoAt(context, pellet.id);
  const fuel = token(layout.fuelUnit, amount);
  // No output names the prizes, so they reach the wallet with its change.
  const taken = sum(fuel, ...pellet.prizes.map((prize) => token(prize.unit, prize.amount)));
  const refuelled = withMinLovelace(parameters, {
    address: layout.shipAddress,
    value: sum(shipInput.value, fuel),
    datum: unpadded(shipInput.datum),
  });
  const drained = { address: layout.pelletAddress, value: sum(pelletInput.value, negate(taken)) };
  return {
    payments: { depositLovelace: lovelaceOf(refuelled.value) - lovelaceOf(shipInput.value) },
    plan: {
      spends: [
        { utxo: shipInput, source: scripts.ship, redeemer: REDEEMERS.gather(amount) },
        { utxo: pelletInput, source: scripts.pellet, redeemer: REDEEMERS.provide(amount) },
      ],
      outputs: [refuelled, { ...drained, datum: unpadded(pelletInput.datum) }],
      lowerSlot: lowerSlotOf(context, ship),
      upperSlot: upperSlotOf(context),
    },
  };
}

export const GATHER_TX: RaceTx<LegalOf<"gather">> = {
  plan: planGather,
  typicalFeeLovelace: 340_000n,
  txPipeFeeLovelace: 380_000n,
};
