import { expect, it } from "vitest";
import { complete } from "../../src/chain/build/complete.js";
import { ENTRIES_PER_TX } from "../../src/chain/deploy/estimate.js";
import { PELLETS_PER_TX } from "../../src/chain/deploy/steps.js";
import { PARAMETERS } from "../../src/devnet/parameters.js";
import { ACCEPTED, onScalus, signed } from "./support/machines.js";
import { create, mine, move, opening, place } from "./support/play.js";
import { committedBlueprint, NETWORK, PILOT } from "./support/round.js";
import { HOME, storyOf } from "./support/story.js";
import { admit, register } from "./support/tournament.js";

const story = storyOf(committedBlueprint());

/** Pays the least fee, with the budgets that the scripts really use. */
function feeOf({ stage, payer, plan }) {
  const built = complete(NETWORK, PARAMETERS, plan, { changeAddress: payer.address, utxos: stage.ownedBy(payer) });
  expect(onScalus(signed(stage, built.cbor, payer))).toBe(ACCEPTED);
  return built.feeLovelace;
}

it("keeps a move's fee under 265,000 lovelace", () => {
  expect(feeOf(move(story.started(), 0, -2, 1))).toBeLessThan(265_000n);
});

it("keeps a create's fee under TxPipe's 406,000 lovelace", () => {
  expect(feeOf(create(story.joined(), [HOME]))).toBeLessThan(406_000n);
});

it("keeps a mine's fee under TxPipe's 417,000 lovelace", () => {
  expect(feeOf(mine(story.arrived(), 0))).toBeLessThan(417_000n);
});

it("admits a full batch of at least 8 entries within one transaction's limits, for under 1.5 ADA", () => {
  const one = register(story.tournament().opened(), PILOT, HOME);
  const stage = one.with({ outputs: Array(Math.max(8, ENTRIES_PER_TX)).fill(one.output(0)) }).send();
  expect(feeOf(admit(stage))).toBeLessThan(1_500_000n);
});

it("places a full batch of pellets and opens the pot within one transaction's limits, for under 2 ADA", () => {
  const pellets = Array.from({ length: PELLETS_PER_TX }, (_, x) => ({ cell: { x, y: 9 }, fuel: 100 }));
  expect(feeOf(opening(place(story.founded(), pellets)))).toBeLessThan(2_000_000n);
});
