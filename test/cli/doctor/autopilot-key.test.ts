import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newKeyFile } from "../../../src/chain/keys/key-file-format.js";
import { SigningKey } from "../../../src/chain/keys/signing-key.js";
import { keyAddress } from "../../../src/chain/ledger/address.js";
import { NETWORKS } from "../../../src/chain/ledger/networks-and-slots.js";
import { createLog } from "../../../src/cli/settings/logger.js";
import { parseSettings } from "../../../src/cli/settings/settings.js";
import { startBot } from "../../../src/cli/start/start-bot.js";
import { scratchFolder } from "../../support/folders.js";
import { blockfrostError, FREE_PORTS } from "../support.js";
import { examine, onPreview } from "./support.js";

const SEED = Buffer.alloc(32, 0x5e);
const ADDRESS = keyAddress(NETWORKS.preview, new SigningKey(SEED).hash);
const NAME = "AUTOPILOT_KEY_FILE";

function keyFile(text = newKeyFile(SEED), mode = 0o600) {
  const path = join(scratchFolder(), "autopilot.skey");
  writeFileSync(path, text);
  chmodSync(path, mode);
  return path;
}

const output = (ada: number, ...units: string[]) => ({
  amount: [{ unit: "lovelace", quantity: String(ada * 1e6) }, ...units.map((unit) => ({ unit, quantity: "1" }))],
  reference_script_hash: null,
});
const owning = (answer) => onPreview({ routes: { [`/addresses/${ADDRESS}/utxos`]: answer } });

async function findings(env) {
  return (await examine(env)).on(NAME).split("\n");
}

test.each([
  ["5 ADA", [200, [output(5)]], [/^ok .* 5 ADA for collateral\.$/]],
  ["nothing", blockfrostError(404), [/^WRONG .* 0 ADA for collateral, so autopilot cannot fly\. Fix: Send 5 ADA/]],
  ["3 ADA", [200, [output(3)]], [/^warning .* 3 ADA for collateral/]],
  ["five outputs of 1 ADA", [200, Array(5).fill(output(1))], [/^warning .* 3 ADA for collateral/]],
  ["500 ADA", [200, [output(500)]], [/^ok /, /^warning .* owns 500 ADA, which whoever steals/]],
  ["a token", [200, [output(5, "ab".repeat(29))]], [/^WRONG /, /^warning .* owns 5 ADA and tokens/]],
  ["what Blockfrost will not say", blockfrostError(500), [/^warning .* did not list what it owns/]],
])("the doctor names the key's address, and judges it when it owns %s", async (_, answer, expected) => {
  expect(await findings({ ...(await owning(answer)), [NAME]: keyFile() })).toEqual([
    `ok ${NAME}: It is a key, with the address ${ADDRESS}.`,
    ...expected.map((pattern) => expect.stringMatching(pattern)),
  ]);
});

test.skipIf(process.platform === "win32").each([
  [0o644, /^WRONG .* Every user of this machine .* chmod 600/],
  [0o640, /^warning .* group .* chmod 600/],
])("a file of mode %d is too open", async (mode, expected) => {
  const env = { ...(await owning([200, [output(5)]])), [NAME]: keyFile(undefined, mode) };
  expect((await findings(env))[1]).toMatch(expected);
});

test("with no key, in practice mode, and after a refused project id, nothing is asked about it", async () => {
  const env = await onPreview();
  expect(await findings(env)).toEqual([`ok ${NAME}: Not set, so autopilot is off.`]);
  expect(await findings({ [NAME]: "missing" })).toEqual([`ok ${NAME}: Not used: practice mode has a key of its own.`]);
  const refused = await findings({ ...env, BLOCKFROST_PROJECT_ID: "previewOther", [NAME]: keyFile() });
  expect(refused[1]).toMatch(/^skipped /);
});

test.each([
  ["is missing", () => join(scratchFolder(), "none.skey"), /Could not read .*none\.skey: no such file/],
  ["is a folder", scratchFolder, /it is a folder/],
  ["is cut short", () => keyFile(newKeyFile(SEED).slice(0, -8)), /its JSON is broken/],
  ["is the public half", () => keyFile(newKeyFile(SEED).replace("SigningKey", "VerificationKey")), /public half/],
  ["is the key itself", () => `5820${SEED.toString("hex")}`, /never the key itself/],
])("a key file that %s stops the start, and neither that nor the doctor shows the key", async (_, pathOf, cause) => {
  const env = { ...(await onPreview()), [NAME]: pathOf() };
  const settings = parseSettings({ ...FREE_PORTS, DATA_DIR: scratchFolder(), ...env });
  const log = createLog(settings, () => {});
  const { message } = await startBot(settings, log).catch((error) => error);
  const { text, wrong } = await examine(env);
  expect([message.split(":")[0], wrong.includes(NAME)]).toEqual([NAME, true]);
  for (const said of [message, text]) {
    expect(said).toMatch(cause);
    expect(said).not.toContain("5e5e5e5e");
  }
});
