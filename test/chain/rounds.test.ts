import { describe, expect, test } from "vitest";
import { encodePellet, encodePot, encodeShip } from "../../src/chain/datums-and-redeemers.js";
import { eventsBetween } from "../../src/chain/derive-ship-events.js";
import { coin, lovelaceOf, sum, token } from "../../src/chain/ledger/value.js";
import { parseManifest, stringifyManifest } from "../../src/chain/manifest.js";
import { ADA, CLASSIC, openChain } from "../support/chain.js";

const { wallet, deploy, ledger, genesis } = openChain();
const create = { type: "create", cell: { x: 10, y: 5 } };
const ship = "SHIP0";

describe("deploying", () => {
  test("the practice round has its pot, its two landmarks and a field around them", () => {
    const { pot, pellets } = genesis.board();
    expect(pot).toEqual({ lovelace: 500n * ADA, shipCount: 0 });
    expect(pellets).toHaveLength(26);
    expect(pellets).toContainEqual(expect.objectContaining({ cell: { x: -8, y: 3 }, fuel: 80 }));
    expect(pellets).toContainEqual(expect.objectContaining({ cell: { x: 5, y: -2 }, fuel: 120 }));
    expect(parseManifest(stringifyManifest(genesis.manifest))).toEqual(genesis.manifest);
  });

  test("a hundred pellets, each with a prize of its own, take several transactions from a wallet with one output", () => {
    const moderator = wallet(1000n * ADA);
    const units = moderator.mint(Array.from({ length: 100 }, (_, index) => `Prize ${index}`));
    const pellets = units.map((unit, index) => ({
      cell: { x: index, y: -1 },
      fuel: index + 1,
      prizes: [{ unit, amount: 1n }],
    }));
    const round = deploy(moderator, { pellets });
    expect(round.txs.length).toBeGreaterThan(2);
    expect(round.board().pellets.toSorted((a, b) => a.fuel - b.fuel)).toMatchObject(pellets);
  });

  test("a prize that the moderator does not hold is refused before anything is sent", () => {
    const pellets = [{ cell: { x: 1, y: 1 }, fuel: 1, prizes: [{ unit: "ab".repeat(29), amount: 1n }] }];
    const moderator = wallet(1000n * ADA);
    expect(() => deploy(moderator, { pellets })).toThrow("missing-token");
    expect(lovelaceOf(moderator.holds())).toBe(1000n * ADA);
  });
});

describe("playing", () => {
  test("prize tokens leave with the ship that gathers, and the pellet may run dry", () => {
    const [moderator, player] = [wallet(1000n * ADA), wallet(20n * ADA)];
    const [unit] = moderator.mint(["GEM"], 7500);
    const round = deploy(moderator, {
      pellets: [{ cell: { x: 5, y: -2 }, fuel: 4, prizes: [{ unit, amount: 7500n }] }],
    });
    round.play(player, create);
    round.play(player, { type: "move", ship, cell: { x: 5, y: -2 } });
    const before = round.board();
    round.play(player, { type: "gather", ship, amount: 4 });

    expect(player.holds().get(unit)).toBe(7500n);
    expect(round.board().pellets).toMatchObject([{ fuel: 0, prizes: [] }]);
    expect(eventsBetween(before, round.board())).toMatchObject([
      { type: "gather", amount: 4, fuel: 22, prizes: [{ unit, amount: 7500n }] },
    ]);
  });

  test("a ship made before the start is ready at the start", () => {
    const round = deploy(wallet(1000n * ADA));
    round.play(wallet(20n * ADA), create);
    expect(round.board().ships[0].readyAtMs).toBe(round.manifest.startMs);
  });

  test("a ship that arrives on its last fuel mines a whole pot, less what the ledger makes it keep", () => {
    const player = wallet(20n * ADA);
    const round = deploy(wallet(1000n * ADA), { rules: { ...CLASSIC, startingFuel: 15, minePercent: 100 } });
    round.play(player, create);
    round.play(player, { type: "move", ship, cell: { x: 0, y: 0 } });
    const { cost } = round.play(player, { type: "mine", ship });
    expect(cost.minedLovelace + round.board().pot.lovelace).toBe(103n * ADA);
    expect(round.board().pot.lovelace).toBeLessThan(2n * ADA);
  });

  test("after the end a pilot quits with the script attached, and gets the whole deposit back", () => {
    const player = wallet(20n * ADA);
    const round = deploy(wallet(1000n * ADA));
    const joined = round.play(player, create);
    ledger.advance(8 * 86_400_000);
    const quit = round.play(player, { type: "quit", ship }, { inline: true });
    expect(lovelaceOf(player.holds())).toBe(17n * ADA - joined.feeLovelace - quit.feeLovelace);
    expect(round.board().ships).toEqual([]);
  });

  test("a flight that ends past the ledger's horizon is refused with a reason", () => {
    const player = wallet(20n * ADA);
    const round = deploy(wallet(1000n * ADA), { rules: { ...CLASSIC, speed: { steps: 1, ms: 12_096_000 } } });
    round.play(player, create);
    expect(round.build(player, { type: "move", ship, cell: { x: 7, y: 5 } })).toMatchObject({
      refused: "beyond-horizon",
    });
    round.play(player, { type: "move", ship, cell: { x: 8, y: 5 } });
  });

  test("look-alikes at the script addresses are not part of the board, and do not get in the way", () => {
    const forger = wallet(100n * ADA);
    const round = deploy(wallet(1000n * ADA));
    const before = round.board();
    const { layout, manifest } = round;
    const shipPolicy = manifest.scripts.shipPolicy.hash;
    const [pot, fake, fuel] = forger.mint(["POT", "SHIP0", "FUEL"]).map((unit) => sum(coin(5n * ADA), token(unit, 1)));
    forger.pay(
      { address: layout.potAddress, value: pot, datum: encodePot({ shipCount: 0, shipPolicy }) },
      {
        address: layout.shipAddress,
        value: fake,
        datum: encodeShip({ cell: { x: 0, y: 0 }, name: ship, readyAtMs: 0 }),
      },
      { address: layout.pelletAddress, value: fuel, datum: encodePellet({ cell: { x: 1, y: 1 }, shipPolicy }) },
      { address: layout.shipAddress, value: coin(2n * ADA), datum: "9f0102ff" },
      { address: layout.potAddress, value: coin(2n * ADA) },
    );
    expect(round.board()).toEqual(before);
    round.play(forger, create);
    expect(round.board().ships).toMatchObject([{ name: ship, cell: create.cell }]);
  });
});
