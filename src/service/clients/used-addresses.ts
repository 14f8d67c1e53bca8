import { type KeyAddress, parseKeyAddress } from "../../chain/ledger/address.js";
import type { Network } from "../../chain/ledger/networks-and-slots.js";
import type { ClientRefusal } from "./client-refusal.js";

/**
 * The further addresses that a client says are its wallet's. Naming one proves nothing. So they only say where to look
 * for what the chain shows to anyone, and they are never stored or given a right.
 */
export function readUsedAddresses(network: Network, texts: readonly string[] = []): KeyAddress[] | ClientRefusal {
  const addresses: KeyAddress[] = [];
  for (const [index, text] of texts.entries()) {
    const address = parseKeyAddress(text);
    if (!address) return { refused: "bad-used-address", index };
    if (address.networkId !== network.id) return { refused: "wrong-network", network: network.name };
    addresses.push(address);
  }
  return addresses;
}

export const keysOf = (addresses: readonly KeyAddress[]): string[] => addresses.map(({ paymentKey }) => paymentKey);
