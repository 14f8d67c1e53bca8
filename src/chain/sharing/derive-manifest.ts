// A manifest of our edition can be derived from a few values. If the result matches, the round uses our validators.
import type { Blueprint } from "../deploy/blueprint.js";
import type { RoundSetup } from "../deploy/edition.js";
import { ownEdition } from "../deploy/own-edition.js";
import type { Script } from "../ledger/script.js";
import { refOf, splitRef } from "../ledger/utxo.js";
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
  const { name, network, rules, startMs, endMs, tournament, moderator, seed, foundingHash } = inputs;
  const { pot, ship, pellet, registration, vault, markers } = ownEdition(blueprint, { ...inputs, seed: { ref: seed } });
  // The order of the founding transaction's outputs, after the pot.
  const at = (index: number, { hash }: Script) => ({ hash, reference: refOf(foundingHash, index) });
  return {
    format: 1,
    edition: "asteria-bot",
    name,
    network,
    rules,
    startMs,
    endMs,
    markers,
    scripts: {
      pot: at(1, pot),
      ship: at(2, ship),
      pellet: at(3, pellet),
      shipPolicy: at(2, ship),
      fuelPolicy: at(2, ship),
    },
    tournament: registration && tournament && { ...at(4, registration), ...tournament },
    origin: { seed, moderator, vault: vault.code },
  };
}
