// A manifest as one word of letters and digits, which no chat's markup or autocorrect changes. It is a JSON list,
// compressed with zlib, whose checksum catches a code that was cut or mistyped, and written in base 62.
import { deflateSync, inflateSync } from "node:zlib";
import { z } from "zod";
import type { Blueprint } from "../blueprint.js";
import { type Manifest, manifestSchema } from "../manifest.js";
import { deriveManifest, manifestInputsOf } from "./derive-manifest.js";

export const CODE_PREFIX = "asteria1";
/** With the command before it, a code fits one typed line. */
const MAX_CODE_CHARACTERS = 470;
const MAX_JSON_BYTES = 4096;
const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const BASE = BigInt(DIGITS.length);
const ROLES = ["pot", "ship", "pellet", "shipPolicy", "fuelPolicy"] as const;

function pack(list: readonly unknown[]): string {
  let digits = "";
  const hex = deflateSync(JSON.stringify(list), { level: 9 }).toString("hex");
  for (let left = BigInt(`0x${hex}`); left > 0n; left /= BASE) digits = DIGITS.charAt(Number(left % BASE)) + digits;
  return CODE_PREFIX + digits;
}

function unpack(code: string): unknown[] | undefined {
  const digits = code.slice(CODE_PREFIX.length);
  if (code.length > MAX_CODE_CHARACTERS || !/^[0-9A-Za-z]+$/.test(digits)) return undefined;
  const number = [...digits].reduce((total, digit) => total * BASE + BigInt(DIGITS.indexOf(digit)), 0n);
  try {
    const json = inflateSync(Buffer.from(number.toString(16), "hex"), { maxOutputLength: MAX_JSON_BYTES });
    return z.array(z.unknown()).parse(JSON.parse(json.toString()));
  } catch {
    return undefined;
  }
}

/** Nothing if the manifest is too large for a code. Of our edition it holds only what the rest derives from. */
export function shareCodeOf(manifest: Manifest): string | undefined {
  const { edition, name, network, startMs, endMs, rules, markers, scripts, tournament } =
    manifestSchema.encode(manifest);
  const { leastDistance, tankFuel, startingFuel, fuelPerStep, speed, minePercent, entryFeeLovelace } = rules;
  const inputs = manifestInputsOf(manifest);
  const code = pack([
    ...[edition, name, network, startMs, endMs],
    ...[leastDistance, tankFuel, startingFuel, fuelPerStep, speed.steps, speed.ms, minePercent, entryFeeLovelace],
    ...(inputs
      ? [inputs.seed, inputs.moderator, inputs.foundingHash, ...(tournament ? [tournament.depositLovelace] : [])]
      : [markers.pot, markers.pellet, ...ROLES.flatMap((role) => [scripts[role].hash, scripts[role].reference])]),
  ]);
  return code.length <= MAX_CODE_CHARACTERS ? code : undefined;
}

/** The list as a manifest's JSON. What our edition derives is filled with stand-ins, so that one schema checks both. */
function jsonOf(list: readonly unknown[]): unknown {
  const [edition, name, network, startMs, endMs] = list;
  const [leastDistance, tankFuel, startingFuel, fuelPerStep, steps, ms, minePercent, entryFeeLovelace] = list.slice(5);
  const speed = { steps, ms };
  const rules = { leastDistance, tankFuel, startingFuel, fuelPerStep, speed, minePercent, entryFeeLovelace };
  const shared = { format: 1, edition, name, network, startMs, endMs, rules };
  const rest = list.slice(13);
  if (edition !== "asteria-bot") {
    const [pot, pellet, ...roles] = rest;
    const scripts = ROLES.map((role, at) => [role, { hash: roles[2 * at], reference: roles[2 * at + 1] }]);
    return { ...shared, markers: { pot, pellet }, scripts: Object.fromEntries(scripts) };
  }
  const [seed, moderator, foundingHash, depositLovelace] = rest;
  const standIn = { hash: moderator, reference: typeof foundingHash === "string" && `${foundingHash}#1` };
  return {
    ...shared,
    markers: { pot: moderator, pellet: moderator },
    scripts: Object.fromEntries(ROLES.map((role) => [role, standIn])),
    tournament: depositLovelace === undefined ? undefined : { ...standIn, depositLovelace },
    origin: { seed, moderator },
  };
}

/** Nothing if the code is damaged. What it gives is as untrusted as any manifest. */
export function readShareCode(blueprint: Blueprint, code: string): Manifest | undefined {
  const list = unpack(code);
  const manifest = list && manifestSchema.safeParse(jsonOf(list)).data;
  const inputs = manifest && manifestInputsOf(manifest);
  return inputs ? deriveManifest(blueprint, inputs) : manifest;
}
