import type { Placement } from "../../game/field.js";
import { isRefusal } from "../../game/refusal.js";
import { scriptAddress } from "../address.js";
import { complete } from "../build/complete.js";
import type { BuildRefusal, BuiltTx, Funds, ScriptSource, TxPlan } from "../build/plan.js";
import type { Manifest } from "../manifest.js";
import { slotAt } from "../network.js";
import { type Parameters, withMinLovelace } from "../parameters.js";
import { afterTxs, effectOf } from "../transaction.js";
import type { Utxo } from "../utxo.js";
import { ada, sum, token, unitOf } from "../value.js";
import { encodePellet, encodePot, FUEL, REDEEMERS } from "../wire.js";
import type { Edition, RoundSetup } from "./edition.js";

/** Well inside a transaction's budget and size, also with a prize in each. */
export const PELLETS_PER_TX = 40;

const REFERENCED = ["pot", "ship", "pellet"] as const;

type Sources = Readonly<Record<(typeof REFERENCED)[number], ScriptSource & { readonly reference: Utxo }>>;

export interface Deployment {
  readonly manifest: Manifest;
  /** To be signed and submitted in this order, before the round's start. Each spends the change of the one before. */
  readonly txs: readonly BuiltTx[];
}

/** The pot is output 0, and the reference scripts follow it. */
function planOpening(parameters: Parameters, edition: Edition, setup: RoundSetup, upperSlot: number): TxPlan {
  const pot = {
    address: scriptAddress(setup.network, edition.pot.hash),
    value: sum(ada(setup.potLovelace), token(edition.markers.pot, 1)),
    datum: encodePot({ shipCount: 0, shipPolicy: edition.ship.hash }),
  };
  const address = scriptAddress(setup.network, edition.vault.hash);
  const references = REFERENCED.map((role) => ({ address, value: ada(0n), script: edition[role] }));
  return {
    ...edition.opening,
    inputs: [setup.seed],
    outputs: [pot, ...references].map((output) => withMinLovelace(parameters, output)),
    signers: [setup.moderator],
    upperSlot,
  };
}

function planPlacing(
  parameters: Parameters,
  edition: Edition,
  setup: RoundSetup,
  sources: Sources,
  pellets: readonly Placement[],
  funds: Funds,
): Omit<TxPlan, "upperSlot"> {
  const fuelSource = sources[edition.fuelPolicy];
  const fuelOf = ({ fuel }: Placement) => token(unitOf(fuelSource.script.hash, FUEL), fuel);
  const { mints, inputs } = edition.placing(pellets.length, sources.pellet, funds.utxos);
  const address = scriptAddress(setup.network, edition.pellet.hash);
  return {
    inputs,
    mints: [...mints, { value: sum(...pellets.map(fuelOf)), source: fuelSource, redeemer: REDEEMERS.mint }],
    outputs: pellets.map((pellet) =>
      withMinLovelace(parameters, {
        address,
        value: sum(
          token(edition.markers.pellet, 1),
          fuelOf(pellet),
          ...pellet.prizes.map(({ unit, amount }) => token(unit, amount)),
        ),
        datum: encodePellet({ cell: pellet.cell, shipPolicy: edition.ship.hash }),
      }),
    ),
    signers: [setup.moderator],
  };
}

function manifestOf(edition: Edition, setup: RoundSetup, sources: Sources): Manifest {
  const roleOf = (name: keyof Sources) => ({ hash: edition[name].hash, reference: sources[name].reference.ref });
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
      pot: roleOf("pot"),
      ship: roleOf("ship"),
      pellet: roleOf("pellet"),
      shipPolicy: roleOf("ship"),
      fuelPolicy: roleOf(edition.fuelPolicy),
    },
    origin: { seed: setup.seed.ref, moderator: setup.moderator },
  };
}

/** Builds every transaction that puts a round on the chain. Prize tokens come from the moderator's wallet. */
export function buildDeployment(
  parameters: Parameters,
  edition: Edition,
  setup: RoundSetup,
  wallet: Funds,
  tipSlot: number,
): Deployment | BuildRefusal {
  const { network } = setup;
  const upperSlot = Math.min(slotAt(network, setup.startMs), tipSlot + network.horizonSlots);
  const opening = complete(network, parameters, planOpening(parameters, edition, setup, upperSlot), wallet);
  if (isRefusal(opening)) return opening;

  let effect = effectOf(opening.cbor);
  const sourceOf = (role: keyof Sources) => {
    const reference = effect.outputs.find(({ scriptHash }) => scriptHash === edition[role].hash);
    if (!reference) throw new Error(`The opening transaction lacks the ${role} script.`);
    return { script: edition[role], reference };
  };
  const sources = { pot: sourceOf("pot"), ship: sourceOf("ship"), pellet: sourceOf("pellet") };

  const txs = [opening];
  let funds = wallet;
  for (let first = 0; first < setup.pellets.length; first += PELLETS_PER_TX) {
    funds = { ...funds, utxos: afterTxs(funds.utxos, [effect], ({ address }) => address === wallet.changeAddress) };
    const pellets = setup.pellets.slice(first, first + PELLETS_PER_TX);
    const plan = { ...planPlacing(parameters, edition, setup, sources, pellets, funds), upperSlot };
    const placing = complete(network, parameters, plan, funds);
    if (isRefusal(placing)) return placing;
    txs.push(placing);
    effect = effectOf(placing.cbor);
  }
  return { manifest: manifestOf(edition, setup, sources), txs };
}
