import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { newKeyFile } from "../../src/chain/keys/key-file-format.js";
import { readKeyFile } from "../../src/chain/keys/key-from-key-file.js";
import { SigningKey } from "../../src/chain/keys/signing-key.js";
import { mesh } from "../../src/chain/ledger/load-mesh.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";

const read = (text: string | Buffer) => readKeyFile(Buffer.from(text));
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");
const cliFile = (type: string, cborHex: string) => JSON.stringify({ type, description: "", cborHex }, null, 4);
const credential = (key) => CSL.Credential.from_keyhash(key.to_public().hash());
const enterprise = (key, network = 0) => CSL.EnterpriseAddress.new(network, credential(key)).to_address().to_bech32();
const MESSAGE = Buffer.from("a transaction's hash");
const PLAIN = "PaymentSigningKeyShelley_ed25519";
const EXTENDED = "PaymentExtendedSigningKeyShelley_ed25519_bip32";

function emurgoWallet(entropy: string) {
  const root = CSL.Bip32PrivateKey.from_bip39_entropy(Buffer.from(entropy, "hex"), new Uint8Array());
  const account = [1852, 1815, 0].reduce((key, index) => key.derive(2 ** 31 + index), root);
  const [payment, stake] = [0, 2].map((role) => account.derive(role).derive(0));
  const addressOn = (network: number) =>
    CSL.BaseAddress.new(network, credential(payment.to_raw_key()), credential(stake.to_raw_key()))
      .to_address()
      .to_bech32();
  return { payment, addressOn };
}

// By BIP-39's rule, from the entropy beside each.
const PHRASE = "legal winner thank year wave sausage worth useful legal winner thank yellow";
const WORDS = PHRASE.split(" ");
const WALLET = emurgoWallet("7f".repeat(16));

test.each([
  [PHRASE, "7f".repeat(16)],
  [`${"abandon ".repeat(14)}address`, "00".repeat(20)],
  [`${"zoo ".repeat(17)}when`, "ff".repeat(24)],
  [`${"abandon ".repeat(20)}admit`, "00".repeat(28)],
  [`${"zoo ".repeat(23)}vote`, "ff".repeat(32)],
])("the phrase %s gives the address and signatures that Emurgo's library does", (phrase, entropy) => {
  const [ring, wallet] = [read(phrase), emurgoWallet(entropy)];
  expect([ring.addressOn(NETWORKS.preview), ring.addressOn(NETWORKS.mainnet)]).toEqual([0, 1].map(wallet.addressOn));
  expect(hex(ring.key.sign(MESSAGE))).toBe(wallet.payment.to_raw_key().sign(MESSAGE).to_hex());
});

test("any extended key signs as Emurgo's library does", () => {
  const signsAlike = (entropy: Uint8Array, message: Uint8Array) => {
    const theirs = CSL.Bip32PrivateKey.from_bip39_entropy(entropy, new Uint8Array()).to_raw_key();
    const ours = new SigningKey(mesh().cst.Ed25519PrivateKey.fromExtendedBytes(theirs.as_bytes()));
    expect([ours.hash, hex(ours.sign(message))]).toEqual([
      theirs.to_public().hash().to_hex(),
      theirs.sign(message).to_hex(),
    ]);
  };
  const entropy = fc.uint8Array({ minLength: 16, maxLength: 16 });
  fc.assert(fc.property(entropy, fc.uint8Array(), signsAlike), { seed: 1, numRuns: 10 });
});

const SEED = Buffer.alloc(32, 9);
const EXTENDED_HEX = `5880${hex(WALLET.payment.to_128_xprv())}`;
const ENCODINGS = {
  "as it is": (text) => text,
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "with CRLF": (text) => `${text}\n`.replaceAll("\n", "\r\n"),
  "in UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "in big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "with spaces that do not break": (text) => text.replaceAll(" ", "\u00a0"),
};

test.each(Object.entries(ENCODINGS))("each kind of file reads the same %s", (_name, save) => {
  const files = [newKeyFile(SEED), cliFile(EXTENDED, EXTENDED_HEX), PHRASE];
  expect(files.map((file) => read(save(file)).addressOn(NETWORKS.mainnet))).toEqual([
    enterprise(CSL.PrivateKey.from_normal_bytes(SEED), 1),
    enterprise(WALLET.payment.to_raw_key(), 1),
    WALLET.addressOn(1),
  ]);
});

test.each([
  ["in capitals", PHRASE.toUpperCase()],
  ["with commas", WORDS.join(", ")],
  ["as a JSON list", JSON.stringify(WORDS)],
  ["numbered", WORDS.map((word, at) => `${at + 1}. ${word}`).join("\n")],
  ["numbered with #", WORDS.map((word, at) => `#${at + 1} ${word}`).join("\n")],
  ["in two columns", [0, 1, 2, 3, 4, 5].map((at) => `${at + 1}) ${WORDS[at]}\t${at + 7}) ${WORDS[at + 6]}`).join("\n")],
  ["under a comment and a label", `# my pilot\nRecovery phrase: ${PHRASE}\n`],
])("a phrase may be written %s", (_name, text) => {
  expect(read(text).addressOn(NETWORKS.preview)).toBe(WALLET.addressOn(0));
});

test.each([
  [" \n", { why: "empty" }],
  ["a".repeat(16_385), { why: "too-large", maxBytes: 16_384 }],
  ["%PDF-1.7", { why: "not-text" }],
  [newKeyFile(SEED).slice(0, -9), { why: "bad-json" }],
  ['{"name": "asteria"}', { why: "not-a-key" }],
  [hex(SEED), { why: "not-a-key" }],
  [cliFile("PaymentVerificationKeyShelley_ed25519", `5820${hex(SEED)}`), { why: "verification-key" }],
  [cliFile("StakeSigningKeyShelley_ed25519", `5820${hex(SEED)}`), { why: "stake-key" }],
  [cliFile("StakePoolSigningKey_ed25519", `5820${hex(SEED)}`), { why: "other-key" }],
  [cliFile(PLAIN, `5820${hex(SEED).slice(2)}`), { why: "damaged-key" }],
  [cliFile(EXTENDED, `588000${EXTENDED_HEX.slice(6)}`), { why: "damaged-key" }],
  [cliFile(EXTENDED, `5880${"00".repeat(128)}`), { why: "damaged-key" }],
  [
    cliFile(EXTENDED, `5880${hex(WALLET.payment.to_128_xprv().map((byte, at) => (at === 31 ? byte | 0x80 : byte)))}`),
    { why: "damaged-key" },
  ],
  [WORDS.slice(1).join(" "), { why: "wrong-word-count", words: 11 }],
  [PHRASE.replace("sausage", "sossage"), { why: "unknown-word", position: 6 }],
  [PHRASE.replace("yellow", "year"), { why: "bad-checksum" }],
  [WORDS.map((word, at) => `${Math.min(at + 1, 11)}. ${word}`).join("\n"), { why: "bad-numbering" }],
])("bad file %# is refused with its cause and none of its content", (text, cause) => {
  expect(read(text)).toEqual({ refused: "bad-key-file", ...cause });
});
