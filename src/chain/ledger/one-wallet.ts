import { parseKeyAddress, stakeAddressOf } from "./address.js";

/**
 * Whether two addresses look like one wallet's: they share a payment key or a stake part. Anyone can make an address
 * with another's stake part, so this proves nothing.
 */
export function isOneWallet(a: string, b: string | undefined): boolean {
  if (b === undefined) return false;
  const [key, stake] = [parseKeyAddress(a)?.paymentKey, stakeAddressOf(a)];
  return (
    (key !== undefined && key === parseKeyAddress(b)?.paymentKey) ||
    (stake !== undefined && stake === stakeAddressOf(b))
  );
}
