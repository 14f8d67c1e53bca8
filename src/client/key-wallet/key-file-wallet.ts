// A wallet whose key is in a file. It needs Node, so a browser's bundle leaves it out.

import { networkNamed } from "../../chain/ledger/networks-and-slots.js";
import { NETWORK_NAMES, type NetworkName, networkNameSchema } from "../../schemas/network-name.js";
import type { KeyWallet } from "../core/client.js";
import { AsteriaError } from "../core/error.js";
import { readKeyRing, signerOf } from "./key-signer.js";

/**
 * Reads a cardano-cli payment key (`.skey`, plain or extended) or a recovery phrase. The key stays in this process.
 * Under `client.act` the wallet decodes each transaction, and refuses one that does anything but what you asked. Its
 * `signTx`, called directly, signs whatever you give it. A round on other validators than this package's, such as
 * TxPipe's, needs `allowUnverified`. So does deploying a round without naming its pot.
 *
 * @example
 * const wallet = await walletFromKeyFile("pilot.skey", (await client.status()).network);
 * await client.login(wallet);
 */
export async function walletFromKeyFile(
  path: string,
  network: NetworkName,
  { allowUnverified = false } = {},
): Promise<KeyWallet> {
  if (!networkNameSchema.safeParse(network).success)
    throw new TypeError(`The network must be one of ${NETWORK_NAMES.join(", ")}.`);
  const signer = signerOf(await readKeyRing(path), network);
  return {
    ...signer,
    async check(proposal, client) {
      // Loaded late, since it brings the machine that applies a script's parameters.
      const { needsTrust, review } = await import("./review-tx.js");
      const found = await review(proposal, client, { address: signer.address, network: networkNamed(network) });
      if (allowUnverified || !needsTrust(found, networkNamed(network))) return;
      const message = found.isPotUnnamed
        ? "The bot would choose the pot, and its scripts cannot be checked yet. Give round-create a potLovelace or, if you trust the bot, set allowUnverified."
        : "The round's scripts are not this package's. If you trust the bot and the round, set allowUnverified.";
      throw new AsteriaError("unverified-round", message);
    },
  };
}
