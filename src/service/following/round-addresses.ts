import type { Tip } from "../../chain/blockfrost/blockfrost-client.js";
import type { GameObject } from "../../chain/game-objects.js";
import { networkNamed, slotStartMs } from "../../chain/ledger/networks-and-slots.js";
import type { Round } from "../core/round-views.js";

/** How long after the end a rollback might still bring a late transaction. */
export const SETTLES_MS = 3_600_000;

export function addressesOf({ layout }: Round): string[] {
  const { shipAddress, potAddress, pelletAddress, registrationAddress, vaultAddress, cockpitAddress } = layout;
  return [
    shipAddress,
    potAddress,
    pelletAddress,
    registrationAddress ?? [],
    vaultAddress ?? [],
    cockpitAddress ?? [],
  ].flat();
}

/** Each address costs a request, so those at which nothing can have happened between the two tips are left out. */
export function addressesInPlay(
  round: Round,
  objects: readonly GameObject[],
  last: Tip,
  tip: Tip,
  hasAutopilot: boolean,
): string[] {
  const { manifest, terms, layout } = round;
  // Only our validators promise what follows.
  if (manifest.edition !== "asteria-bot") return addressesOf(round);

  const timeOf = ({ slot }: Tip): number => slotStartMs(networkNamed(manifest.network), slot);
  // Before a round is founded and after its end, objects can only leave.
  if (objects.length === 0 || timeOf(last) > terms.endMs + SETTLES_MS) {
    return [...new Set(objects.map(({ utxo }) => utxo.address))];
  }
  if (!objects.some(({ kind }) => kind === "pot") || timeOf(tip) >= terms.endMs) return addressesOf(round);
  // From its opening to its end, nothing can touch the pot or a pellet without a ship.
  const mindsCockpits = hasAutopilot || objects.some(({ kind }) => kind === "cockpit");
  return [layout.shipAddress, layout.registrationAddress ?? [], (mindsCockpits && layout.cockpitAddress) || []].flat();
}
