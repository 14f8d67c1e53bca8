import { readFileSync } from "node:fs";
import { readKeyFile } from "../chain/key-file.js";
import { NETWORKS } from "../chain/network.js";
import { isRefusal } from "../game/refusal.js";
import type { DelegateKey } from "../service/delegate.js";
import type { Settings } from "./settings.js";

/** Four or five blocks' time. About one transaction in a hundred misses it, and is sent again. */
const WINDOW_MS = 90_000;

/** Autopilot's key on a real network, if the settings name one. Throws if it cannot be read. */
export function readDelegateKey({ AUTOPILOT_KEY_FILE: path, network }: Settings): DelegateKey | undefined {
  if (path === undefined) return undefined;
  const ring = readKeyFile(readFileSync(path));
  if (isRefusal(ring)) throw new Error(`AUTOPILOT_KEY_FILE is no signing key: ${ring.why}.`);
  return { key: ring.key, address: ring.addressOn(NETWORKS[network]), windowMs: WINDOW_MS };
}
