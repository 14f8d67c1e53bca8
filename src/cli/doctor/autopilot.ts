// Autopilot's key: who can read it and, in one request, what it owns.

import { statSync } from "node:fs";
import { z } from "zod";
import { LOVELACE_PER_ADA } from "../../game/money.js";
import { COLLATERAL_LOVELACE } from "../../service/autopilot/delegate-wallet.js";
import { ada } from "../../words/units.js";
import { messageOf } from "../settings/logger.js";
import { askBlockfrost } from "./blockfrost.js";
import { about, blocked, type CheckContext, type Finding } from "./finding.js";
import { addressOfKeyFile } from "./key-address.js";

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

/** `mayAsk` is whether Blockfrost has accepted the project id. Asking on after a refusal gets a client banned. */
export async function checkAutopilot(context: CheckContext, mayAsk: boolean): Promise<Finding[]> {
  const { AUTOPILOT_KEY_FILE: path, network } = context.settings;
  const unchecked = blocked(context, "AUTOPILOT_KEY_FILE", "BLOCKFROST_PROJECT_ID");
  if (unchecked) return path === undefined ? [] : unchecked;
  if (network === "devnet") return path === undefined ? [] : [ok("Not used: practice mode has a key of its own.")];
  if (path === undefined) return [ok("Not set, so autopilot is off.")];

  let address: string;
  try {
    address = await addressOfKeyFile(path, network);
  } catch (error) {
    return [wrong(messageOf(error), "Make a key with asteria-bot key new FILE, and name that file.")];
  }
  return [
    ok(`It is a key, with the address ${address}.`),
    ...checkReaders(path),
    ...(mayAsk
      ? await checkHoldings(context, address)
      : [skipped("Its collateral is not checked until Blockfrost answers.")]),
  ];
}
