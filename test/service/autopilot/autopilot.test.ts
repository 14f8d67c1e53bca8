import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { complete } from "../../../src/chain/build/balance-tx.js";
import { NETWORKS } from "../../../src/chain/ledger/networks-and-slots.js";
import { lovelaceOf } from "../../../src/chain/ledger/value.js";
import { PARAMETERS } from "../../../src/devnet/protocol-parameters.js";
import { MOST_TRIES } from "../../../src/service/autopilot/autopilot.js";
import { aviator, ledgerTxs, moderate, openAirfield } from "../../support/autopilot.js";
import { startService } from "../../support/service.js";

const ADA = 1_000_000n;
const BY_THE_PELLET = [
  [5, -2, 12],
  [0, 0],
];
const WHOLE_GAME = ["create (10, 5)", "move (5, -2)", "gather 12", "move (0, 0)", "mine"];
const SMALL = "pot:100 distance:4 tank:5 fuel:4 speed:20s share:50 fee:2";
const moveTo = (x: number, y: number) => ({ type: "move", cell: { x, y } });

describe("a route", () => {
  test("is flown once through a restart at every stage and a rebuild, and all ends at the owner", async () => {
    const { world, service, ada, until, pass, deeds, halts, flights, holds } = await openAirfield();
    const delegate = world.devnet.wallets.of("delegate");
    const collateral = world.utxosAt(delegate.address);
    await ada.launch();
    await until(ada.ship);
    expect(await ada.flyBy(...BY_THE_PELLET)).toMatchObject({ waiting: { refused: "not-ready" } });

    // The node hears of each leg only after a restart, and every other time its answer is lost.
    let submits = 0;
    service.proxy.fault = (path) =>
      path === "/tx/submit" ? ["refuse", "refuse", undefined, "lose-answer"][submits++ % 4] : undefined;
    const stages = new Set();
    await until(
      () => flights().length === 0,
      async () => {
        const pending = service.store.intents.inState("pending").map(({ id, tx }) => [id, tx.standing]);
        const stage = JSON.stringify([pending, ada.ship(), ada.ship()?.readyAtMs < world.time.nowMs()]);
        if (stages.has(stage)) return;
        stages.add(stage);
        if (stages.size % 4 === 0) service.store.maintenance.emptyView();
        await service.stop();
        await service.start();
      },
    );
    await pass(1);

    expect(stages.size).toBeGreaterThan(8);
    expect([deeds(), halts()]).toEqual([WHOLE_GAME, []]);
    const fees = service.store.view.txsFrom("it", 0).filter(({ events }) => events.length > 0);
    const feesLovelace = fees.reduce((total, { feeLovelace }) => total + feeLovelace, 0n);
    expect(lovelaceOf(holds(ada))).toBe(10_000n * ADA - 3n * ADA + (503n * ADA) / 2n - feesLovelace);
    expect(holds(ada).get(service.round().layout.pilotUnit("SHIP0"))).toBe(1n);
    expect(world.utxosAt(delegate.address)).toEqual(collateral);
    expect(service.errors.filter((line) => !line.includes("ChainUnreachable"))).toEqual([]);
  });

  test.each([
    ["returns to the mempool", false, 0],
    ["is dropped", true, 0],
    ["is dropped and kept out until its time is up", true, 6],
  ])("is flown once when each step is rolled back and %s", async (_, drop, minutesOut) => {
    const { world, service, ada, until, deeds, halts, flights } = await openAirfield({ settleDepth: 8 });
    await ada.launch();
    await until(ada.ship);
    await ada.flyBy(...BY_THE_PELLET);
    let undone = minutesOut > 0 ? 1 : 0;
    let outUntilMs = 0;
    service.proxy.fault = (path) => (path === "/tx/submit" && world.time.nowMs() < outUntilMs ? "refuse" : undefined);
    await until(
      () => flights().length === 0,
      async () => {
        const played = service.store.view.txsFrom("it", 0).filter(({ events }) => events.length > 0);
        if (played.length <= undone) return;
        undone++;
        world.ledger.rollback(world.ledger.tip.height - played[0].height + 1, drop);
        outUntilMs = world.time.nowMs() + minutesOut * 60_000;
        await service.game.chainSync.sync();
      },
    );
    expect([undone, deeds(), halts()]).toEqual([5, WHOLE_GAME, []]);
    const sentAnew = service.store.intents.inState("expired").filter(({ failure }) => failure === "timed-out");
    expect(sentAnew.length).toBeGreaterThanOrEqual(minutesOut > 0 ? 4 : 0);
  });

  test("goes on from where the ship is after a restore of the database as it was at take-off", async () => {
    const { world, service, ada, until, deeds, halts, flights } = await openAirfield();
    const restarting = async (from: string, to: string) => {
      await service.stop();
      copyFileSync(join(world.folder, from), join(world.folder, to));
      await service.start();
    };
    await ada.launch();
    await until(ada.ship);
    await ada.flyBy(...BY_THE_PELLET);
    await restarting("bot.db", "backup.db");
    await until(() => ada.ship().cell.x === 5 && ada.ship().fuel === 30);
    await restarting("backup.db", "bot.db");
    await until(() => flights()[0].isDone);
    expect([deeds(), halts(), service.errors]).toEqual([WHOLE_GAME, [], []]);
  });

  test("is not begun again by a ship that was flown away and back while the bot was down", async () => {
    const { world, service, ada, until, pass, deeds, halts, flights } = await openAirfield();
    const elsewhere = aviator(await startService(world, { name: "other", delegate: "delegate" }), "ada");
    await ada.launch({ x: 8, y: -2 });
    await until(ada.ship);
    await ada.flyBy([5, -2, 3]);
    await until(() => flights()[0].isDone);
    await pass(2);
    expect(await ada.fly(moveTo(5, -1))).toHaveProperty("sent");
    await service.stop();

    await pass(5);
    elsewhere.link();
    await elsewhere.flyBy([5, -2, 2]);
    await pass(6);
    await service.start();
    await pass(3);
    expect(ada.ship()).toMatchObject({ cell: { x: 5, y: -2 }, fuel: 30 });
    expect([deeds().slice(3), halts()]).toEqual([["move (5, -1)", "move (5, -2)", "gather 2"], ["SHIP0 off-course"]]);
  });

  test("of five ships at a pellet that holds fuel for four, four mine with no wasted transaction, and one asks", async () => {
    const field = await openAirfield({ create: `${SMALL} starts:8m lasts:1h`, pellets: ["8,2,0"] });
    const { world, service, until, pass, deeds, halts, flights, submits } = field;
    const pilots = ["a", "b", "c", "d", "e"].map((name) => aviator(service, name));
    for (const pilot of pilots) await pilot.launch({ x: 4, y: 2 });
    await pass(1);
    const before = submits();
    for (const pilot of pilots)
      expect(await pilot.flyBy([2, 0, 2], [0, 0])).toMatchObject({ waiting: { refused: "not-started" } });

    // Somebody opens the signing page for the pot just before the ships get there, and walks away.
    await until(() => pilots[0].ship().cell.x === 0 && pilots[0].ship().readyAtMs < world.time.nowMs() + 10_000);
    const { id } = await field.bob.draft({ type: "create", cell: { x: 9, y: 9 } });
    expect(await field.bob.build(id)).toHaveProperty("hash");
    await until(() => flights().every(({ isDone }) => isDone));

    const won = ["create (4, 2)", "move (2, 0)", "gather 2", "move (0, 0)", "mine"];
    expect([0, 1, 2, 3, 4].map((n) => deeds(`SHIP${n}`))).toEqual([won, won, won, won, won.slice(0, 2)]);
    expect([halts(), submits() - before, service.errors]).toEqual([["SHIP4 pellet-dry"], 17, []]);
    expect(service.board().pot.lovelace).toBe((110n * ADA) / 16n);
  });

  test("waits for the next block, and then goes on, when another bot's ship is ahead at the pellet", async () => {
    const { world, service, ada, until, pass, deeds, halts, submits } = await openAirfield();
    const rival = aviator(await startService(world, { name: "other" }), "cyd");
    await ada.launch();
    await pass(1);
    await rival.send("/ship create 10 5");
    await ada.fly(moveTo(5, -2));
    await pass(4);
    await rival.send("/ship move 5 -2");
    await pass(8);
    const { height } = world.ledger.tip;
    await until(() => world.ledger.tip.height > height);

    await rival.send("/ship gather 5");
    const before = submits();
    expect(await ada.fly({ type: "gather", amount: 12 })).toMatchObject({ waiting: { refused: "stale-build" } });
    await pass(1);
    expect([deeds().at(-1), halts(), submits() - before, service.errors]).toEqual(["gather 12", [], 2, []]);
  });
});

