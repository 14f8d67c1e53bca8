// A deployment's transactions. The first founds the round, with an unopened pot and the reference scripts. The others
// place the pellets, and the last of them opens the pot and puts the prize in.

import type { Placement } from "../../game/board-types.js";
import { type ActionPlan, type BuildContext, deadlineSlotOf } from "../actions/build-context.js";
import type { Funds } from "../build/tx-plan.js";
import { encodePellet, encodePot, encodeUnopenedPot, REDEEMERS } from "../datums-and-redeemers.js";
import type { GameObject } from "../game-objects.js";
import { scriptAddress } from "../ledger/address.js";
import { networkNamed, slotAt } from "../ledger/networks-and-slots.js";
import { type Parameters, withMinLovelace } from "../ledger/protocol-parameters.js";
import type { Script } from "../ledger/script.js";
import { type Output, refOf } from "../ledger/utxo.js";
import { coin, lovelaceOf, sum, token, totalValue } from "../ledger/value.js";
import type { Manifest } from "../manifest.js";
import type { Edition, RoundIdentity, RoundSetup } from "./validator-edition-types.js";

/** Well inside a transaction's budget and size, also with a prize in each. */
export const PELLETS_PER_TX = 40;

function referenced({ pot, ship, pellet, registration }: Edition): Script[] {
  return [pot, ship, pellet, ...(registration ? [registration] : [])];
}

/** The pot is output 0, and the reference scripts follow it. TxPipe's pot is open, and full, from the first. */
export function planFounding(
  parameters: Parameters,
  edition: Edition,
  setup: RoundSetup,
  upperSlot: number,
): ActionPlan {
  const isOurs = edition.name === "asteria-bot";
  const potLovelace = isOurs ? 0n : setup.potLovelace;
  const pot = {
    address: scriptAddress(setup.network, edition.pot.hash),
    value: sum(coin(potLovelace), token(edition.markers.pot, 1)),
    datum: isOurs ? encodeUnopenedPot(edition.ship.hash) : encodePot({ shipCount: 0, shipPolicy: edition.ship.hash }),
  };
  const address = scriptAddress(setup.network, edition.vault.hash);
  const references = referenced(edition).map((script) => ({ address, value: coin(0n), script }));
  const outputs = [pot, ...references].map((output) => withMinLovelace(parameters, output));
  return {
    payments: { potLovelace, depositLovelace: lovelaceOf(totalValue(outputs)) - potLovelace },
    plan: { ...edition.founding, inputs: [setup.seed], outputs, signers: [setup.moderator], upperSlot },
  };
}

export function manifestOf(edition: Edition, setup: RoundIdentity, foundingHash: string): Manifest {
  const roleOf = (script: Script) => ({
    hash: script.hash,
    reference: refOf(foundingHash, 1 + referenced(edition).indexOf(script)),
  });
  const { registration } = edition;
  return {
    format: 1,
    edition: edition.name,
    name: setup.name,
    network: setup.network.name,
    rules: setup.rules,
    startMs: setup.startMs,
    endMs: setup.endMs,
    markers: edition.markers,
    scripts: {
      pot: roleOf(edition.pot),
      ship: roleOf(edition.ship),
      pellet: roleOf(edition.pellet),
      shipPolicy: roleOf(edition.ship),
      fuelPolicy: roleOf(edition[edition.fuelPolicy]),
    },
    tournament: registration && setup.tournament && { ...roleOf(registration), ...setup.tournament },
    origin: { seed: setup.seed.ref, moderator: setup.moderator, vault: edition.vault.code },
  };
}

export function pelletOutput(
  parameters: Parameters,
  round: Readonly<Record<"address" | "markerUnit" | "fuelUnit" | "shipPolicy", string>>,
  { cell, fuel, prizes }: Placement,
): Output {
  const prizeTokens = prizes.map(({ unit, amount }) => token(unit, amount));
  return withMinLovelace(parameters, {
    address: round.address,
    value: sum(token(round.markerUnit, 1), token(round.fuelUnit, fuel), ...prizeTokens),
    datum: encodePellet({ cell, shipPolicy: round.shipPolicy }),
  });
}

const keyOf = ({ cell, fuel, prizes }: Placement): string =>
  [cell.x, cell.y, fuel, ...prizes.map(({ unit, amount }) => `${unit} ${amount}`).sort()].join(" ");

/** The wanted pellets that are not on the chain yet. No count is stored, so a deployment can safely be resumed. */
export function unplaced(wanted: readonly Placement[], objects: readonly GameObject[]): Placement[] {
  const there = new Map<string, number>();
  for (const object of objects) {
    if (object.kind === "pellet") there.set(keyOf(object.pellet), (there.get(keyOf(object.pellet)) ?? 0) + 1);
  }
  return wanted.filter((pellet) => {
    const count = there.get(keyOf(pellet)) ?? 0;
    there.set(keyOf(pellet), count - 1);
    return count <= 0;
  });
}

/** Places up to `most` of the pellets that are left, and opens the round if that is all of them. */
export function planPlacing(
  context: BuildContext,
  left: readonly Placement[],
  most: number,
  potLovelace: bigint,
  funds: Funds,
): ActionPlan {
  const { manifest, layout, scripts, objects, parameters } = context;
  const { markers } = manifest;
  const shipPolicy = manifest.scripts.shipPolicy.hash;
  const batch = left.slice(0, most);
  const round = { address: layout.pelletAddress, markerUnit: markers.pellet, fuelUnit: layout.fuelUnit, shipPolicy };
  const pellets = batch.map((pellet) => pelletOutput(parameters, round, pellet));
  const fuel = {
    value: sum(...batch.map((one) => token(layout.fuelUnit, one.fuel))),
    source: scripts.fuelPolicy,
    redeemer: REDEEMERS.mint,
  };
  const marks = { value: token(markers.pellet, batch.length), source: scripts.pellet, redeemer: REDEEMERS.mint };
  const depositLovelace = lovelaceOf(totalValue(pellets));
  const shared = {
    outputs: pellets,
    signers: manifest.origin ? [manifest.origin.moderator] : [],
    upperSlot: Math.min(deadlineSlotOf(context), slotAt(networkNamed(manifest.network), manifest.startMs)),
  };

  const unopened = objects.find(({ kind }) => kind === "unopened")?.utxo;
  // TxPipe's markers are the admin's own tokens, and spending one is the right to mint fuel.
  if (!unopened) {
    const inputs = funds.utxos.filter(({ value }) => value.has(markers.pellet));
    return { payments: { depositLovelace }, plan: { ...shared, inputs, mints: [fuel] } };
  }

  const mints = batch.length > 0 ? [marks, fuel] : [];
  if (batch.length < left.length)
    return { payments: { depositLovelace }, plan: { ...shared, mints, references: [unopened] } };
  const pot = {
    address: layout.potAddress,
    value: sum(coin(potLovelace), token(markers.pot, 1)),
    datum: encodePot({ shipCount: 0, shipPolicy }),
  };
  return {
    payments: { potLovelace, depositLovelace: depositLovelace - lovelaceOf(unopened.value) },
    plan: {
      ...shared,
      mints,
      spends: [{ utxo: unopened, source: scripts.pot, redeemer: REDEEMERS.open }],
      outputs: [pot, ...pellets],
    },
  };
}
