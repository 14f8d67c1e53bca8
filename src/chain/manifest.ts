import { z } from "zod";
import type { Terms } from "../game/rules.js";
import { lovelaceSchema, rulesSchema } from "../game/rules-schema.js";
import { scriptAddress } from "./address.js";
import { NETWORK_NAMES, NETWORKS } from "./network.js";
import { scriptFrom } from "./script.js";
import { unitOf } from "./value.js";
import { FUEL, pilotName } from "./wire.js";

const hash = z.string().regex(/^[0-9a-f]{56}$/);
const unit = z.string().regex(/^[0-9a-f]{56}([0-9a-f]{2}){0,32}$/);
const ref = z.string().regex(/^[0-9a-f]{64}#\d{1,5}$/);
const role = z.object({ hash, reference: ref });

export const manifestSchema = z.object({
  format: z.literal(1),
  /** Whose validators these are. In TxPipe's edition the admin can take the pot at any time. */
  edition: z.enum(["asteria-bot", "txpipe"]),
  name: z.string().min(1).max(64),
  network: z.enum(NETWORK_NAMES),
  rules: rulesSchema,
  startMs: z.int().min(0),
  /** Null for a round that never ends. */
  endMs: z.int().min(0).nullable(),
  markers: z.object({ pot: unit, pellet: unit }),
  scripts: z.object({ pot: role, ship: role, pellet: role, shipPolicy: role, fuelPolicy: role }),
  /** The registration script, and what a registration locks besides the entry fee. */
  tournament: role.extend({ depositLovelace: lovelaceSchema }).optional(),
  /**
   * With the rules and the times, all that it takes to derive our edition's script hashes again. `vault` is the code
   * that guards the reference scripts, which is nowhere on the chain until the round is closed.
   */
  origin: z.object({ seed: ref, moderator: hash, vault: z.hex().max(20_000) }).optional(),
});

/** All that a client needs to play a round. */
export type Manifest = z.output<typeof manifestSchema>;

export type Role = keyof Manifest["scripts"];

export type ScriptRole = Manifest["scripts"][Role];

export type Sources<T> = Readonly<Record<Role, T>> & { readonly registration?: T | undefined };

/** Something for each of a round's scripts. */
export function sourcesOf<T>({ scripts, tournament }: Manifest, sourceOf: (role: ScriptRole) => T): Sources<T> {
  return {
    pot: sourceOf(scripts.pot),
    ship: sourceOf(scripts.ship),
    pellet: sourceOf(scripts.pellet),
    shipPolicy: sourceOf(scripts.shipPolicy),
    fuelPolicy: sourceOf(scripts.fuelPolicy),
    registration: tournament && sourceOf(tournament),
  };
}

export function rolesOf({ scripts, tournament }: Manifest): ScriptRole[] {
  return [...Object.values(scripts), ...(tournament ? [tournament] : [])];
}

export function parseManifest(json: string): Manifest {
  return manifestSchema.parse(JSON.parse(json));
}

export function stringifyManifest(manifest: Manifest): string {
  return JSON.stringify(manifestSchema.encode(manifest));
}

export function termsOf({ rules, startMs, endMs, tournament }: Manifest): Terms {
  const entry = tournament && { depositLovelace: tournament.depositLovelace };
  return { rules, startMs, endMs: endMs ?? Number.POSITIVE_INFINITY, tournament: entry };
}

/** A round's addresses and tokens. */
export interface Layout {
  readonly potAddress: string;
  readonly shipAddress: string;
  readonly pelletAddress: string;
  readonly registrationAddress: string | undefined;
  readonly vaultAddress: string | undefined;
  readonly fuelUnit: string;
  shipUnit(ship: string): string;
  pilotUnit(ship: string): string;
}

export function layoutOf({ network, scripts, tournament, origin }: Manifest): Layout {
  const addressOf = (role: Role): string => scriptAddress(NETWORKS[network], scripts[role].hash);
  return {
    potAddress: addressOf("pot"),
    shipAddress: addressOf("ship"),
    pelletAddress: addressOf("pellet"),
    registrationAddress: tournament && scriptAddress(NETWORKS[network], tournament.hash),
    vaultAddress: origin && scriptAddress(NETWORKS[network], scriptFrom(origin.vault).hash),
    fuelUnit: unitOf(scripts.fuelPolicy.hash, FUEL),
    shipUnit: (ship) => unitOf(scripts.shipPolicy.hash, ship),
    pilotUnit: (ship) => unitOf(scripts.shipPolicy.hash, pilotName(ship)),
  };
}
