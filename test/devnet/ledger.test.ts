import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { coin, lovelaceOf } from "../../src/chain/ledger/value.js";
import { ADA, accepted, openChain } from "../support/chain.js";
import { bytesIn, scratchFolder } from "../support/folders.js";

function payer(chain) {
  const wallet = chain.wallet(20n * ADA);
  const outputs = [{ address: chain.wallet().addresses[0], value: coin(2n * ADA) }];
  const signed = (plan = {}) => wallet.sign(wallet.build({ outputs, ...plan }));
  return { wallet, signed, submit: (plan?) => accepted(chain.ledger.submit(signed(plan))).hash };
}

describe("the mempool", () => {
  const chain = openChain();
  const { ledger } = chain;
  const heightOf = (hash) => ledger.records.tx(hash)?.height;

  test("judges at the slot after the tip, not by the wall clock", () => {
    const { signed } = payer(chain);
    chain.clock.ms += 20_000;
    expect(ledger.submit(signed({ lowerSlot: ledger.tip.slot + 2 })).error).toMatch(/^OutsideValidityIntervalUTxO/);
    expect(ledger.submit(signed({ upperSlot: ledger.tip.slot + 1 })).error).toMatch(/^OutsideValidityIntervalUTxO/);
    expect(ledger.submit(signed({ lowerSlot: ledger.tip.slot + 1 }))).toHaveProperty("hash");
  });

  test("takes a chain of transactions into one block, and refuses one of them a second time", () => {
    const { signed, submit } = payer(chain);
    const first = signed();
    const hashes = [accepted(ledger.submit(first)).hash, submit()];
    expect(ledger.submit(first).error).toContain("All inputs are spent");
    expect(hashes.map(heightOf)).toEqual([undefined, undefined]);
    ledger.forge();
    expect(hashes.map(heightOf)).toEqual([ledger.tip.height, ledger.tip.height]);
  });

  test("drops a transaction whose time runs out before the next block, and what was built on it", () => {
    const { wallet, submit } = payer(chain);
    const hashes = [submit({ upperSlot: ledger.tip.slot + 5 }), submit()];
    chain.clock.ms += 5000;
    ledger.forge();
    expect(hashes.map((hash) => ledger.records.tx(hash))).toEqual([undefined, undefined]);
    expect(lovelaceOf(wallet.holds())).toBe(20n * ADA);
  });

  test("refuses what is unsigned or is no transaction", () => {
    const { wallet } = payer(chain);
    expect(ledger.submit(wallet.build({ outputs: [] }).cbor)).toHaveProperty("error");
    for (const cbor of ["", "00", "84a0a0f5f6", "81".repeat(5000)]) expect(ledger.submit(cbor)).toHaveProperty("error");
  });

  test("gets its block before time is skipped", () => {
    const hash = payer(chain).submit();
    const { slot } = ledger.tip;
    ledger.advance(3_600_000);
    expect(heightOf(hash)).toBe(ledger.tip.height - 1);
    expect(ledger.tip.slot).toBe(slot + 3600);
  });

  test.each([false, true])(
    "gets a rolled-back transaction back, in a block of another hash, unless drop is set (%s)",
    (drop) => {
      const hash = payer(chain).submit();
      ledger.forge();
      const undone = ledger.tip;
      ledger.rollback(1, drop);
      expect(heightOf(hash)).toBeUndefined();
      ledger.forge();
      expect(ledger.tip.hash).not.toBe(undone.hash);
      expect(heightOf(hash)).toBe(drop ? undefined : undone.height);
    },
  );
});

describe("storage", () => {
  test("a day of empty blocks adds no byte", () => {
    const folder = scratchFolder();
    const { devnet, ledger, clock } = openChain({ path: join(folder, "chain.db") });
    const [bytes, { height }] = [bytesIn(folder), ledger.tip];
    for (let block = 0; block < 43_200; block++) {
      clock.ms += 2000;
      ledger.forge();
    }
    expect(ledger.tip.height).toBe(height + 43_200);
    expect(bytesIn(folder)).toBe(bytes);
    devnet.stop();
  });

  test("after a crash the board, the mempool and the skipped time are still there, and the height has not fallen", () => {
    const path = join(scratchFolder(), "chain.db");
    const before = openChain({ path });
    before.genesis.play(before.wallet(20n * ADA), before.genesis.firstGame()[0]);
    const { submit } = payer(before);
    for (let block = 0; block < 10; block++) {
      before.clock.ms += 2000;
      before.ledger.forge();
    }
    const waiting = submit();

    const after = openChain({ path, clock: before.clock });
    expect(after.genesis.manifest).toEqual(before.genesis.manifest);
    expect(after.genesis.board().ships).toMatchObject([{ name: "SHIP0", cell: { x: 10, y: 5 } }]);
    expect(after.ledger.records.mempool().map(({ hash }) => hash)).toEqual([waiting]);
    expect(after.ledger.tip.height).toBeGreaterThan(before.ledger.tip.height);
    expect(after.ledger.tip.slot).toBe(before.ledger.tip.slot);
    after.devnet.stop();
  });
});
