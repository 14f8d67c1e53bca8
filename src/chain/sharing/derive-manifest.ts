// A manifest of our edition can be derived from a few values. If the result matches, the round uses our validators.
import type { Blueprint } from "../blueprint.js";
import { manifestOf } from "../deploy/deployment-plans.js";
import { ownEdition } from "../deploy/parameterise-own-validators.js";
import type { RoundSetup } from "../deploy/validator-edition-types.js";
import { networkNamed } from "../ledger/networks-and-slots.js";
import { splitRef } from "../ledger/utxo.js";
import type { Manifest } from "../manifest.js";

export interface ManifestInputs
  extends Pick<RoundSetup, "name" | "rules" | "startMs" | "endMs" | "tournament" | "moderator">,
    Pick<Manifest, "network"> {
  /** The output that the founding transaction spent. */
  readonly seed: string;
  readonly foundingHash: string;
}

/** Nothing for a manifest that does not claim our edition. */
export function manifestInputsOf(manifest: Manifest): ManifestInputs | undefined {
  const { edition, name, network, rules, startMs, endMs, tournament, origin, scripts } = manifest;
  if (edition !== "asteria-bot" || !origin || endMs === null) return undefined;
  return {
    name,
    network,
    rules,
    startMs,
    endMs,
    tournament: tournament && { depositLovelace: tournament.depositLovelace },
    moderator: origin.moderator,
    seed: origin.seed,
    foundingHash: splitRef(scripts.pot.reference).txHash,
  };
}

/** The manifest that this bot would have written for the round. */
export function deriveManifest(blueprint: Blueprint, inputs: ManifestInputs): Manifest {
  const setup = { ...inputs, network: networkNamed(inputs.network), seed: { ref: inputs.seed } };
  return manifestOf(ownEdition(blueprint, setup), setup, inputs.foundingHash);
}
