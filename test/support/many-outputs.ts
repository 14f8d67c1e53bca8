import { randomBytes } from "node:crypto";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { expect } from "vitest";
import type { TestBot } from "./bot.js";
import { outputsAt } from "./wallet.js";

const OUTPUTS_PER_TX = 220;
const FEE_LOVELACE = 1_000_000n;

const coin = (lovelace: bigint) => CSL.BigNum.from_str(String(lovelace));

/** Pays an address many outputs of one size, by real transactions, which are in a block when this resolves. */
export async function payManyOutputs(bot: TestBot, address: string, count: number, lovelace: bigint) {
  const url = `${bot.playgroundUrl}/blockfrost`;
  for (let left = count; left > 0; left -= OUTPUTS_PER_TX) {
    const size = Math.min(left, OUTPUTS_PER_TX);
    const key = CSL.PrivateKey.from_normal_bytes(randomBytes(32));
    const payer = CSL.EnterpriseAddress.new(0, CSL.Credential.from_keyhash(key.to_public().hash())).to_address();
    await bot.fund(payer.to_bech32(), BigInt(size) * lovelace + FEE_LOVELACE);
    const [{ tx_hash, output_index }] = await outputsAt(url, [payer.to_bech32()]);

    const [inputs, outputs] = [CSL.TransactionInputs.new(), CSL.TransactionOutputs.new()];
    inputs.add(CSL.TransactionInput.new(CSL.TransactionHash.from_hex(tx_hash), output_index));
    const output = CSL.TransactionOutput.new(CSL.Address.from_bech32(address), CSL.Value.new(coin(lovelace)));
    for (let index = 0; index < size; index++) outputs.add(output);
    const body = CSL.TransactionBody.new_tx_body(inputs, outputs, coin(FEE_LOVELACE));
    const tx = CSL.FixedTransaction.new_from_body_bytes(body.to_bytes());
    tx.sign_and_add_vkey_signature(key);
    const headers = { "content-type": "application/cbor" };
    const answer = await fetch(`${url}/tx/submit`, { method: "POST", headers, body: tx.to_bytes() });
    expect(answer.status, await answer.text()).toBe(200);
    await bot.skip(1);
  }
}
