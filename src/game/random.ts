/** A source of numbers in [0, 1). */
export type Random = () => number;

/** The same seed always gives the same numbers. For boards and pictures, never for secrets. */
export function seededRandom(seed: string): Random {
  const modulus = 2_147_483_647;
  let state = 1;
  for (const character of seed) state = (state * 131 + (character.codePointAt(0) ?? 0)) % modulus || 1;
  // Lehmer's generator: the product stays below 2^53, so it is exact in a double.
  const next = (): number => {
    state = (state * 48_271) % modulus;
    return (state - 1) / (modulus - 1);
  };
  // Similar seeds give similar first numbers.
  next();
  next();
  return next;
}
