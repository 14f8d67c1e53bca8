import { randomBytes } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { Command, Option } from "commander";
import { newKeyFile } from "../../chain/keys/key-file-format.js";
import { networkNamed } from "../../chain/ledger/networks-and-slots.js";
import { fileError } from "../../files/user-files.js";
import { NETWORK_NAMES, type NetworkName } from "../../schemas/network-name.js";
import { networkName } from "../../words/format-amounts-and-names.js";
import { findNetwork } from "../settings/ask-api-for-network.js";
import type { Settings } from "../settings/settings.js";

interface Flags {
  readonly network?: NetworkName;
  readonly json?: true;
}

async function show(file: string, network: NetworkName, asJson: boolean): Promise<void> {
  const { readKeyRing } = await import("../../client/key-wallet/key-signer.js");
  const ring = await readKeyRing(file);
  const address = ring.addressOn(networkNamed(network));
  if (!asJson) console.error(`Its address on ${networkName(network)}:`);
  console.log(asJson ? JSON.stringify({ network, address, keyHash: ring.key.hash }) : address);
}

async function make(file: string): Promise<void> {
  try {
    await writeFile(file, newKeyFile(randomBytes(32)), { flag: "wx", mode: 0o600, flush: true });
  } catch (error) {
    const exists = error instanceof Error && "code" in error && error.code === "EEXIST";
    throw exists ? new Error(`${file} exists already, and a key is never replaced.`) : fileError("write", file, error);
  }
  console.error(`Made a key in ${file}. Keep it secret, and keep a copy: its ADA is lost with it.`);
}

/** `asteria-bot key`. Standard output has the address alone. */
export function keyCommands(settings: () => Settings): Command {
  const key = new Command("key").description("make a key file for a pilot or for autopilot, or show its address");
  const networkHelp = "whose address to show (default: the one of this machine's settings)";
  const withFile = (name: string): Command =>
    key
      .command(name)
      .argument("<file>")
      .addOption(new Option("--network <name>", networkHelp).choices(NETWORK_NAMES))
      .option("--json", "print {network, address, keyHash}");
  withFile("new")
    .description("write a new payment key as cardano-cli does, readable by you alone")
    .addHelpText("after", "\nExample:\n  asteria-bot key new pilot.skey")
    .action(async (file: string, { network: named, json }: Flags) => {
      const network = named ?? (await findNetwork(settings()));
      await make(file);
      await show(file, network, json === true);
    });
  withFile("show")
    .description("print the address of a .skey file, or of a file with a recovery phrase")
    .addHelpText("after", "\nExample:\n  asteria-bot key show pilot.skey --network mainnet")
    .action(async (file: string, { network, json }: Flags) =>
      show(file, network ?? (await findNetwork(settings())), json === true),
    );
  return key;
}
