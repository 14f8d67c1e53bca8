// Autopilot's key: who can read it and, in one request, what it owns.

import { execFile } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { parseKeyFile } from "../../chain/keys/key-file-format.js";
import { SigningKey } from "../../chain/keys/signing-key.js";
import { addressText } from "../../chain/ledger/address-text.js";
import { networkNamed } from "../../chain/ledger/networks-and-slots.js";
import { badKeyFile, readKeyBytes } from "../../client/key-wallet/key-signer.js";
import { PACKAGE_ROOT } from "../../files/package-files.js";
import { LOVELACE_PER_ADA } from "../../game/format-ada.js";
import type { NetworkName } from "../../schemas/network-name.js";
import { COLLATERAL_LOVELACE } from "../../service/autopilot/delegate-wallet.js";
import { ada } from "../../words/format-amounts-and-names.js";
import { messageOf } from "../settings/logger.js";
import { askBlockfrost } from "./blockfrost.js";
import { about, blocked, type CheckContext, type Finding } from "./finding.js";

/**
 * Enough collateral for the most expensive transaction at today's fees, plus the minimum ADA of the collateral return.
 */
const LEAST_LOVELACE = 2n * LOVELACE_PER_ADA;
const MOST_LOVELACE = 4n * COLLATERAL_LOVELACE;
/** The ledger's limit. */
const PLEDGED_OUTPUTS = 3;
const LISTED_OUTPUTS = 50;

const outputsSchema = z.array(
  z.object({
    amount: z.array(z.object({ unit: z.string(), quantity: z.string().regex(/^\d+$/).transform(BigInt) })),
    reference_script_hash: z.string().nullish(),
  }),
);
const { ok, skipped, warning, wrong } = about("AUTOPILOT_KEY_FILE");
const totalOf = (lovelaces: readonly bigint[]): bigint => lovelaces.reduce((a, b) => a + b, 0n);

function checkReaders(path: string): Finding[] {
  // Windows has no such bits.
  const mode = process.platform === "win32" ? 0 : statSync(path).mode;
  const fix = `Run chmod 600 ${path}, as the user that runs the bot. If anyone may have copied it, change the key.`;
  if (mode & 0o006) return [wrong("Every user of this machine can read or change the file.", fix)];
  return mode & 0o060 ? [warning("The file's group can read or change it.", fix)] : [];
}

async function checkHoldings(context: CheckContext, address: string): Promise<Finding[]> {
  const answer = await askBlockfrost(context, `/addresses/${address}/utxos?count=${LISTED_OUTPUTS}`);
  // An address that was never paid is unknown to Blockfrost.
  const json = typeof answer === "string" ? undefined : answer.status === 404 ? [] : answer.json;
  const outputs = outputsSchema.safeParse(json).data;
  if (!outputs) {
    const cause = typeof answer === "string" ? answer : `its answer, with status ${answer.status}, could not be read`;
    return [warning(`Blockfrost did not list what it owns: ${cause}.`, "Try again, or look in an explorer.")];
  }

  const lovelaceOf = ({ amount }: (typeof outputs)[number]): bigint =>
    amount.find(({ unit }) => unit === "lovelace")?.quantity ?? 0n;
  const plain = outputs.filter((output) => output.amount.length === 1 && !output.reference_script_hash).map(lovelaceOf);
  const pledgeLovelace = totalOf(plain.sort((a, b) => Number(b - a)).slice(0, PLEDGED_OUTPUTS));
  const send = `Send ${ada(COLLATERAL_LOVELACE)}, and no token, to its address.`;
  const has = `It has ${ada(pledgeLovelace)} for collateral`;
  const collateral =
    pledgeLovelace < LEAST_LOVELACE
      ? wrong(`${has}, so autopilot cannot fly.`, send)
      : pledgeLovelace < COLLATERAL_LOVELACE
        ? warning(`${has}, which a dearer flight may not find enough.`, send)
        : ok(`${has}.`);

  const ownedLovelace = totalOf(outputs.map(lovelaceOf));
  const hasTokens = outputs.some(({ amount }) => amount.length > 1);
  if (ownedLovelace <= MOST_LOVELACE && !hasTokens) return [collateral];
  // Only a warning, since anyone can pay to an address.
  const owned = `${outputs.length < LISTED_OUTPUTS ? "" : "at least "}${ada(ownedLovelace)}${hasTokens ? " and tokens" : ""}`;
  const fix = `Use a key that serves nothing else, and leave it ${ada(COLLATERAL_LOVELACE)}.`;
  return [collateral, warning(`It owns ${owned}, which whoever steals the key gets.`, fix)];
}

/** `served` is known once the API has answered. Asking on after a refusal gets a client banned. */
export async function checkAutopilot(context: CheckContext, served: NetworkName | undefined): Promise<Finding[]> {
  const { AUTOPILOT_KEY_FILE: path, network = served } = context.settings;
  const unchecked = blocked(context, "AUTOPILOT_KEY_FILE", "BLOCKFROST_PROJECT_ID");
  if (unchecked) return path === undefined ? [] : unchecked;
  if (network === "devnet") return path === undefined ? [] : [ok("Not used: practice mode has a key of its own.")];
  if (path === undefined) return [ok("Not set, so autopilot is off.")];

  if (network === undefined) return [skipped("Not checked until BLOCKFROST_URL answers.")];

  let address: string;
  try {
    address = await addressOfKeyFile(path, network);
  } catch (error) {
    return [wrong(messageOf(error), "Make a key with asteria-bot key new FILE, and name that file.")];
  }
  const holdings = served
    ? await checkHoldings(context, address)
    : [skipped("Its collateral is not checked until Blockfrost answers.")];
  return [ok(`It is a key, with the address ${address}.`), ...checkReaders(path), ...holdings];
}

/** CIP-19's type for the address of a key with no stake part. */
const ENTERPRISE_TYPE = "6";

/** Does not load Mesh into this process. If the file holds no usable key, it throws what the bot would at its start. */
async function addressOfKeyFile(path: string, network: NetworkName): Promise<string> {
  const secret = parseKeyFile(await readKeyBytes(path));
  if ("why" in secret) throw badKeyFile(path, secret);
  if ("seed" in secret)
    return addressText(ENTERPRISE_TYPE + networkNamed(network).id + new SigningKey(secret.seed).hash);

  // Only Mesh can read a phrase or an extended key. Loading it here would block the checks that wait for servers.
  const command = [join(PACKAGE_ROOT, "dist/src/cli/main.js"), "key", "show", "--network", network, "--", path];
  return new Promise((resolve, reject) => {
    execFile(process.execPath, command, (error, stdout, stderr) =>
      error ? reject(new Error(stderr.trim() || error.message)) : resolve(stdout.trim()),
    );
  });
}
