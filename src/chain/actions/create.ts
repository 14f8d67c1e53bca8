import { MAX_COORDINATE } from "../../game/cell.js";
import type { Legal } from "../../game/judge.js";
import { NETWORKS, slotStartMs } from "../network.js";
import { minLovelace } from "../parameters.js";
import { ada, sum, token } from "../value.js";
import { encodePot, encodeShip, REDEEMERS, shipName } from "../wire.js";
import { type ActionPlan, potUtxo, type Setting, upperSlotOf } from "./setting.js";

export function planCreate(setting: Setting, { cell, pot }: Extract<Legal, { type: "create" }>): ActionPlan {
  const { manifest, layout, scripts, parameters } = setting;
  const { entryFeeLovelace, startingFuel, tankFuel } = manifest.rules;
  const name = shipName(pot.shipCount);
  const upperSlot = upperSlotOf(setting);
  const readyAtMs = Math.max(slotStartMs(NETWORKS[manifest.network], upperSlot), manifest.startMs);
  const shipToken = token(layout.shipUnit(name), 1);
  const fuel = token(layout.fuelUnit, startingFuel);

  // Enough for the ship at its largest, so that the deposit never has to grow on the way.
  const depositLovelace = minLovelace(parameters, {
    address: layout.shipAddress,
    value: sum(shipToken, token(layout.fuelUnit, tankFuel)),
    datum: encodeShip({ name, cell: { x: MAX_COORDINATE, y: MAX_COORDINATE }, readyAtMs }),
  });

  const potInput = potUtxo(setting);
  return {
    payments: { depositLovelace, entryFeeLovelace },
    plan: {
      spends: [{ utxo: potInput, source: scripts.pot, redeemer: REDEEMERS.addShips }],
      mints: [
        {
          value: sum(shipToken, token(layout.pilotUnit(name), 1)),
          source: scripts.shipPolicy,
          redeemer: REDEEMERS.mint,
        },
        { value: fuel, source: scripts.fuelPolicy, redeemer: REDEEMERS.mint },
      ],
      outputs: [
        {
          address: layout.potAddress,
          value: sum(potInput.value, ada(entryFeeLovelace)),
          datum: encodePot({ shipCount: pot.shipCount + 1, shipPolicy: manifest.scripts.shipPolicy.hash }),
        },
        {
          address: layout.shipAddress,
          value: sum(ada(depositLovelace), shipToken, fuel),
          datum: encodeShip({ name, cell, readyAtMs }),
        },
      ],
      upperSlot,
      handyUnit: layout.pilotUnit(name),
    },
  };
}
