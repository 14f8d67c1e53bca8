import type { LegalOf } from "../../game/judge-actions.js";
import { REDEEMERS } from "../datums-and-redeemers.js";
import { scriptBytes } from "../ledger/script.js";
import { lovelaceOf } from "../ledger/value.js";
import {
  type ActionPlan,
  type BuildContext,
  burnShip,
  deadlineSlotOf,
  type RaceTx,
  shipUtxo,
} from "./build-context.js";

function planQuit(context: BuildContext, { ship }: LegalOf<"quit">): ActionPlan {
  const utxo = shipUtxo(context, ship);
  return {
    payments: { depositLovelace: -lovelaceOf(utxo.value) },
    plan: {
      spends: [{ utxo, source: context.scripts.ship, redeemer: REDEEMERS.quit }],
      mints: burnShip(context, ship),
      outputs: [],
      upperSlot: deadlineSlotOf(context),
    },
  };
}

export const QUIT_TX: RaceTx<LegalOf<"quit">> = {
  plan: planQuit,
  typicalFeeLovelace: 240_000n,
  txPipeFeeLovelace: 310_000n,
  typicalPayments: (_legal, { shipDepositLovelace }) => ({ depositLovelace: -shipDepositLovelace }),
};

/** Once a round is closed its reference scripts are gone, so quitting carries the scripts and pays for their bytes. */
export function mostQuitFee(
  { manifest, scripts, cockpitScript, parameters }: BuildContext,
  hasCockpit: boolean,
): bigint {
  const feeLovelace = (manifest.edition === "txpipe" && QUIT_TX.txPipeFeeLovelace) || QUIT_TX.typicalFeeLovelace;
  const run = [scripts.ship.script, scripts.fuelPolicy.script, ...(hasCockpit && cockpitScript ? [cockpitScript] : [])];
  const bytes = [...new Map(run.map((script) => [script.hash, scriptBytes(script)])).values()].reduce((a, b) => a + b);
  return feeLovelace + BigInt(bytes * parameters.feePerByte);
}
