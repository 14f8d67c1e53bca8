import { NETWORKS } from "../../chain/ledger/network.js";
import { readKeyRing } from "../../client/key-wallet/key-signer.js";
import type { DelegateKey } from "../../service/autopilot/delegate-wallet.js";
import { messageOf } from "./logger.js";
import type { Settings } from "./settings.js";

/** Four or five blocks' time. About one transaction in a hundred misses it, and is sent again. */
const WINDOW_MS = 90_000;

/** Autopilot's key on a real network, if the settings name one. If it cannot be read, the error quotes none of the file. */
export async function readDelegateKey({
  AUTOPILOT_KEY_FILE: path,
  network,
}: Settings): Promise<DelegateKey | undefined> {
  if (path === undefined) return undefined;
  const ring = await readKeyRing(path).catch((error: unknown) => {
    throw new Error(`AUTOPILOT_KEY_FILE: ${messageOf(error)}`);
  });
  return { key: ring.key, address: ring.addressOn(NETWORKS[network]), windowMs: WINDOW_MS };
}
