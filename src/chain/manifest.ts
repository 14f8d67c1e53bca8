import { z } from "zod";
import { ROUND_OPTION_RANGES } from "../game/round-options.js";
import type { Terms } from "../game/rules.js";
import { lovelaceSchema, rulesSchema } from "../game/rules-schema.js";
import { networkNameSchema } from "../schemas/network-name.js";
import { FUEL, pilotName } from "./datums-and-redeemers.js";
import { scriptAddress } from "./ledger/address.js";
import { networkNamed } from "./ledger/networks-and-slots.js";
import { type Script, scriptFrom } from "./ledger/script.js";
import { unitOf } from "./ledger/value.js";

export const MAX_NAME_CHARACTERS = ROUND_OPTION_RANGES.nameCharacters;
/** In UTF-16, where an emoji takes two. */
const MAX_NAME_UNITS = 2 * MAX_NAME_CHARACTERS;

const hash = z.string().regex(/^[0-9a-f]{56}$/, "must be 56 hex digits in lower case");
const unit = z.string().regex(/^[0-9a-f]{56}([0-9a-f]{2}){0,32}$/, "must be a policy id and a token name, in hex");
const ref = z.string().regex(/^[0-9a-f]{64}#(0|[1-9]\d{0,4})$/, "must be a transaction hash, # and an index");
const role = z.object({ hash, reference: ref });
const time = z.int().min(0).max(Date.UTC(9999, 0), "must be a time in milliseconds, before the year 9999");

const fields = z.object({
  format: z.literal(1),
  /**
   * In a stored manifest, `asteria-bot` means that the scripts were derived from our blueprint. `txpipe` is any others
   * that speak TxPipe's wire format: their admin can take the pot, and the manifest's rules cannot be checked.
   */
  edition: z.enum(["asteria-bot", "txpipe"]),
  name: z.string().min(1).max(MAX_NAME_UNITS),
  network: networkNameSchema,
  rules: rulesSchema,
  startMs: time,
  /** Null for a round that never ends. */
  endMs: time.nullable(),
  markers: z.object({ pot: unit, pellet: unit }),
  scripts: z.object({ pot: role, ship: role, pellet: role, shipPolicy: role, fuelPolicy: role }),
  /** The registration script, and what a registration locks besides the entry fee. */
  tournament: role.extend({ depositLovelace: lovelaceSchema }).optional(),
  /**
   * With the rules and the times, all that it takes to derive our edition's script hashes again. `vault` is the code
   * that guards the reference scripts, which is nowhere on the chain until the round is closed. It derives too, so a
   * manifest may travel without it.
   */
  origin: z.object({ seed: ref, moderator: hash, vault: z.hex().max(20_000).optional() }).optional(),
  /** Where the reference scripts lie, if there is no vault to tell. An import reads it from the chain. */
  referenceAddress: z.string().max(200).optional(),
});

function rangeIssuesIn({ edition, rules, startMs, endMs, tournament, origin }: z.output<typeof fields>) {
  const isOurs = edition === "asteria-bot";
  const { tankFuel, leastDistance, stepMs, entryFeeLovelace } = ROUND_OPTION_RANGES;
  const checks: [isWrong: boolean, path: string, message: string][] = [
    [endMs !== null && endMs <= startMs, "endMs", "must come after startMs"],
    [rules.tankFuel > tankFuel.most, "rules.tankFuel", `must be at most ${tankFuel.most}`],
    [rules.fuelPerStep > rules.tankFuel, "rules.fuelPerStep", "must fit the tank, or no ship can move"],
    [rules.leastDistance > leastDistance.most, "rules.leastDistance", `must be at most ${leastDistance.most}`],
    [rules.speed.ms / rules.speed.steps > stepMs.most, "rules.speed", "must be at least 1 step in 6 hours"],
    [rules.entryFeeLovelace > entryFeeLovelace.most, "rules.entryFeeLovelace", "must be at most 10 million ADA"],
    [isOurs && endMs === null, "endMs", "must be a time in the asteria-bot edition"],
    [isOurs && !origin, "origin", "is needed in the asteria-bot edition"],
    [!isOurs && !!tournament, "tournament", "exists only in the asteria-bot edition"],
  ];
  return checks.filter(([isWrong]) => isWrong).map(([, path, message]) => ({ path: path.split("."), message }));
}

export const manifestSchema = fields.superRefine((manifest, context) => {
  for (const issue of rangeIssuesIn(manifest)) context.addIssue({ code: "custom", ...issue });
});

/** All that a client needs to play a round. */
export type Manifest = z.output<typeof manifestSchema>;

export type ScriptName = keyof Manifest["scripts"];

export type ScriptRole = Manifest["scripts"][ScriptName];

export type Sources<T> = Readonly<Record<ScriptName, T>> & { readonly registration?: T | undefined };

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

/** Whether both describe the same game on the same outputs, whatever they call it and whoever's scripts they claim. */
export function isSameGame(a: Manifest, b: Manifest): boolean {
  return gameOf(a) === gameOf(b);
}

/** A text that is equal for manifests of the same game. */
export function gameOf(manifest: Manifest): string {
  const { network, rules, startMs, endMs, markers, scripts, tournament } = manifestSchema.encode(manifest);
  return JSON.stringify([network, rules, startMs, endMs, markers, scripts, tournament]);
}

/** Whether a stored manifest's scripts are known to keep the promises of onchain/README.md. */
export function isVerified({ edition }: Manifest): boolean {
  return edition === "asteria-bot";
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
  /** Only where the cockpit's script was given. */
  readonly cockpitAddress: string | undefined;
  readonly fuelUnit: string;
  shipUnit(ship: string): string;
  pilotUnit(ship: string): string;
}

export function layoutOf(
  { network, scripts, tournament, origin, referenceAddress }: Manifest,
  cockpit?: Script,
): Layout {
  const addressOf = (role: ScriptName): string => scriptAddress(networkNamed(network), scripts[role].hash);
  return {
    potAddress: addressOf("pot"),
    shipAddress: addressOf("ship"),
    pelletAddress: addressOf("pellet"),
    registrationAddress: tournament && scriptAddress(networkNamed(network), tournament.hash),
    vaultAddress: origin?.vault
      ? scriptAddress(networkNamed(network), scriptFrom(origin.vault).hash)
      : referenceAddress,
    cockpitAddress: cockpit && scriptAddress(networkNamed(network), cockpit.hash),
    fuelUnit: unitOf(scripts.fuelPolicy.hash, FUEL),
    shipUnit: (ship) => unitOf(scripts.shipPolicy.hash, ship),
    pilotUnit: (ship) => unitOf(scripts.shipPolicy.hash, pilotName(ship)),
  };
}
