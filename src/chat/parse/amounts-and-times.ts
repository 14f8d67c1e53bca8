// Amounts of ADA, lengths of time and moments, as people type them. All take normalised text.

import { LOVELACE_PER_ADA } from "../../game/format-ada.js";
import type { Moment } from "../command-definition.js";

/** `5`, `5.5`, `5,5`, `5 ada`, `₳5`, `1,500.25`, `1 500`. `1,500` and `1.500` could mean either, so are `ambiguous`. */
export function readAda(typed: string): bigint | "ambiguous" | undefined {
  const number = typed.replace(/^(₳|ada)\s*|\s*(₳|t?ada)$/gi, "").replace(/(?<=\d)[ _'](?=\d{3}(\D|$))/g, "");
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(number)) return "ambiguous";
  const ungrouped = /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(number)
    ? number.replaceAll(",", "")
    : /^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/.test(number)
      ? number.replaceAll(".", "")
      : number;
  const [, whole, fraction = ""] = /^(\d{0,11})(?:[.,](\d{1,6}))?$/.exec(ungrouped) ?? [];
  if (whole === undefined || whole + fraction === "") return undefined;
  return BigInt(whole) * LOVELACE_PER_ADA + BigInt(fraction.padEnd(6, "0"));
}

/** The two things that an `ambiguous` amount could mean. */
export function readingsOf(typed: string): { thousands: bigint; fraction: bigint } {
  const thousands = BigInt(typed.replace(/\D/g, "")) * LOVELACE_PER_ADA;
  return { thousands, fraction: thousands / 1000n };
}

const UNITS: readonly [RegExp, number][] = [
  [/^s(ec(ond)?s?)?$/, 1000],
  [/^m(in(ute)?s?)?$/, 60_000],
  [/^h((ou)?rs?)?$/, 3_600_000],
  [/^d(ays?)?$/, 86_400_000],
  [/^w(eeks?)?$/, 7 * 86_400_000],
];
const PART = /(\d{1,9}(?:[.,]\d{1,2})?) ?([a-z]+)(?:,? (?:and )?)?/g;

/** `10m`, `2 hours`, `1h30m`, `1.5h`, `3d`. A number with no unit gives nothing. */
export function readDurationMs(typed: string): number | undefined {
  const text = typed.toLowerCase();
  if (text === "" || text.replace(PART, "") !== "") return undefined;
  let totalMs = 0;
  for (const [, amount = "", unit = ""] of text.matchAll(PART)) {
    const unitMs = UNITS.find(([names]) => names.test(unit))?.[1];
    if (unitMs === undefined) return undefined;
    totalMs += Math.round(Number(amount.replace(",", ".")) * unitMs);
  }
  return totalMs;
}

/** `now`, `10m`, `in 2h`, `2026-12-24 18:00 UTC`, `2026-12-24T18:00+01:00`. A time with no zone gives nothing. */
export function readMoment(typed: string): Moment | undefined {
  if (/^(now|0)$/i.test(typed)) return { afterMs: 0 };
  const afterMs = readDurationMs(typed.replace(/^(in |\+)/i, ""));
  if (afterMs !== undefined) return { afterMs };

  const [, date = "", time = "", offset = "Z"] =
    /^(\d{4}-\d\d-\d\d)[t ](\d\d:\d\d(?::\d\d)?) ?(?:z|utc|gmt|(?:utc|gmt)?([+-]\d\d:\d\d))$/i.exec(typed) ?? [];
  const atMs = Date.parse(`${date}T${time}${offset}`);
  // Parsing would turn 30 February into a day of March.
  const isReal = !Number.isNaN(atMs) && new Date(`${date}T00:00Z`).toISOString().startsWith(date);
  return isReal ? { atMs } : undefined;
}
