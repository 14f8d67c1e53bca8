import { expect, it } from "vitest";
import { complete } from "../../src/chain/build/balance-tx.js";
import { evaluate } from "../../src/chain/build/evaluate-scripts.js";
import { scriptSourcesOf } from "../../src/chain/build/tx-plan.js";
import { PELLETS_PER_TX } from "../../src/chain/deploy/deployment-plans.js";
import { ENTRIES_PER_TX } from "../../src/chain/deploy/estimate-job-costs.js";
import { minFeeLovelace } from "../../src/chain/ledger/protocol-parameters.js";
import { scriptBytes } from "../../src/chain/ledger/script.js";
import { sum } from "../../src/chain/ledger/value.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";
import { autoGather, autoMine, autoMove, cockpit } from "./support/cockpit-txs.js";
import { Draft } from "./support/draft-tx.js";
import { ACCEPTED, onScalus, signed } from "./support/evaluators.js";
import { create, mine, move, open, opening, place } from "./support/race-txs.js";
import { HOME, START, scenarioOf } from "./support/round-scenario.js";
import { ANYTHING, committedBlueprint, MODERATOR, NETWORK, PILOT, tokens } from "./support/round-scripts.js";
import { admit, register } from "./support/tournament-txs.js";

const scenario = scenarioOf(committedBlueprint());

/** Pays the least fee, with the budgets that the scripts really use. */
function feeOf({ snapshot, payer, plan }) {
  const built = complete(NETWORK, PARAMETERS, plan, { changeAddress: payer.address, utxos: snapshot.ownedBy(payer) });
  expect(onScalus(signed(snapshot, built.cbor, payer))).toBe(ACCEPTED);
  return built.feeLovelace;
}

it("keeps a move's fee under 265,000 lovelace", () => {
  expect(feeOf(move(scenario.started(), 0, -2, 1))).toBeLessThan(265_000n);
});

it("keeps a create's fee under TxPipe's 406,000 lovelace", () => {
  expect(feeOf(create(scenario.joined(), [HOME]))).toBeLessThan(406_000n);
});

it("keeps a mine's fee under TxPipe's 417,000 lovelace", () => {
  expect(feeOf(mine(scenario.arrived(), 0))).toBeLessThan(417_000n);
});

it("admits a full batch of at least 8 entries within one transaction's limits, for under 1.5 ADA", () => {
  const one = register(scenario.tournament().opened(), PILOT, HOME);
  const snapshot = one.with({ outputs: Array(Math.max(8, ENTRIES_PER_TX)).fill(one.output(0)) }).send();
  expect(feeOf(admit(snapshot))).toBeLessThan(1_500_000n);
});

it("places a full batch of pellets and opens the pot within one transaction's limits, for under 2 ADA", () => {
  const pellets = Array.from({ length: PELLETS_PER_TX }, (_, x) => ({ cell: { x, y: 9 }, fuel: 100 }));
  expect(feeOf(opening(place(scenario.founded(), pellets)))).toBeLessThan(2_000_000n);
});

/** A flight has no change to settle its fee with, so this prices the draft as it stands. */
function leastFeeOf(draft) {
  const attempt = draft.sign();
  expect(onScalus(attempt)).toBe(ACCEPTED);
  const budgets = [...evaluate(NETWORK, PARAMETERS, attempt.cbor, draft.snapshot.utxos).values()];
  const referenced = scriptSourcesOf(draft.plan).filter(({ reference }) => reference);
  const total = (items, amount) => items.reduce((soFar, item) => soFar + amount(item), 0);
  const cost = {
    txBytes: attempt.cbor.length / 2,
    scriptBytes: total(referenced, ({ script }) => scriptBytes(script)),
    units: { mem: total(budgets, ({ mem }) => mem), steps: total(budgets, ({ steps }) => steps) },
  };
  return minFeeLovelace(PARAMETERS, cost);
}

it("keeps the fee of a move from a cockpit under 350,000 lovelace", () => {
  expect(leastFeeOf(autoMove(scenario.aboard(), -2, 1))).toBeLessThan(350_000n);
});

it("keeps the fee of a gather of 8 prizes into a cockpit under 450,000 lovelace", () => {
  const names = Array.from({ length: 8 }, (_, index) => `PRIZE${index}`);
  const prize = sum(...names.map((name) => tokens(ANYTHING, name, 1)));
  const minted = names.reduce(
    (draft, name) => draft.minting(ANYTHING, name, 1),
    new Draft(scenario.founded(), MODERATOR),
  );
  const opened = open(place(minted.send(), [{ cell: HOME, fuel: 50, prize }]).send()).send();
  const aboard = create(opened, [HOME]).paying(cockpit(opened)).send().at(START);
  expect(leastFeeOf(autoGather(aboard, prize))).toBeLessThan(450_000n);
});

it("keeps the fee of a mine from a cockpit under 425,000 lovelace", () => {
  expect(leastFeeOf(autoMine(scenario.aboardAtAsteria()))).toBeLessThan(425_000n);
});
