/** Amounts by unit, with no entry of zero. A unit is `lovelace`, or a policy id followed by a token's name in hex. */
export type Value = ReadonlyMap<string, bigint>;

/** An amount as Blockfrost lists it. */
export interface Asset {
  unit: string;
  quantity: string;
}

export const LOVELACE = "lovelace";

/** The most of one token that we put in an output. Wallets and scripts count in signed 64 bits. */
export const MOST_TOKEN_AMOUNT = 2n ** 63n - 1n;

const POLICY_HEX_LENGTH = 56;

export function unitOf(policy: string, name: string): string {
  return policy + Buffer.from(name).toString("hex");
}

export function policyOf(unit: string): string {
  return unit.slice(0, POLICY_HEX_LENGTH);
}

export function nameHexOf(unit: string): string {
  return unit.slice(POLICY_HEX_LENGTH);
}

/** Adds up entries of the same unit. */
export function valueFrom(entries: Iterable<readonly [string, bigint]>): Value {
  const value = new Map<string, bigint>();
  for (const [unit, amount] of entries) value.set(unit, (value.get(unit) ?? 0n) + amount);
  for (const [unit, amount] of value) if (amount === 0n) value.delete(unit);
  return value;
}

export function coin(lovelace: bigint): Value {
  return token(LOVELACE, lovelace);
}

export function token(unit: string, amount: bigint | number): Value {
  return valueFrom([[unit, BigInt(amount)]]);
}

export function sum(...values: readonly Value[]): Value {
  return valueFrom(values.flatMap((value) => [...value]));
}

/** All that these outputs hold. */
export function totalValue(outputs: readonly { readonly value: Value }[]): Value {
  return sum(...outputs.map(({ value }) => value));
}

export function negate(value: Value): Value {
  return new Map([...value].map(([unit, amount]) => [unit, -amount]));
}

export function amountOf(value: Value, unit: string): bigint {
  return value.get(unit) ?? 0n;
}

export function lovelaceOf(value: Value): bigint {
  return amountOf(value, LOVELACE);
}

/** The value without its ADA. */
export function tokensOf(value: Value): Value {
  return new Map([...value].filter(([unit]) => unit !== LOVELACE));
}

/** With ADA first. */
export function toAssets(value: Value): Asset[] {
  const entries: [string, bigint][] = [[LOVELACE, lovelaceOf(value)], ...tokensOf(value)];
  return entries.map(([unit, amount]) => ({ unit, quantity: amount.toString() }));
}

export function fromAssets(assets: readonly Asset[]): Value {
  return valueFrom(assets.map(({ unit, quantity }) => [unit, BigInt(quantity)]));
}
