// Tells which network a Blockfrost API serves.
import { z } from "zod";
import { type NetworkName, privateNetworkName } from "../../schemas/network-name.js";

/** The reply of Blockfrost's `/genesis`. */
export const genesisSchema = z.object({
  network_magic: z.int().min(0),
  system_start: z.int(),
  slot_length: z.number(),
  security_param: z.int().positive(),
  active_slots_coefficient: z.number().positive(),
});

export type Genesis = z.output<typeof genesisSchema>;

/** A private network may reuse a magic, so the start counts too. */
const PUBLIC_NETWORKS = [
  { name: "mainnet", magic: 764_824_073, startSeconds: 1_506_203_091 },
  { name: "preprod", magic: 1, startSeconds: 1_654_041_600 },
  { name: "preview", magic: 2, startSeconds: 1_666_656_000 },
] as const;

/**
 * `block` is any recent one, with its time in seconds. It gives a private network's calendar even if earlier eras had
 * longer slots, and `/network/eras` does not work on every API. Throws if the game cannot be played there.
 */
export function networkServed(genesis: Genesis, block: { readonly slot: number; readonly time: number }): NetworkName {
  const { network_magic, system_start, slot_length, security_param, active_slots_coefficient } = genesis;
  const known = PUBLIC_NETWORKS.find(
    ({ magic, startSeconds }) => magic === network_magic && startSeconds === system_start,
  );
  if (known) return known.name;
  // The rules count in whole seconds. The API rounds a shorter slot down to 0.
  if (slot_length !== 1) {
    const length = slot_length < 1 ? "less than a second" : `${slot_length} seconds`;
    throw new Error(`The API serves a network whose slots last ${length}. The game needs slots of 1 second.`);
  }
  // The ledger's stability window.
  const horizonSlots = Math.round((3 * security_param) / active_slots_coefficient);
  return privateNetworkName(network_magic, block.time - block.slot, horizonSlots);
}
