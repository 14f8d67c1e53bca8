import { randomBytes } from "node:crypto";
import { Agent, request } from "node:http";
import { json } from "node:stream/consumers";
import { SigningKey } from "../../src/chain/keys/signing-key.js";
import { keyAddress } from "../../src/chain/ledger/address.js";
import { list } from "../../src/chain/ledger/cbor-writer.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { writeOutput, writeRef } from "../../src/chain/ledger/output-cbor.js";
import { afterTxs, effectOf } from "../../src/chain/ledger/tx-hash-and-effects.js";
import { witnessSetOf } from "../../src/chain/ledger/witnesses.js";

// `fetch` takes several times the processor time, which would slow the bot on the same machine.
const agent = new Agent({ keepAlive: true, timeout: 3000 });

async function post(url: string, body: object) {
  const response = await new Promise((resolve, reject) =>
    request(url, { method: "POST", agent, headers: { "content-type": "application/json" } }, resolve)
      .on("error", reject)
      .end(JSON.stringify(body)),
  );
  const answer = await json(response);
  if (answer.error) throw new Error(`The signing page was refused: ${answer.error.message}`);
  return answer;
}

/** A wallet of one key. It keeps count of its own outputs, so only the bot puts questions to the chain. */
export function openWallet() {
  const key = new SigningKey(randomBytes(32));
  const address = keyAddress(NETWORKS.devnet, key.hash);
  const isOwn = (utxo) => utxo.address === address;
  let utxos = [];
  return {
    address,
    receive: (outputs) => utxos.push(...outputs.filter(isOwn)),
    /** Does what the signing page does. Gives the transaction without its signature, and what the page then shows. */
    async sign(link: string) {
      const cbors = utxos.map((utxo) => list([writeRef(utxo.ref), writeOutput(utxo)]));
      const { cbor, hash } = await post(`${link}/build`, { changeAddress: address, utxos: cbors });
      const view = await post(`${link}/submit`, { hash, witnessSet: witnessSetOf(hash, [key]) });
      utxos = afterTxs(utxos, [effectOf(cbor)], isOwn);
      return { hash, view };
    },
  };
}
