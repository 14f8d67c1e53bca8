// Values as spreadsheets write them. What has one meaning is read, and what may have lost digits is refused.
import type { ValueFault } from "./refusal.js";

/** Without the padding, and without the two ways of telling a spreadsheet that a value is text: `'00ff`, `="00ff"`. */
export function bareValue(field: string): string {
  return field
    .normalize("NFKC")
    .trim()
    .replace(/^="(.*)"$|^'(.*?)'?$/, "$1$2");
}

const SCIENTIFIC = /^(?<units>[+-]?\d+)([.,](?<decimals>\d+))?e(?<exponent>[+-]?\d+)$/i;
/** Thousands parted by one kind of separator, in groups of two as well for India. Decimals follow another mark. */
const GROUPED =
  /^[+-]?(?<digits>[1-9]\d{0,2}(?<mark>[ ,.'’_])(\d{2,3}\k<mark>)*\d{3})((?!\k<mark>)[.,](?<decimals>\d*))?$/;
const UNGROUPED = /^[+-]?(?<digits>\d+)([.,](?<decimals>\d*))?$/;
/** `1.250` is 1250 in Berlin and a fraction in Boston. */
const ONE_SEPARATOR = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const LONGEST_NUMBER = 60;

/** A number without its exponent, if every digit is there: `4.68E+02` is 468, but `1.2E+05` may have been 123456. */
function withoutExponent(text: string): string | undefined {
  const { units, decimals = "", exponent } = SCIENTIFIC.exec(text)?.groups ?? {};
  if (units === undefined) return text;
  const places = Number(exponent);
  if (places < 0 || places > decimals.length) return undefined;
  return `${units}${decimals.slice(0, places)}.${decimals.slice(places).replace(/0+$/, "")}`;
}

/** A whole number in a range. A file whose values are parted by commas has no decimal commas. */
export function readWhole(value: string, least: bigint, most: bigint, delimiter: string): bigint | ValueFault {
  if (value === "") return { cause: "missing" };
  if (value.length > LONGEST_NUMBER) return { cause: "not-a-number" };
  // Accounting formats put a negative number in brackets.
  const text = withoutExponent(value.replace(/^[−–]/, "-").replace(/^\((.+)\)$/, "-$1"));
  if (text === undefined) return { cause: "scientific" };
  const separator = ONE_SEPARATOR.exec(text)?.[1];
  if (separator && separator !== delimiter) return { cause: "ambiguous-separator" };

  const { digits, decimals = "" } = (GROUPED.exec(text) ?? UNGROUPED.exec(text))?.groups ?? {};
  if (digits === undefined) return { cause: "not-a-number" };
  if (/[1-9]/.test(decimals)) return { cause: "not-whole" };
  const whole = BigInt(digits.replace(/\D/g, "")) * (text.startsWith("-") ? -1n : 1n);
  return whole < least || whole > most ? { cause: "out-of-range", least, most } : whole;
}

const POLICY_DIGITS = 56;
const MOST_NAME_DIGITS = 64;
/** A number with separators, decimals or an exponent. */
const FORMATTED_NUMBER = /^\d[\d ,.'’]*(e[+-]?\d+)?$/i;
/** Spreadsheets keep 15 digits of a number, and write zeros for the rest. */
const ROUNDED_DIGITS = /^\d{15}0{2,}$/;

function readHex(value: string): string | ValueFault {
  const hex = value.toLowerCase().replace(/^0x/, "");
  if (ROUNDED_DIGITS.test(value)) return { cause: "hex-as-number" };
  if (/^[0-9a-f]*$/.test(hex)) return hex;
  return { cause: FORMATTED_NUMBER.test(value) ? "hex-as-number" : "not-hex" };
}

export function readPolicy(value: string): string | ValueFault {
  if (value === "") return { cause: "missing" };
  const hex = readHex(value);
  if (typeof hex === "string") return hex.length === POLICY_DIGITS ? hex : { cause: "not-a-policy" };
  return hex.cause === "not-hex" ? { cause: "not-a-policy" } : hex;
}

/** A token's name, in hex. The empty name is a name too. */
export function readTokenName(value: string): string | ValueFault {
  const hex = readHex(value);
  if (typeof hex !== "string") return hex;
  if (hex.length > MOST_NAME_DIGITS) return { cause: "name-too-long" };
  return hex.length % 2 === 0 ? hex : { cause: "odd-hex" };
}

/** A token's policy and name as two values. Hex that a spreadsheet would take for a number gets `0x` before it. */
export function writeUnit(unit: string): string[] {
  return [unit.slice(0, POLICY_DIGITS), unit.slice(POLICY_DIGITS)].map((hex) =>
    /^\d+(e\d+)?$/.test(hex) ? `0x${hex}` : hex,
  );
}
