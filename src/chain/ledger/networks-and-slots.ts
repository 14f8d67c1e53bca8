import { figureIn, isPrivateNetwork, type NETWORK_NAMES, type NetworkName } from "../../schemas/network-name.js";
import { mesh } from "./load-mesh.js";

export interface Network {
  readonly name: NetworkName;
  /** As in addresses and CIP-30: 1 for mainnet, 0 for every test network. */
  readonly id: 0 | 1;
  /** A script transaction's bounds may lie at most this far past the tip. */
  readonly horizonSlots: number;
}

export const SLOT_MS = 1000;

export const NETWORKS: Readonly<Record<(typeof NETWORK_NAMES)[number], Network>> = {
  mainnet: { name: "mainnet", id: 1, horizonSlots: 129_600 },
  preprod: { name: "preprod", id: 0, horizonSlots: 129_600 },
  preview: { name: "preview", id: 0, horizonSlots: 25_920 },
  devnet: { name: "devnet", id: 0, horizonSlots: 25_920 },
};

/** A private network has the addresses of a test network. */
export function networkNamed(name: NetworkName): Network {
  return isPrivateNetwork(name) ? { name, id: 0, horizonSlots: figureIn(name, "horizonSlots") } : NETWORKS[name];
}

/** Whether it is neither one of Cardano's public networks nor the devnet. */
export function isPrivate({ name }: Network): boolean {
  return isPrivateNetwork(name);
}

// Declared here, because the client's published types include this file and must not need Mesh's.
interface SlotConfig {
  readonly zeroTime: number;
  readonly zeroSlot: number;
  readonly slotLength: number;
  readonly startEpoch: number;
  readonly epochLength: number;
}

/** The devnet counts slots as preview does, so that any client which knows preview can play on it. */
export function slotConfigOf({ name }: Network): SlotConfig {
  if (!isPrivateNetwork(name)) return mesh().SLOT_CONFIG_NETWORK[name === "devnet" ? "preview" : name];
  const zeroTime = figureIn(name, "zeroSeconds") * 1000;
  return { zeroTime, zeroSlot: 0, slotLength: SLOT_MS, startEpoch: 0, epochLength: 0 };
}

export function slotStartMs(network: Network, slot: number): number {
  return mesh().slotToBeginUnixTime(slot, slotConfigOf(network));
}

/** The slot in which a moment falls. */
export function slotAt(network: Network, timeMs: number): number {
  return mesh().unixTimeToEnclosingSlot(timeMs, slotConfigOf(network));
}

/** The first slot that starts no earlier than a moment. */
export function slotFrom(network: Network, timeMs: number): number {
  const slot = slotAt(network, timeMs);
  return slotStartMs(network, slot) < timeMs ? slot + 1 : slot;
}
