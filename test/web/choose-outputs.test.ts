import { Serialization } from "@cardano-sdk/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { forWholeWallet } from "../../src/service/core/parse-wallet-report.js";
import { chooseOutputs, fitsOneRequest } from "../../src/web/sign/choose-outputs-to-report.js";
import { valueOfOutput } from "../../src/web/sign/read-output-value.js";

const address = "addr_test1vz2fxv2umyhttkxyxp8x0dlpdt3k6cwng5pxj3jhsydzerspjrlsz";
const [GEM, NFT] = [`${"ab".repeat(28)}47454d`, `${"cd".repeat(28)}4e4654`];
let outputs = 0;

/** Written by the SDK's encoder. With a datum it takes the newer form of an output, a map. */
function utxo(coins: bigint, tokens: [string, bigint][] = [], datum?: bigint | Uint8Array): string {
  const value = { coins, assets: tokens.length > 0 ? new Map(tokens) : undefined };
  const input = { txId: "11".repeat(32), index: outputs++, address };
  return Serialization.TransactionUnspentOutput.fromCore([input, { address, value, datum }]).toCbor();
}
const many = (length: number, make: (index: number) => string) => Array.from({ length }, (_, index) => make(index));

test("an output's ADA and tokens are read as the SDK wrote them", () => {
  const hex = (minLength: number, maxLength: number) =>
    fc.uint8Array({ minLength, maxLength }).map((bytes) => Buffer.from(bytes).toString("hex"));
  const amount = fc.bigInt({ min: 1n, max: 2n ** 64n - 1n });
  const unit = fc.tuple(hex(28, 28), hex(0, 32)).map((parts) => parts.join(""));
  const tokens = fc.uniqueArray(fc.tuple(unit, amount), { selector: ([one]) => one });
  const property = fc.property(amount, tokens, fc.option(amount, { nil: undefined }), (lovelace, held, datum) => {
    expect(valueOfOutput(utxo(lovelace, held, datum).toUpperCase())).toEqual({ lovelace, tokens: new Map(held) });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("lists and maps of indefinite length are read too", () => {
  const value = `9f07bf581c${GEM.slice(0, 56)}bf5f424745414dff09ffffff`;
  expect(valueOfOutput(`9f80bf004001${value}ffff`)).toEqual({ lovelace: 7n, tokens: new Map([[GEM, 9n]]) });
});

test.each(["", "xyz", "8200", "820000", "9f", "82009bffffffffffffffff", "81".repeat(20_000)])(
  "what is no output is blamed on the wallet (%#)",
  (cbor) => {
    expect(() => valueOfOutput(cbor)).toThrow("unreadable");
  },
);

test("the richest outputs and the holders of needed tokens are sent, and the rest is counted", () => {
  const [rich, prize] = [utxo(900_000_000n), utxo(1_200_000n, [[NFT, 1n]])];
  const all = [...many(2500, () => utxo(2_000_000n)), utxo(1_200_000n, [[GEM, 1n]]), rich, prize];
  const { utxos, omitted } = chooseOutputs(all, [NFT]);
  expect([fitsOneRequest(all), fitsOneRequest(utxos), utxos.length]).toEqual([false, true, 2000]);
  expect(utxos).toEqual(expect.arrayContaining([rich, prize]));
  expect(omitted).toEqual({ outputs: 503, lovelace: String(502 * 2_000_000 + 1_200_000), hasNeededTokens: false });
});

test("a token that lies in thousands of outputs crowds out neither the ADA nor another token", () => {
  const wanted = [utxo(5_000_000n), utxo(1_200_000n, [[NFT, 1n]]), utxo(1_200_000n, [[GEM, 500n]])];
  const { utxos, omitted } = chooseOutputs([...many(2500, () => utxo(1_300_000n, [[GEM, 2n]])), ...wanted], [GEM, NFT]);
  expect(utxos).toEqual(expect.arrayContaining(wanted));

  const lacking = { refused: "missing-token", unit: GEM, missing: 9n } as const;
  const told = (hasNeededTokens: boolean) =>
    forWholeWallet(lacking, { changeAddress: address, utxos }, { ...omitted, lovelace: 0n, hasNeededTokens });
  expect(told(omitted.hasNeededTokens)).toEqual({ refused: "too-many-outputs", outputs: 2503, readOutputs: 2000 });
  expect(told(false)).toEqual(lacking);
});

test("a few hundred very large outputs are cut to a body that the bot takes", () => {
  const all = many(300, () => utxo(30_000_000n, [], new Uint8Array(4000)));
  const report = chooseOutputs(all, []);
  expect(fitsOneRequest(all)).toBe(false);
  expect(JSON.stringify(report).length).toBeLessThan(2 * 1024 * 1024);
  expect(report.utxos.length).toBeGreaterThan(200);
});
