import { z } from "zod";
import type { Rules, Terms } from "../game/rules.js";
import { scriptAddress } from "./address.js";
import { NETWORK_NAMES, NETWORKS } from "./network.js";
import { unitOf } from "./value.js";
import { FUEL, pilotName } from "./wire.js";

const hash = z.string().regex(/^[0-9a-f]{56}$/);
const unit = z.string().regex(/^[0-9a-f]{56}([0-9a-f]{2}){0,32}$/);
const ref = z.string().regex(/^[0-9a-f]{64}#\d{1,5}$/);
const role = z.object({ hash, reference: ref });

/** Rules as presets and manifests write them. */
export const rulesSchema = z
  .object({
    leastDistance: z.int().min(0),
    tankFuel: z.int().min(1),
    startingFuel: z.int().min(1),
    fuelPerStep: z.int().min(1),
    speed: z.object({ steps: z.int().min(1), ms: z.int().min(1) }),
    minePercent: z.int().min(1).max(100),
    entryFeeLovelace: z.codec(z.string().regex(/^\d{1,17}$/), z.bigint(), { decode: BigInt, encode: String }),
  })
  .refine(
    (rules) => rules.startingFuel <= rules.tankFuel,
    "The starting fuel must fit the tank.",
  ) satisfies z.ZodType<Rules>;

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
  /** With the rules and the times, all that it takes to derive our edition's script hashes again. */
  origin: z.object({ seed: ref, moderator: hash }).optional(),
});

/** All that a client needs to play a round. */
export type Manifest = z.output<typeof manifestSchema>;

export type Role = keyof Manifest["scripts"];

export function parseManifest(json: string): Manifest {
  return manifestSchema.parse(JSON.parse(json));
}

export function stringifyManifest(manifest: Manifest): string {
  return JSON.stringify(manifestSchema.encode(manifest));
}

export function termsOf({ rules, startMs, endMs }: Manifest): Terms {
  return { rules, startMs, endMs: endMs ?? Number.POSITIVE_INFINITY };
}

/** A round's addresses and tokens. */
export interface Layout {
  readonly potAddress: string;
  readonly shipAddress: string;
  readonly pelletAddress: string;
  readonly fuelUnit: string;
  shipUnit(ship: string): string;
  pilotUnit(ship: string): string;
}

export function layoutOf({ network, scripts }: Manifest): Layout {
  const addressOf = (role: Role): string => scriptAddress(NETWORKS[network], scripts[role].hash);
  return {
    potAddress: addressOf("pot"),
    shipAddress: addressOf("ship"),
    pelletAddress: addressOf("pellet"),
    fuelUnit: unitOf(scripts.fuelPolicy.hash, FUEL),
    shipUnit: (ship) => unitOf(scripts.shipPolicy.hash, ship),
    pilotUnit: (ship) => unitOf(scripts.shipPolicy.hash, pilotName(ship)),
  };
}
