import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { checkSignature } from "@meshsdk/core";
import { decodeTx, encodeTxBody } from "cardano-hw-interop-lib";
import { describe, expect, test } from "vitest";
import { provesPaymentKey, signData } from "../../src/chain/keys/cip8-message-signing.js";
import { parseKeyAddress } from "../../src/chain/ledger/address.js";
import { blake2b } from "../../src/chain/ledger/crypto.js";
import { coin } from "../../src/chain/ledger/value.js";
import { addWitnesses, witnessSetOf } from "../../src/chain/ledger/witnesses.js";
import { plain } from "../../src/text/formatted-text.js";
import { explainToClient } from "../../src/words/api-refusals.js";
import { explain } from "../../src/words/refusals.js";
import { ADA, accepted, openChain } from "../support/chain.js";
import { coseSign, TestWallet } from "../support/wallet.js";

const chain = openChain();

describe("a signed message", () => {
  const wallet = new TestWallet("");
  const address = parseKeyAddress(wallet.address);
  const message = "Link to alice. Code 0123";
  const sign = (key, text = message, options = {}) =>
    coseSign(key, address.hex, Buffer.from(text).toString("hex"), options);
  const honest = sign(wallet.keys[0]);

  test.each([
    ["by the payment key", honest, true],
    [
      "by the payment key over its hash, as hardware wallets sign",
      sign(wallet.keys[0], message, { hashed: true }),
      true,
    ],
    ["with the COSE_Sign1 tag", { ...honest, signature: `d2${honest.signature}` }, true],
    ["by the address's stake key", sign(wallet.stakeKey), false],
    ["by another key of the wallet", sign(wallet.keys[1]), false],
    ["over another message", sign(wallet.keys[0], "Link to mallory. Code 0123"), false],
    ["by another key that shows the payment key", { ...sign(wallet.keys[1]), key: honest.key }, false],
    ["that is cut short", { ...honest, signature: honest.signature.slice(0, -4) }, false],
    ["that is not CBOR", { signature: "ff", key: "ff" }, false],
    ["that is empty", { signature: "", key: "" }, false],
  ])("%s", (_name, signature, proves) => {
    expect(provesPaymentKey(address, message, signature)).toBe(proves);
  });

  test("from a practice wallet satisfies another library's check", async () => {
    const { keys, addresses } = chain.wallet();
    const signature = signData(keys[0], parseKeyAddress(addresses[0]).hex, Buffer.from(message));
    expect(await checkSignature(message, signature, addresses[0])).toBe(true);
  });

  test("only an address that a key spends can be proved", () => {
    const stake = CSL.RewardAddress.new(
      0,
      CSL.Credential.from_keyhash(wallet.stakeKey.to_public().hash()),
    ).to_address();
    const texts = [stake.to_bech32(), stake.to_hex(), chain.genesis.layout.potAddress, "", "00", "hello"];
    expect(texts.map(parseKeyAddress)).toEqual(Array(texts.length).fill(undefined));
  });
});

describe("a wallet's witness set", () => {
  const [player, stranger] = [chain.wallet(20n * ADA), chain.wallet(20n * ADA)];
  const tx = chain.genesis.build(player, chain.genesis.firstGame()[0]);
  const other = player.build({ outputs: [{ address: stranger.addresses[0], value: coin(ADA) }] });

  test.each([
    ["from a stranger", witnessSetOf(tx.hash, stranger.keys), "missing-signature"],
    ["that is empty", "a0", "missing-signature"],
    ["over another transaction", witnessSetOf(other.hash, player.keys), "bad-signature", "other-bytes"],
    ["that is not CBOR", "zz", "bad-signature", "unreadable"],
  ])("%s is refused", (_name, witnessSet, refused, why = undefined) => {
    expect(addWitnesses(tx, witnessSet)).toEqual({ refused, why });
  });

  test("over the body as another library rewrites it is refused, in words that name that cause", () => {
    const decoded = decodeTx(Buffer.from(tx.cbor, "hex")).body;
    const rewritten = encodeTxBody({ ...decoded, inputs: { ...decoded.inputs, hasTag: false } });
    const refusal = addWitnesses(tx, witnessSetOf(blake2b(rewritten, 32), player.keys));
    expect(plain(explain(refusal, 0).text)).toBe(
      "The wallet signed other bytes than it was given. Most likely it rewrote the transaction first, and it will do so every time. Nothing was sent. Update the wallet, or open this account in another wallet.",
    );
    expect(explainToClient(refusal, 0).message).toContain("without serialising it again");
  });

  test("with more signatures than the fee has room for keeps the needed one, the hash and the redeemers", () => {
    const { signed } = accepted(addWitnesses(tx, witnessSetOf(tx.hash, [...stranger.keys, ...player.keys])));
    expect(CSL.FixedTransaction.from_hex(signed).witness_set().vkeys().len()).toBe(1);
    expect(chain.ledger.submit(signed)).toEqual({ hash: tx.hash });
  });
});
