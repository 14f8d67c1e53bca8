import { minLovelace, type Parameters, withMinLovelace } from "../ledger/protocol-parameters.js";
import type { Output } from "../ledger/utxo.js";
import {
  amountOf,
  coin,
  lovelaceOf,
  MOST_TOKEN_AMOUNT,
  negate,
  policyOf,
  sum,
  token,
  tokensOf,
  totalValue,
  type Value,
} from "../ledger/value.js";

// Upper bounds on what each adds to a value's CBOR, besides a token's name.
const POLICY_BYTES = 33;
const TOKEN_BYTES = 11;
const FRAME_BYTES = 13;

/** Roughly how much of an output's ADA can be spent. Its tokens need the rest as their minimum ADA. */
export function freeLovelace({ value }: Output): number {
  return Number(lovelaceOf(value)) - (value.size <= 1 ? 0 : 1_000_000 + 150_000 * (value.size - 1));
}

/** Splits tokens so that no amount is too large for an output. */
function splitByAmount(tokens: Value): Value[] {
  const all: Map<string, bigint>[] = [];
  for (const [unit, amount] of tokens) {
    for (let [at, left] = [0, amount]; left > 0n; at++, left -= MOST_TOKEN_AMOUNT) {
      const isLast = left < MOST_TOKEN_AMOUNT;
      all[at] = (all[at] ?? new Map()).set(unit, isLast ? left : MOST_TOKEN_AMOUNT);
    }
  }
  return all;
}

/** Splits tokens so that no output's value takes more bytes than the ledger allows. */
function splitBySize(parameters: Parameters, tokens: Value): Value[] {
  const all: Map<string, bigint>[] = [];
  let bytes = Number.POSITIVE_INFINITY;
  let policy = "";
  for (const [unit, amount] of [...tokens].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const tokenBytes = (unit.length - policyOf(unit).length) / 2 + TOKEN_BYTES;
    bytes += tokenBytes + (policyOf(unit) === policy ? 0 : POLICY_BYTES);
    policy = policyOf(unit);
    if (bytes > parameters.maxValueBytes) {
      all.push(new Map());
      bytes = FRAME_BYTES + POLICY_BYTES + tokenBytes;
    }
    all.at(-1)?.set(unit, amount);
  }
  return all;
}

/** Makes the change outputs, or says how much more ADA they need. */
export function layOutChange(
  parameters: Parameters,
  address: string,
  left: Value,
  separateUnit: string | undefined,
): Output[] | { missingLovelace: bigint } {
  if (left.size === 0) return [];
  const separate = token(separateUnit ?? "", amountOf(left, separateUnit ?? ""));
  const bundles = (tokens: Value): Value[] => splitByAmount(tokens).flatMap((part) => splitBySize(parameters, part));
  const apart = [...bundles(sum(tokensOf(left), negate(separate))), separate];
  const together = bundles(tokensOf(left));

  let missingLovelace = 0n;
  for (const values of together.length > 0 ? [apart, together] : [apart]) {
    const outputs = values.slice(0, -1).map((value) => withMinLovelace(parameters, { address, value }));
    const spareLovelace = lovelaceOf(left) - lovelaceOf(totalValue(outputs));
    const last = { address, value: sum(...values.slice(-1), coin(spareLovelace)) };
    missingLovelace = minLovelace(parameters, last) - spareLovelace;
    if (missingLovelace <= 0n) return [...outputs, last];
  }
  return { missingLovelace };
}
