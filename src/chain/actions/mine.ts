import type { LegalOf } from "../../game/judge.js";
import { unpadded } from "../ledger/data.js";
import { withMinLovelace } from "../ledger/parameters.js";
import { ada, lovelaceOf, sum } from "../ledger/value.js";
import { REDEEMERS } from "../wire.js";
import type { RaceTx } from "./race-tx.js";
import { type ActionPlan, burnShip, lowerSlotOf, potUtxo, type Setting, shipUtxo, upperSlotOf } from "./setting.js";

function planMine(setting: Setting, { ship, pot, shareLovelace }: LegalOf<"mine">): ActionPlan {
  const { layout, scripts, parameters } = setting;
  const shipInput = shipUtxo(setting, ship);
  const potInput = potUtxo(setting);
  // A nearly empty pot gives less than the share, since it must keep the ledger's least ADA.
  const mined = withMinLovelace(parameters, {
    address: layout.potAddress,
    value: sum(potInput.value, ada(-shareLovelace)),
    datum: unpadded(potInput.datum),
  });
  return {
    payments: { depositLovelace: -lovelaceOf(shipInput.value), minedLovelace: pot.lovelace - lovelaceOf(mined.value) },
    plan: {
      spends: [
        { utxo: shipInput, source: scripts.ship, redeemer: REDEEMERS.mine },
        { utxo: potInput, source: scripts.pot, redeemer: REDEEMERS.minePot },
      ],
      mints: burnShip(setting, ship),
      outputs: [mined],
      lowerSlot: lowerSlotOf(setting, ship),
      upperSlot: upperSlotOf(setting),
    },
  };
}

export const MINE_TX: RaceTx<LegalOf<"mine">> = {
  plan: planMine,
  typicalFeeLovelace: 330_000n,
  txPipeFeeLovelace: 420_000n,
  typicalPayments: ({ shareLovelace }, { shipDepositLovelace }) => ({
    minedLovelace: shareLovelace,
    depositLovelace: -shipDepositLovelace,
  }),
};
