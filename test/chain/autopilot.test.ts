import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { describe, expect, test } from "vitest";
import { budgetOf, cockpitIn, paidFromCockpit } from "../../src/chain/actions/cockpit-tx-parts.js";
import { ScriptFailure } from "../../src/chain/build/evaluate-scripts.js";
import { cockpitScript } from "../../src/chain/cockpit-script-and-datum.js";
import { boardOf, readObjects } from "../../src/chain/game-objects.js";
import { keyAddress } from "../../src/chain/ledger/address.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { lovelaceOf, sum } from "../../src/chain/ledger/value.js";
import { layoutOf, termsOf } from "../../src/chain/manifest.js";
import { utxoIn } from "../../src/devnet/chain-store.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";
import { AUTOPILOT_RANGES } from "../../src/game/autopilot-limits-and-legs.js";
import { COLLATERAL_LOVELACE } from "../../src/service/autopilot/delegate-wallet.js";
import { ADA, accepted, CLASSIC, openChain } from "../support/chain.js";
import { buildAction, buildFlown, estimateCost, judge } from "../support/race.js";
import { SHIPPED } from "../support/simulated-network.js";

const { wallet, deploy, ledger, genesis, nowMs } = openChain();
const delegate = wallet(COLLATERAL_LOVELACE);
const utxosAt = (address) => ledger.records.spendableAt(address).map(utxoIn);
const PELLET = { x: 5, y: -2 };

/** A round's next ship, whose owner has an address with a stake part, as a real wallet's is. */
function nextShip(round, limits = {}, { lovelace = 100n * ADA, hasStake = true } = {}) {
  const { manifest } = round;
  const script = cockpitScript(SHIPPED.blueprint, manifest);
  const layout = layoutOf(manifest, script);
  const owner = wallet(lovelace);
  const address = keyAddress(NETWORKS.devnet, owner.keys[0].hash, hasStake ? owner.keys[1].hash : undefined);
  const ship = `SHIP${round.board().pot.shipCount}`;
  const autopilot = {
    budgetLovelace: AUTOPILOT_RANGES.budgetLovelace.usual,
    feeCapLovelace: AUTOPILOT_RANGES.feeCapLovelace.usual,
    expiresMs: nowMs() + 86_400_000,
    ...limits,
  };
  function buildContext() {
    const plain = round.setting();
    const objects = [...plain.objects, ...readObjects(manifest, utxosAt(layout.cockpitAddress), layout)];
    return { ...plain, layout, objects, cockpitScript: script, delegate: delegate.keys[0].hash };
  }
  const legal = (action) =>
    accepted(
      judge(
        termsOf(manifest),
        boardOf(buildContext().objects),
        action.type === "create" ? action : { ship, ...action },
        nowMs(),
      ),
    );
  function holdings() {
    const { utxo } = cockpitIn(buildContext().objects, ship) ?? {};
    const budgetLovelace = utxo && budgetOf(PARAMETERS, utxo);
    return utxo && { budgetLovelace, depositLovelace: lovelaceOf(utxo.value) - budgetLovelace };
  }
  function land(signer, tx) {
    signer.send(tx);
    ledger.advance(1_000_000);
    return tx;
  }
  const funds = () => ({ changeAddress: address, utxos: [...owner.funds().utxos, ...utxosAt(address)] });
  const build = (action, changes = {}) =>
    buildFlown(buildContext(), { ...legal(action), ...changes }, delegate.funds(), ledger.tip.slot);
  const sign = (action) => land(owner, buildAction(buildContext(), legal(action), funds(), ledger.tip.slot));
  return {
    autopilot,
    holdings,
    buildContext,
    cockpit: () => cockpitIn(buildContext().objects, ship),
    build,
    sign,
    launch: () => sign({ type: "create", cell: { x: 10, y: 5 }, autopilot }),
    fly: (action) => land(delegate, build(action)),
    estimate: (action, isFlown) => estimateCost(manifest, legal(action), holdings() && { ...holdings(), isFlown }),
    holds: () => sum(...funds().utxos.map(({ value }) => value)),
  };
}

function roundWithPrizes(kinds: number, changes = {}) {
  const moderator = wallet(1000n * ADA);
  const units = moderator.mint(Array.from({ length: kinds }, (_, index) => `${index}`.padStart(32, "x")));
  const prizes = units.map((unit) => ({ unit, amount: 1n }));
  return { units, round: deploy(moderator, { pellets: [{ cell: PELLET, fuel: 50, prizes }], ...changes }) };
}

test("every cost with a cockpit is within 0.03 ADA of its estimate, and a deposit within 0.1", () => {
  const move = (x, y) => ({ type: "move", cell: { x, y } });
  const create = ({ autopilot }) => ({ type: "create", cell: { x: 10, y: 5 }, autopilot });
  const engage = ({ autopilot }) => ({ type: "engage", autopilot });
  const games = [
    (pilot) => [
      ...[create(pilot), engage(pilot), move(9, 5), engage(pilot), { type: "disengage" }].map((action) => [action]),
      ...[[engage(pilot)], [{ type: "quit" }]],
    ],
    (pilot) => [
      [create(pilot)],
      ...[move(5, -2), { type: "gather", amount: 12 }, move(0, 0), { type: "mine" }].map((action) => [action, true]),
    ],
  ];
  for (const game of games) {
    const pilot = nextShip(genesis);
    for (const [action, isFlown = false] of game(pilot)) {
      const estimate = pilot.estimate(action, isFlown);
      const { cost } = isFlown ? pilot.fly(action) : pilot.sign(action);
      for (const name of Object.keys(cost)) {
        const off = Math.abs(Number(cost[name] - estimate[name]));
        expect(off, `${action.type} ${name}`).toBeLessThan(name === "depositLovelace" ? 100_000 : 30_000);
      }
    }
  }
});