describe("a flight stops and asks, once,", () => {
  test("when the budget is low, and goes on after a top-up. Mining needs no budget", async () => {
    const { ada, until, pass, deeds, halts, flights } = await openAirfield();
    await ada.launch(undefined, { budgetLovelace: ADA });
    await until(ada.ship);
    await ada.flyBy(...BY_THE_PELLET);
    await until(() => flights().length === 0);
    await pass(5);
    expect([deeds(), halts()]).toEqual([WHOLE_GAME.slice(0, 3), ["SHIP0 budget-low"]]);
    expect(await ada.flyRoute()).toMatchObject({ why: "budget-low" });

    await ada.engage({ budgetLovelace: 400_000n });
    await pass(1);
    await ada.flyRoute();
    await pass(6);
    expect([deeds(), halts()]).toEqual([WHOLE_GAME, []]);
  });

  test("when the cockpit expires, as early as that is known, and when a moderator switches autopilot off", async () => {
    const { service, ada, bob, until, pass, deeds, halts, flights } = await openAirfield();
    const late = await bob.draft({ type: "create", cell: { x: 9, y: 9 }, autopilot: bob.mandate({ lastsMs: 60_000 }) });
    await ada.launch(undefined, { lastsMs: 10 * 60_000 });
    await until(ada.ship);
    await ada.flyBy(...BY_THE_PELLET);
    await until(() => flights().length === 0);
    expect([deeds(), halts()]).toEqual([WHOLE_GAME.slice(0, 3), ["SHIP0 expires-first"]]);
    await pass(2);
    expect(await ada.flyRoute()).toMatchObject({ why: "expired" });
    expect(await bob.build(late.id)).toMatchObject({ why: "expired" });

    await ada.engage();
    await pass(1);
    await ada.flyBy([4, -2], [0, 0]);
    service.game.moderation.allowAutopilot(service.user("mo").player(), undefined, false);
    await pass(5);
    expect([deeds().slice(3), halts()]).toEqual([["move (4, -2)"], ["SHIP0 switched-off"]]);
    expect(await ada.flyRoute()).toMatchObject({ why: "switched-off" });
    await expect(bob.launch()).rejects.toThrow("switched-off");
    await ada.act({ type: "disengage", ship: "SHIP0" });
    await pass(1);
    expect([service.board().cockpits, service.errors]).toEqual([[], []]);
  });

  test("when the node keeps refusing a leg, after few requests, and when the collateral is gone", async () => {
    const { world, service, ada, pass, deeds, halts, submits } = await openAirfield();
    await ada.launch();
    await pass(4);
    service.proxy.fault = (path) => (path === "/tx/submit" ? 400 : undefined);
    const [before, requests] = [submits(), service.proxy.requests.length];
    await ada.fly(moveTo(9, 5));
    await pass(30);
    expect([halts(), submits() - before]).toEqual([["SHIP0 not-landing"], MOST_TRIES]);
    expect(service.proxy.requests.length - requests).toBeLessThan(150);

    service.proxy.fault = () => undefined;
    await ada.flyBy([9, 5], [8, 5]);
    await pass(1);
    const delegate = world.devnet.wallets.of("delegate");
    const funds = world.devnet.wallets.fundsOf(delegate);
    const plan = {
      inputs: funds.utxos,
      outputs: [],
      remainder: { address: ada.address },
      upperSlot: world.ledger.tip.slot + 600,
    };
    world.devnet.wallets.send(delegate, complete(NETWORKS.devnet, PARAMETERS, plan, funds));
    await pass(5);
    expect([deeds().slice(1), halts()]).toEqual([["move (9, 5)"], ["SHIP0 no-collateral"]]);
    const lists = () => service.proxy.requests.filter((path) => path.includes(`${delegate.address}/utxos`)).length;
    const listed = lists();
    for (let tap = 0; tap < 5; tap++) expect(await ada.fly(moveTo(8, 5))).toMatchObject({ why: "no-collateral" });
    expect(lists() - listed).toBe(1);

    world.devnet.wallets.fund(delegate.address, 5n * ADA);
    await pass(1);
    expect(await ada.fly(moveTo(8, 5))).toHaveProperty("sent");
  });

  test("when a tournament ends first, and its cockpits can be taken back after the closing", async () => {
    const field = await openAirfield({ create: `${SMALL} starts:15m lasts:10m entry:tournament`, pellets: ["8,2,0"] });
    const { world, service, ada, bob, until, pass, deeds, halts, flights, holds } = field;
    await expect(ada.launch()).rejects.toThrow("tournament-only");
    for (const pilot of [ada, bob]) await pilot.send("/tournament register 4 2");
    await pass(1);
    await moderate(service, "/round admit");
    await pass(1);
    for (const pilot of [ada, bob]) await pilot.engage();
    await pass(1);
    const [ship, { terms, layout }] = [ada.ship().name, service.round()];
    await until(() => world.time.nowMs() > terms.endMs - 150_000);
    await ada.flyBy([2, 0, 2], [0, 0]);
    await until(() => flights().length === 0);
    expect([deeds(ship).includes("mine"), halts()]).toEqual([false, [`${ship} too-late`]]);

    await pass(3);
    await moderate(service, "/round close it");
    await pass(2);
    await service.stop();
    await service.start();
    await ada.act({ type: "disengage", ship });
    await bob.act({ type: "quit", ship: bob.ship().name });
    await pass(1);
    expect(world.utxosAt(layout.cockpitAddress)).toEqual([]);
    expect([holds(ada).get(layout.pilotUnit(ship)), service.errors]).toEqual([1n, []]);
  });
});

test("signing by hand calls a flight off, and a leg of it that then falls through is told of", async () => {
  const { world, service, ada, until, pass, deeds, flights } = await openAirfield();
  await ada.launch();
  await pass(4);
  service.proxy.fault = (path) => (path === "/tx/submit" ? "refuse" : undefined);
  await ada.flyBy([9, 5], [8, 5]);
  expect(await ada.draft({ type: "disengage", ship: "SHIP0" })).toMatchObject({ refused: "busy" });
  expect(flights()).toEqual([]);
  await service.posts();
  await until(() => service.store.intents.inState("pending").length === 0);
  expect((await service.posts()).map(({ text }) => text)).toEqual([expect.stringContaining("did not go through")]);

  service.proxy.fault = () => undefined;
  await ada.act({ ...moveTo(7, 5), ship: "SHIP0" });
  await pass(5);
  expect([deeds().slice(1), ledgerTxs(world, service.round()).at(-1).after.cockpits]).toEqual([["move (7, 5)"], []]);
});
