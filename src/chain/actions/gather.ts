import type { LegalOf } from "../../game/judge.js";
import { unpadded } from "../ledger/data.js";
import { withMinLovelace } from "../ledger/parameters.js";
import { lovelaceOf, negate, sum, token } from "../ledger/value.js";
import { REDEEMERS } from "../wire.js";
import type { RaceTx } from "./race-tx.js";
import { type ActionPlan, lowerSlotOf, type Setting, shipUtxo, upperSlotOf, utxoOf } from "./setting.js";

function planGather(setting: Setting, { ship, pellet, amount }: LegalOf<"gather">): ActionPlan {
  const { layout, scripts, parameters } = setting;
  const shipInput = shipUtxo(setting, ship);
  const pelletInput = utxoOf(setting, ({ utxo }) => utxo.ref === pellet.id);
  const fuel = token(layout.fuelUnit, amount);
  // No output names the prizes, so they reach the wallet with its change.
  const taken = sum(fuel, ...pellet.prizes.map((prize) => token(prize.unit, prize.amount)));
  const refuelled = withMinLovelace(parameters, {
    address: layout.shipAddress,
    value: sum(shipInput.value, fuel),
    datum: unpadded(shipInput.datum),
  });
  return {
    payments: { depositLovelace: lovelaceOf(refuelled.value) - lovelaceOf(shipInput.value) },
    plan: {
      spends: [
        { utxo: shipInput, source: scripts.ship, redeemer: REDEEMERS.gather(amount) },
        { utxo: pelletInput, source: scripts.pellet, redeemer: REDEEMERS.provide(amount) },
      ],
      outputs: [
        refuelled,
        {
          address: layout.pelletAddress,
          value: sum(pelletInput.value, negate(taken)),
          datum: unpadded(pelletInput.datum),
        },
      ],
      lowerSlot: lowerSlotOf(setting, ship),
      upperSlot: upperSlotOf(setting),
    },
  };
}

export const GATHER_TX: RaceTx<LegalOf<"gather">> = {
  plan: planGather,
  typicalFeeLovelace: 340_000n,
  txPipeFeeLovelace: 380_000n,
};
