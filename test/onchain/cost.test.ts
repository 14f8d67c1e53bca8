import { expect, it } from "vitest";
import { complete } from "../../src/chain/build/complete.js";
import { PELLETS_PER_TX } from "../../src/chain/deploy/deploy.js";
import { PARAMETERS } from "../../src/devnet/parameters.js";
import { ACCEPTED, onScalus, signed } from "./support/machines.js";
import { move, place } from "./support/play.js";
import { committedBlueprint, NETWORK } from "./support/round.js";
import { storyOf } from "./support/story.js";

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

it("places a full batch of pellets within one transaction's limits, for under 2 ADA", () => {
  const pellets = Array.from({ length: PELLETS_PER_TX }, (_, x) => ({ cell: { x, y: 9 }, fuel: 100 }));
  expect(feeOf(place(story.opened(), pellets))).toBeLessThan(2_000_000n);
});
