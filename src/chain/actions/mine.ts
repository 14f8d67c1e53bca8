import type { LegalOf } from "../../game/judge-actions.js";
import { REDEEMERS } from "../datums-and-redeemers.js";
import { unpadded } from "../ledger/plutus-data.js";
import { withMinLovelace } from "../ledger/protocol-parameters.js";
import { coin, lovelaceOf, sum } from "../ledger/value.js";
import {
  type ActionPlan,
  type BuildContext,
  burnShip,
  lowerSlotOf,
  potUtxo,
  type RaceTx,
  shipUtxo,
  upperSlotOf,
} from "./build-context.js";

function planMine(context: BuildContext, { ship, pot, shareLovelace }: LegalOf<"mine">): ActionPlan {
  const { layout, scripts, parameters } = context;
  const shipInput = shipUtxo(context, ship);
  const potInput = potUtxo(context);
  // A nearly empty pot gives less than the share, since it must keep the ledger's least ADA.
  const mined = withMinLovelace(parameters, {
    address: layout.potAddress,
    value: sum(potInput.value, coin(-shareLovelace)),
    datum: unpadded(potInput.datum),
  });
  return {
    payments: { depositLovelace: -lovelaceOf(shipInput.value), minedLovelace: pot.lovelace - lovelaceOf(mined.value) },
    plan: {
      spends: [
        { utxo: shipInput, source: scripts.ship, redeemer: REDEEMERS.mine },
        { utxo: potInput, source: scripts.pot, redeemer: REDEEMERS.minePot },
      ],
      mints: burnShip(context, ship),
      outputs: [mined],
      lowerSlot: lowerSlotOf(context, ship),
      upperSlot: upperSlotOf(context),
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
