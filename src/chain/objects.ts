import type { Board, Pellet, Pot, Ship } from "../game/board.js";
import { layoutOf, type Manifest } from "./manifest.js";
import type { Utxo } from "./utxo.js";
import { amountOf, lovelaceOf, policyOf, tokensOf } from "./value.js";
import { decodePellet, decodePot, decodeShip } from "./wire.js";

/** An output that is part of the game, with what it means. */
export type GameObject = { readonly utxo: Utxo } & (
  | { readonly kind: "pot"; readonly pot: Pot }
  | { readonly kind: "ship"; readonly ship: Ship }
  | { readonly kind: "pellet"; readonly pellet: Pellet }
);

/** Picks a round's objects out of outputs. Anyone can pay to a script address, so only the right token counts. */
export function readObjects(manifest: Manifest, utxos: readonly Utxo[]): GameObject[] {
  const layout = layoutOf(manifest);
  const { markers, scripts } = manifest;
  const ownPolicies = [policyOf(markers.pellet), scripts.fuelPolicy.hash];

  return utxos.flatMap((utxo): GameObject[] => {
    const { address, value, datum } = utxo;
    const fuel = Number(amountOf(value, layout.fuelUnit));
    if (address === layout.potAddress && value.has(markers.pot)) {
      const pot = decodePot(datum);
      if (pot?.shipPolicy !== scripts.shipPolicy.hash) return [];
      return [{ kind: "pot", utxo, pot: { lovelace: lovelaceOf(value), shipCount: pot.shipCount } }];
    }
    if (address === layout.shipAddress) {
      const ship = decodeShip(datum);
      return ship && value.has(layout.shipUnit(ship.name)) ? [{ kind: "ship", utxo, ship: { ...ship, fuel } }] : [];
    }
    // Some of TxPipe's deployments leave the marker off. Fuel cannot be forged, so it marks a pellet as well.
    if (address === layout.pelletAddress && (value.has(markers.pellet) || fuel > 0)) {
      const pellet = decodePellet(datum);
      if (pellet?.shipPolicy !== scripts.shipPolicy.hash) return [];
      const prizes = [...tokensOf(value)]
        .filter(([unit]) => !ownPolicies.includes(policyOf(unit)))
        .map(([unit, amount]) => ({ unit, amount }));
      return [{ kind: "pellet", utxo, pellet: { id: utxo.ref, cell: pellet.cell, fuel, prizes } }];
    }
    return [];
  });
}

export function boardOf(objects: readonly GameObject[]): Board {
  return {
    pot: objects.find((object) => object.kind === "pot")?.pot,
    ships: objects.filter((object) => object.kind === "ship").map(({ ship }) => ship),
    pellets: objects.filter((object) => object.kind === "pellet").map(({ pellet }) => pellet),
  };
}