describe("prizes", () => {
  test.each([
    ["least", 100],
    // As many as one output can hold.
    ["usual", 135],
  ])("the %s fee cap covers a game with %i kinds of prize, and they end at the owner", (cap, kinds) => {
    const { round, units } = roundWithPrizes(kinds);
    const pilot = nextShip(round, { feeCapLovelace: AUTOPILOT_RANGES.feeCapLovelace[cap], budgetLovelace: 40n * ADA });
    pilot.launch();
    const fees = [
      { type: "move", cell: PELLET },
      { type: "gather", amount: 12 },
      { type: "move", cell: { x: 0, y: 0 } },
      { type: "mine" },
    ].map((action) => pilot.fly(action).feeLovelace);
    expect(fees.filter((fee) => fee > AUTOPILOT_RANGES.feeCapLovelace[cap])).toEqual([]);
    expect(units.map((unit) => pilot.holds().get(unit))).toEqual(units.map(() => 1n));
  });

  test("raise the deposit out of the budget, and a budget that cannot bear that is called low", () => {
    const { round } = roundWithPrizes(8);
    const gather = { type: "gather", amount: 5 };
    const [poor, rich] = [ADA, 5n * ADA].map((budgetLovelace) => {
      const pilot = nextShip(round, { budgetLovelace });
      pilot.launch();
      pilot.fly({ type: "move", cell: PELLET });
      return pilot;
    });
    expect(poor.build(gather)).toMatchObject({ why: "budget-low" });
    const before = rich.holdings();
    const { feeLovelace } = rich.fly(gather);
    const after = rich.holdings();
    expect(after.depositLovelace - before.depositLovelace).toBeGreaterThan(ADA);
    expect(after.budgetLovelace + after.depositLovelace).toBe(
      before.budgetLovelace + before.depositLovelace - feeLovelace,
    );
  });
});

test("a pot that cannot give its whole share gives all but its least ADA", () => {
  const round = deploy(wallet(1000n * ADA), { rules: { ...CLASSIC, startingFuel: 15, minePercent: 100 } });
  const pilot = nextShip(round);
  pilot.launch();
  pilot.fly({ type: "move", cell: { x: 0, y: 0 } });
  expect(pilot.fly({ type: "mine" }).cost.minedLovelace + round.board().pot.lovelace).toBe(103n * ADA);
  expect(round.board().pot.lovelace).toBeLessThan(2n * ADA);
});

test("a fee above the cap is called that, and any other refusal by a script is a fault", () => {
  const move = { type: "move", cell: { x: 9, y: 5 } };
  const pilot = nextShip(genesis, { feeCapLovelace: 300_000n });
  pilot.launch();
  expect(pilot.build(move)).toMatchObject({ why: "over-fee-cap" });

  pilot.sign({ type: "engage", autopilot: { ...pilot.autopilot, feeCapLovelace: ADA } });
  expect(() => pilot.build(move, { burntFuel: 2 })).toThrow(ScriptFailure);
});

test.each([true, false])("a top-up is estimated to lock no further deposit (stake part: %s)", (hasStake) => {
  const pilot = nextShip(genesis, {}, { hasStake });
  pilot.launch();
  const topUp = { type: "engage", autopilot: { ...pilot.autopilot, budgetLovelace: 8n * ADA } };
  expect([pilot.estimate(topUp, false).depositLovelace, pilot.sign(topUp).cost.depositLovelace]).toEqual([0n, 0n]);
});

test.each(["disengage", "quit"])("a wallet that its cockpit left with about 1.2 ADA can still %s", (type) => {
  const { cost } = nextShip(genesis).launch();
  const paid = cost.feeLovelace + cost.depositLovelace + cost.entryFeeLovelace + cost.budgetLovelace;
  const pilot = nextShip(genesis, {}, { lovelace: paid + 1_200_000n });
  pilot.launch();
  const left = lovelaceOf(pilot.holds());
  const body = CSL.FixedTransaction.from_hex(pilot.sign({ type }).cbor).body();
  expect([body.collateral_return(), body.total_collateral().to_str()]).toEqual([undefined, String(left)]);
  expect(pilot.cockpit()).toBeUndefined();
});

test("a cockpit's datum that was padded is written back plain, with its owner", () => {
  const pilot = nextShip(genesis);
  pilot.launch();
  const { utxo, cockpit } = pilot.cockpit();
  const key = cockpit.owner.key;
  // The same key hash in pieces, most of them empty.
  const datum = utxo.datum.replace(`581c${key}`, `5f${"40".repeat(500)}581c${key}ff`);
  expect(datum.length).toBeGreaterThan(utxo.datum.length);
  const { plan } = paidFromCockpit(
    pilot.buildContext(),
    { plan: { outputs: [] }, payments: {} },
    { utxo: { ...utxo, datum }, cockpit },
    false,
  );
  expect(plan.remainder.datum).toBe(utxo.datum);
});

test("a round on TxPipe's validators has no cockpit", () => {
  expect(cockpitScript(SHIPPED.blueprint, { ...genesis.manifest, edition: "txpipe" })).toBeUndefined();
});
