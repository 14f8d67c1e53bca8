// A key file's address, found without loading Mesh into the doctor's process.

import { execFile } from "node:child_process";
import { join } from "node:path";
import { parseKeyFile } from "../../chain/keys/key-file-format.js";
import { SigningKey } from "../../chain/keys/signing-key.js";
import { addressText } from "../../chain/ledger/address-text.js";
import { NETWORKS, type NetworkName } from "../../chain/ledger/network.js";
import { badKeyFile, readKeyBytes } from "../../client/key-wallet/key-signer.js";
import { PACKAGE_ROOT } from "../../files/package-files.js";

/** CIP-19's type for the address of a key with no stake part. */
const ENTERPRISE_TYPE = "6";

/** Throws, in the words that the bot would use at its start, if the file holds no usable key. */
export async function addressOfKeyFile(path: string, network: NetworkName): Promise<string> {
  const secret = parseKeyFile(await readKeyBytes(path));
  if ("why" in secret) throw badKeyFile(path, secret);
  if ("seed" in secret) return addressText(ENTERPRISE_TYPE + NETWORKS[network].id + new SigningKey(secret.seed).hash);

  // Only Mesh can read a phrase or an extended key. Loading it here would block the checks that wait for servers.
  const command = [join(PACKAGE_ROOT, "dist/src/cli/main.js"), "key", "show", "--network", network, "--", path];
  return new Promise((resolve, reject) => {
    execFile(process.execPath, command, (error, stdout, stderr) =>
      error ? reject(new Error(stderr.trim() || error.message)) : resolve(stdout.trim()),
    );
  });
}
