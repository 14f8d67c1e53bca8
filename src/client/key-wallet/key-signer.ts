// Reads a key file and signs with it. The package exports key-file-wallet.ts, whose types must not need Node's.

import { signData } from "../../chain/keys/cip8-message-signing.js";
import { type KeyFileFault, MAX_KEY_FILE_BYTES } from "../../chain/keys/key-file-format.js";
import type { KeyRing } from "../../chain/keys/key-from-key-file.js";
import { addressHex } from "../../chain/ledger/address-text.js";
import { networkNamed } from "../../chain/ledger/networks-and-slots.js";
import { inspectTx } from "../../chain/ledger/untrusted-tx.js";
import { witnessSetOf } from "../../chain/ledger/witnesses.js";
import { readStart } from "../../files/user-files.js";
import { isRefusal } from "../../game/refusal.js";
import type { NetworkName } from "../../schemas/network-name.js";
import type { KeyWallet } from "../core/client.js";
import { AsteriaError } from "../core/error.js";

const FAULT_WORDS = {
  empty: "it is empty",
  "not-text": "it is not text",
  "bad-json": "it starts like a .skey file, but its JSON is broken",
  "damaged-key": "the key in it is damaged",
  "bad-checksum": "its words are not a recovery phrase: one is wrong, or out of place",
  "bad-numbering": "its words' numbers do not run in one row",
  "verification-key": "it holds the public half (.vkey). Give the .skey file",
  "stake-key": "it holds a stake key, which cannot spend. Give the payment key",
  "other-key": "it holds another kind of key than a payment key",
  "not-a-key": "it is neither a cardano-cli .skey file nor a recovery phrase",
};

function whyNot(fault: KeyFileFault): string {
  if (fault.why === "too-large") return `it is over ${fault.maxBytes} bytes`;
  if (fault.why === "unknown-word") return `word ${fault.position} is not in the English word list`;
  if (fault.why !== "wrong-word-count") return FAULT_WORDS[fault.why];
  return `it has ${fault.words} words, and a recovery phrase has 12, 15, 18, 21 or 24`;
}

export function badKeyFile(path: string, fault: KeyFileFault): AsteriaError {
  return new AsteriaError("bad-key-file", `${path} cannot sign: ${whyNot(fault)}.`, { details: { why: fault.why } });
}

/** Throws `bad-key-file` if the file cannot be read. */
export async function readKeyBytes(path: string): Promise<Uint8Array> {
  // Someone may paste the secret where its file's name belongs, and it must not come back in an error.
  if (/[{}]|[\da-f]{64}|_x?sk1|(\p{L}+\s+){11}/iu.test(path) && !/[/\\]|\.\w+$/.test(path)) {
    throw new AsteriaError("bad-key-file", "Give the name of a file that holds the key, and never the key itself.");
  }
  return readStart(path, MAX_KEY_FILE_BYTES).catch((error: Error) => {
    throw new AsteriaError("bad-key-file", error.message);
  });
}

/** Loads Mesh. Throws `bad-key-file`. */
export async function readKeyRing(path: string): Promise<KeyRing> {
  const bytes = await readKeyBytes(path);
  const { readKeyFile } = await import("../../chain/keys/key-from-key-file.js");
  const ring = readKeyFile(bytes);
  if (isRefusal(ring)) throw badKeyFile(path, ring);
  return ring;
}

/** It signs whatever it is given, so its caller must review first. */
export function signerOf(ring: KeyRing, network: NetworkName): KeyWallet {
  const address = ring.addressOn(networkNamed(network));
  return {
    address,
    signsAtOnce: true,
    getChangeAddress: async () => addressHex(address),
    signData: async (_address, payloadHex) => signData(ring.key, addressHex(address), Buffer.from(payloadHex, "hex")),
    async signTx(txHex) {
      const untrusted = inspectTx(txHex);
      if (isRefusal(untrusted)) throw new AsteriaError("unsafe-transaction", "That is no transaction in CBOR.");
      return witnessSetOf(untrusted.hash, [ring.key]);
    },
  };
}
