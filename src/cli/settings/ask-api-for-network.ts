// Which network the bot plays on: the one that the settings, the data folder and the API all agree on.
import { join } from "node:path";
import type { Blockfrost } from "../../chain/blockfrost/blockfrost-client.js";
import { type NetworkName, networkNameSchema } from "../../schemas/network-name.js";
import { networkStoredIn, STORE_FILE } from "../../store/data-file-checks.js";
import type { Settings } from "./settings.js";

/** Asks no API. Nothing if only BLOCKFROST_URL is set and the data folder is new. */
export function knownNetwork({ network, DATA_DIR }: Settings): NetworkName | undefined {
  if (network) return network;
  const path = join(DATA_DIR, STORE_FILE);
  const stored = networkStoredIn(path);
  const name = networkNameSchema.safeParse(stored).data;
  if (stored === undefined || (name && name !== "devnet")) return name;
  throw new Error(`${path} holds games on ${stored}, but BLOCKFROST_URL is set. Give each network its own DATA_DIR.`);
}

export async function askNetwork(blockfrost: Blockfrost): Promise<NetworkName> {
  const served = await blockfrost.network();
  if (served) return served;
  const fix = "Give the API's whole base, as in https://example.org/api/v0.";
  throw new Error(`BLOCKFROST_URL has no /genesis, so its network is unknown. ${fix}`);
}

/** Throws if BLOCKFROST_URL serves another network. An API with no `/genesis` is trusted if a project id names one. */
export async function checkNetwork(settings: Settings, expected: NetworkName, blockfrost: Blockfrost): Promise<void> {
  if (settings.BLOCKFROST_URL === undefined) return;
  const served = settings.network ? await blockfrost.network() : await askNetwork(blockfrost);
  if (served === undefined || served === expected) return;
  throw new Error(
    settings.network
      ? `BLOCKFROST_URL serves ${served}, but BLOCKFROST_PROJECT_ID is for ${expected}. Correct one, or unset the id.`
      : `BLOCKFROST_URL serves ${served}, but ${settings.DATA_DIR} holds games on ${expected}. Give each network its own DATA_DIR.`,
  );
}

/** Asks the API only if neither the settings nor the data folder tell. */
export async function findNetwork(settings: Settings): Promise<NetworkName> {
  const known = knownNetwork(settings);
  if (known) return known;
  const { Blockfrost } = await import("../../chain/blockfrost/blockfrost-client.js");
  return askNetwork(new Blockfrost({ url: settings.BLOCKFROST_URL, projectId: settings.BLOCKFROST_PROJECT_ID }));
}

/** For the commands that ask no API. */
export function requireNetwork(settings: Settings): NetworkName {
  const network = knownNetwork(settings);
  if (network) return network;
  throw new Error("The network of BLOCKFROST_URL is not known until the bot has started once.");
}
