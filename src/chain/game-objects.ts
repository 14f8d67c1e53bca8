import type { Board, Cockpit, Pellet, Pot, Registration, Ship } from "../game/board-types.js";
import { readCockpit } from "./cockpit-script-and-datum.js";
import { decodePellet, decodePot, decodeRegistration, decodeShip, isUnopenedPot } from "./datums-and-redeemers.js";
import { networkNamed } from "./ledger/networks-and-slots.js";
import type { TxEffect } from "./ledger/tx-hash-and-effects.js";
import type { Utxo } from "./ledger/utxo.js";
import { amountOf, lovelaceOf, policyOf, tokensOf } from "./ledger/value.js";
import { type Layout, layoutOf, type Manifest, rolesOf } from "./manifest.js";

/** An output that is part of the game, with what it means. */
export type GameObject = { readonly utxo: Utxo } & (
  | { readonly kind: "pot"; readonly pot: Pot }
  | { readonly kind: "ship"; readonly ship: Ship }
  | { readonly kind: "pellet"; readonly pellet: Pellet }
  | { readonly kind: "registration"; readonly registration: Registration }
  | { readonly kind: "cockpit"; readonly cockpit: Cockpit }
  /** The pot of a round that is still being deployed, and an output that carries one of the round's scripts. */
  | { readonly kind: "unopened" | "reference" }
);

/** Picks a round's objects out of outputs. Anyone can pay to a script address, so only the right token counts. */
export function readObjects(
  manifest: Manifest,
  utxos: readonly Utxo[],
  layout: Layout = layoutOf(manifest),
): GameObject[] {
  const { markers, scripts } = manifest;
  const ownPolicies = [policyOf(markers.pellet), scripts.fuelPolicy.hash];
  const references = new Set(rolesOf(manifest).map(({ reference }) => reference));

  return utxos.flatMap((utxo): GameObject[] => {
    const { address, value, datum } = utxo;
    const fuel = Number(amountOf(value, layout.fuelUnit));
    if (address === layout.potAddress && value.has(markers.pot)) {
      if (isUnopenedPot(datum, scripts.shipPolicy.hash)) return [{ kind: "unopened", utxo }];
      const pot = decodePot(datum);
      if (pot?.shipPolicy !== scripts.shipPolicy.hash) return [];
      return [{ kind: "pot", utxo, pot: { lovelace: lovelaceOf(value), shipCount: pot.shipCount } }];
    }
    if (address === layout.shipAddress) {
      const ship = decodeShip(datum);
      if (!ship || !value.has(layout.shipUnit(ship.name))) return [];
      // The fields are listed one by one. V8 gives each spread copy its own shape, which slows every loop over the
      // ships.
      return [{ kind: "ship", utxo, ship: { name: ship.name, cell: ship.cell, fuel, readyAtMs: ship.readyAtMs } }];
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
    if (address === layout.registrationAddress) {
      const { payout, cell } = decodeRegistration(networkNamed(manifest.network), datum, scripts.pot.hash);
      const isPlain = value.size === 1 && !utxo.scriptHash;
      const registration = { id: utxo.ref, paidLovelace: lovelaceOf(value), payout, cell: isPlain ? cell : undefined };
      return [{ kind: "registration", utxo, registration }];
    }
    if (address === layout.cockpitAddress) {
      const cockpit = readCockpit(networkNamed(manifest.network), layout, utxo);
      return cockpit ? [{ kind: "cockpit", utxo, cockpit }] : [];
    }
    return references.has(utxo.ref) ? [{ kind: "reference", utxo }] : [];
  });
}

/**
 * A round's objects after applying these transactions, in order, to the local view. A transaction is skipped if an
 * object that it `needs` is missing, for example after a rollback or a rival's transaction. `read` is the round's
 * `readObjects`.
 */
export function afterGameTxs(
  objects: readonly GameObject[],
  txs: readonly (Pick<TxEffect, "spent" | "outputs"> & { readonly needs?: readonly string[] })[],
  read: (utxos: readonly Utxo[]) => GameObject[],
): GameObject[] {
  const needed = new Set(txs.flatMap(({ needs = [] }) => needs));
  const there = new Set(objects.map(({ utxo }) => utxo.ref).filter((ref) => needed.has(ref)));
  const gone = new Set<string>();
  const made: Utxo[] = [];
  for (const { needs = [], spent, outputs } of txs) {
    if (!needs.every((ref) => there.has(ref) && !gone.has(ref))) continue;
    for (const ref of spent) gone.add(ref);
    for (const { ref } of outputs) there.add(ref);
    made.push(...outputs);
  }
  return objects.filter(({ utxo }) => !gone.has(utxo.ref)).concat(read(made.filter(({ ref }) => !gone.has(ref))));
}

export function boardOf(objects: readonly GameObject[]): Board {
  return {
    pot: objects.find((object) => object.kind === "pot")?.pot,
    ships: objects.filter((object) => object.kind === "ship").map(({ ship }) => ship),
    pellets: objects.filter((object) => object.kind === "pellet").map(({ pellet }) => pellet),
    registrations: objects.filter((object) => object.kind === "registration").map(({ registration }) => registration),
    cockpits: objects.filter((object) => object.kind === "cockpit").map(({ cockpit }) => cockpit),
  };
}
