import type { Pot } from "../../game/board-types.js";
import { type Cell, MAX_COORDINATE } from "../../game/cell.js";
import type { TxPlan } from "../build/tx-plan.js";
import { encodePot, encodeShip, REDEEMERS, shipName } from "../datums-and-redeemers.js";
import { networkNamed, slotStartMs } from "../ledger/networks-and-slots.js";
import { minLovelace } from "../ledger/protocol-parameters.js";
import type { Output } from "../ledger/utxo.js";
import { coin, sum, token } from "../ledger/value.js";
import { type BuildContext, potUtxo } from "./build-context.js";

export interface NewShip {
  readonly output: Output;
  readonly shipUnit: string;
  readonly pilotUnit: string;
}

/** Pays the entry fees into the pot, and mints a ship for each cell. The caller decides where the pilot tokens go. */
export function planNewShips(
  context: BuildContext,
  pot: Pot,
  cells: readonly Cell[],
  upperSlot: number,
): { plan: TxPlan & Required<Pick<TxPlan, "spends">>; ships: NewShip[] } {
  const { manifest, layout, scripts, parameters } = context;
  const { entryFeeLovelace, startingFuel, tankFuel } = manifest.rules;
  const readyAtMs = Math.max(slotStartMs(networkNamed(manifest.network), upperSlot), manifest.startMs);

  const ships = cells.map((cell, index): NewShip => {
    const name = shipName(pot.shipCount + index);
    const shipAt = (at: Cell, fuel: number, lovelace: bigint): Output => ({
      address: layout.shipAddress,
      value: sum(coin(lovelace), token(layout.shipUnit(name), 1), token(layout.fuelUnit, fuel)),
      datum: encodeShip({ name, cell: at, readyAtMs }),
    });
    // Enough for the ship at its largest, so that the deposit never has to grow on the way.
    const depositLovelace = minLovelace(parameters, shipAt({ x: MAX_COORDINATE, y: MAX_COORDINATE }, tankFuel, 0n));
    const output = shipAt(cell, startingFuel, depositLovelace);
    return { output, shipUnit: layout.shipUnit(name), pilotUnit: layout.pilotUnit(name) };
  });

  const potInput = potUtxo(context);
  const tokens = ships.flatMap(({ shipUnit, pilotUnit }) => [token(shipUnit, 1), token(pilotUnit, 1)]);
  const fuel = token(layout.fuelUnit, startingFuel * cells.length);
  const raised = {
    address: layout.potAddress,
    value: sum(potInput.value, coin(entryFeeLovelace * BigInt(cells.length))),
    datum: encodePot({ shipCount: pot.shipCount + cells.length, shipPolicy: manifest.scripts.shipPolicy.hash }),
  };
  return {
    ships,
    plan: {
      spends: [{ utxo: potInput, source: scripts.pot, redeemer: REDEEMERS.addShips }],
      mints: [
        { value: sum(...tokens), source: scripts.shipPolicy, redeemer: REDEEMERS.mint },
        { value: fuel, source: scripts.fuelPolicy, redeemer: REDEEMERS.mint },
      ],
      outputs: [raised, ...ships.map(({ output }) => output)],
      upperSlot,
    },
  };
}
