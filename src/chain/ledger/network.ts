export const NETWORK_NAMES = ["mainnet", "preprod", "preview", "devnet"] as const;

export type NetworkName = (typeof NETWORK_NAMES)[number];

export interface Network {
  readonly name: NetworkName;
  /** As in addresses and CIP-30: 1 for mainnet, 0 for every test network. */
  readonly id: 0 | 1;
  readonly zeroTimeMs: number;
  readonly zeroSlot: number;
  /** A script transaction's bounds may lie at most this far past the tip. */
  readonly horizonSlots: number;
}

export const SLOT_MS = 1000;

const PREVIEW = { id: 0, zeroTimeMs: 1_666_656_000_000, zeroSlot: 0, horizonSlots: 25_920 } as const;

export const NETWORKS: Readonly<Record<NetworkName, Network>> = {
  mainnet: { name: "mainnet", id: 1, zeroTimeMs: 1_596_059_091_000, zeroSlot: 4_492_800, horizonSlots: 129_600 },
  preprod: { name: "preprod", id: 0, zeroTimeMs: 1_655_769_600_000, zeroSlot: 86_400, horizonSlots: 129_600 },
  preview: { name: "preview", ...PREVIEW },
  // Preview's calendar, so that any client which knows preview can play on the devnet.
  devnet: { name: "devnet", ...PREVIEW },
};

export function slotStartMs(network: Network, slot: number): number {
  return network.zeroTimeMs + (slot - network.zeroSlot) * SLOT_MS;
}

/** The slot in which a moment falls. */
export function slotAt(network: Network, timeMs: number): number {
  return network.zeroSlot + Math.floor((timeMs - network.zeroTimeMs) / SLOT_MS);
}

/** The first slot that starts no earlier than a moment. */
export function slotFrom(network: Network, timeMs: number): number {
  return network.zeroSlot + Math.ceil((timeMs - network.zeroTimeMs) / SLOT_MS);
}
