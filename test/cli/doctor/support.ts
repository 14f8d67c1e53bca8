import { join } from "node:path";
import { doctor } from "../../../src/cli/doctor/doctor.js";
import { scratchFolder } from "../../support/folders.js";
import { FREE_PORTS, serve } from "../support.js";

export const PROJECT_ID = "previewSecretProjectKey";
/** Preview's slot 0, by Blockfrost's genesis fixture. */
const PREVIEW_START_MS = 1_666_656_000_000;

/** Runs the doctor on a fresh folder. `on` gives what it says of a setting, with the fixes. */
export async function examine(env = {}, options = {}) {
  const folder = scratchFolder();
  const { text, exitCode } = await doctor({
    envPath: join(folder, ".env"),
    env: { ...FREE_PORTS, DATA_DIR: join(folder, "data"), ...env },
    timeoutMs: 60_000,
    ...options,
  });
  const findings = text.replace(/ +/g, " ").replaceAll("\n Fix:", " Fix:").split("\n");
  return {
    text,
    exitCode,
    on: (subject) => findings.filter((line) => line.split(" ")[1] === `${subject}:`).join("\n"),
    wrong: findings.flatMap((line) => /^WRONG (\S+):/.exec(line)?.[1] ?? []),
  };
}

/** The settings of a real network, with a local API that has the two routes which the doctor always asks for, and `routes`. */
export async function onPreview({ magic = 2, tipAgeMs = 0, routes = {} } = {}) {
  const system_start = { 764824073: 1_506_203_091, 1: 1_654_041_600 }[magic] ?? PREVIEW_START_MS / 1000;
  const genesis = {
    network_magic: magic,
    system_start,
    slot_length: 1,
    security_param: 432,
    active_slots_coefficient: 0.05,
  };
  const { url } = await serve(({ url, headers }) => {
    if (headers.project_id !== PROJECT_ID) return [403];
    const path = url.split("?")[0];
    if (path in routes) return routes[path];
    const slot = Math.floor((Date.now() - tipAgeMs - PREVIEW_START_MS) / 1000);
    const time = PREVIEW_START_MS / 1000 + slot;
    return [200, url === "/genesis" ? genesis : { height: 7, slot, time }];
  });
  return { BLOCKFROST_PROJECT_ID: PROJECT_ID, BLOCKFROST_URL: url };
}
