import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../src/game/random.js";
import { startService } from "../../support/service.js";
import { openWorld } from "../../support/simulated-network.js";

async function start() {
  const world = await openWorld();
  return { world, service: await startService(world) };
}

/** A player with the signing page open on a draft. */
async function atPage(service, name: string, line = "/ship create") {
  const user = service.user(name);
  const { id } = (await user.say(line)).subject;
  const { builder, drafts, signing } = service.game;
  return {
    id,
    user,
    ask: () => builder.queue(drafts.latest(id)),
    pressure: () => signing.ofIntent(drafts.find(id)).pressure(),
    build: () => user.build(id),
    submit: (tx) => user.submit(id, tx),
  };
}

/** Time passes, and these pages ask for their turn every second. */
async function wait(world, seconds: number, ...pages) {
  for (let second = 0; second < seconds; second++) {
    await world.time.pass(1000);
    for (const page of pages) page.ask();
  }
}

async function land(world) {
  world.forge();
  await world.time.pass(10_000);
}

test("of 30 who create at once and take 1 to 5 s to sign, 3 walk away, and the other 27 get a ship with one signature", async () => {
  const { world, service } = await start();
  const random = seededRandom("rush");
  const pages = [];
  for (let index = 0; index < 30; index++) {
    const page = await atPage(service, `p${index}`);
    pages.push({
      ...page,
      walks: [0, 11, 12].includes(index),
      signMs: 1000 + 4000 * random(),
      signatures: 0,
      nextMs: 0,
    });
  }
  world.keepForging();
  const beganMs = world.time.nowMs();
  const places = pages.map((page) => page.ask().ahead);

  for (let busy = pages; busy.length > 0; busy = busy.filter(({ isDone }) => !isDone)) {
    for (const page of busy.filter(({ nextMs }) => nextMs <= world.time.nowMs())) {
      page.nextMs = world.time.nowMs() + 1000;
      if (page.tx) {
        page.signatures++;
        page.isDone = (await page.submit(page.tx)) === undefined;
        page.tx = undefined;
      } else if (page.ask().ahead === 0) {
        Object.assign(page, { tx: await page.build(), isDone: page.walks, nextMs: world.time.nowMs() + page.signMs });
      }
    }
    await world.time.pass(250);
  }
  // 27 turns of 3 s on average, 3 of 20 s, and up to a second between any two.
  expect(world.time.nowMs() - beganMs).toBeLessThan(180_000);
  await world.time.pass(40_000);

  expect(places).toEqual(pages.map((_, index) => index));
  expect(pages.map(({ signatures }) => signatures)).toEqual(pages.map(({ walks }) => (walks ? 0 : 1)));
  expect(world.objectsOf(service.round()).filter(({ kind }) => kind === "ship")).toHaveLength(27);
  expect(service.board().pot.lovelace).toBe(500_000_000n + 27n * 3_000_000n);
  expect(service.proxy.requests.filter((path) => path === "/tx/submit")).toHaveLength(27);
});

describe("a turn", () => {
  test("lasts as long as nobody waits, and its holder still has 10 s when somebody comes", async () => {
    const { world, service } = await start();
    const [slow, late] = [await atPage(service, "slow"), await atPage(service, "late")];
    const tx = await slow.build();
    await wait(world, 60);
    expect(slow.pressure()).toBeUndefined();
    expect(await late.build()).toEqual({ refused: "not-your-turn", ahead: 1, waitMs: 10_000 });
    await wait(world, 9, late);
    expect(slow.pressure()).toEqual({ leftMs: 1000, waiting: 1 });
    expect(await slow.submit(tx)).toBeUndefined();
    expect(late.ask().ahead).toBe(0);
  });

  test("that ran out dooms nobody else: its late signature is not sent, and it is next, with 45 s", async () => {
    const { world, service } = await start();
    const [slow, quick, third] = [
      await atPage(service, "slow"),
      await atPage(service, "quick"),
      await atPage(service, "c"),
    ];
    const lateTx = await slow.build();
    await wait(world, 21, quick, third);
    const tx = await quick.build();
    expect(await slow.submit(lateTx)).toEqual({ refused: "stale-build", cause: "turn-over" });
    expect(await quick.submit(tx)).toBeUndefined();

    expect(third.ask().ahead).toBe(1);
    const again = await slow.build();
    await wait(world, 44, third);
    expect(await slow.submit(again)).toBeUndefined();
    await land(world);
    expect(service.board().ships).toHaveLength(2);
  });

  test("passes over a closed page, one that never builds, and a wallet that cannot pay", async () => {
    const { world, service } = await start();
    const pages = [];
    for (const name of ["first", "closed", "idle", "poor", "last"]) pages.push(await atPage(service, name));
    const [first, , idle, poor, last] = pages;
    const tx = await first.build();
    expect(pages.slice(1).map((page) => page.ask().ahead)).toEqual([1, 2, 3, 4]);
    await wait(world, 6, idle, poor, last);
    await first.submit(tx);
    expect([idle, poor, last].map((page) => page.ask().ahead)).toEqual([0, 1, 2]);
    await wait(world, 8, poor, last);
    const empty = { ...poor.user.funds(), utxos: [] };
    expect(await poor.user.build(poor.id, empty)).toMatchObject({ refused: "too-little-ada" });
    expect(last.ask().ahead).toBe(0);
  });

  test("is one for each person, and typing the command again does not lengthen it", async () => {
    const { world, service } = await start();
    const [hog, other] = [await atPage(service, "hog"), await atPage(service, "other")];
    await hog.build();
    await wait(world, 15, other);
    await (await atPage(service, "hog")).build();
    await wait(world, 5, other);
    expect(other.ask().ahead).toBe(0);
  });

  test("is taken at a pellet and at Asteria too, and the second ship gets what the first left", async () => {
    const { world, service } = await start();
    const names = ["ada", "bob"];
    const fly = async (line: string) => {
      for (const name of names) await service.user(name).send(line);
      await land(world);
      await world.time.pass(600_000);
      await land(world);
      await world.time.pass(120_000);
    };
    const contend = async (line: string) => {
      const [first, second] = [await atPage(service, "ada", line), await atPage(service, "bob", line)];
      const tx = await first.build();
      expect((await second.build()).refused).toBe("not-your-turn");
      await first.submit(tx);
      const next = await second.build();
      expect(await second.submit(next)).toBeUndefined();
      await land(world);
      return [tx, next];
    };
    await fly("/ship create 10 5");
    await fly("/ship move 5 -2");
    await contend("/ship gather");
    expect(service.board().pellets.find(({ cell }) => cell.x === 5 && cell.y === -2).fuel).toBe(120 - 2 * 12);
    await fly("/ship move 0 0");
    const minings = await contend("/ship mine");
    expect(minings.map(({ cost }) => cost.minedLovelace)).toEqual([253_000_000n, 126_500_000n]);
    expect(service.board().pot.lovelace).toBe(126_500_000n);
  });
});

describe("when a link of a chain is dropped", () => {
  async function chainOf(names: string[]) {
    const { world, service } = await start();
    const ids = [];
    // Funding a wallet makes a block, so that comes first.
    for (const name of ["ada", "bob", "cyd"]) service.user(name);
    for (const name of names) {
      ids.push(await service.user(name).send("/ship create 10 5"));
      await world.time.pass(5000);
    }
    return { world, service, ids };
  }
  /** The mempool forgets all that it holds. */
  function drop(world) {
    world.ledger.forge();
    world.ledger.rollback(1, true);
  }

  test("it is sent again, in order, and nobody signs twice", async () => {
    const { world, service, ids } = await chainOf(["ada", "bob", "cyd"]);
    drop(world);
    await world.time.pass(70_000);
    await land(world);
    expect(ids.map(service.stateOf)).toEqual(["confirmed", "confirmed", "confirmed"]);
  });

  test("the next signature puts it back, and is not wasted", async () => {
    const { world, service, ids } = await chainOf(["ada", "bob"]);
    const cyd = await atPage(service, "cyd");
    drop(world);
    await cyd.user.sign(cyd.id);
    await land(world);
    expect([...ids, cyd.id].map(service.stateOf)).toEqual(["confirmed", "confirmed", "confirmed"]);
  });

  test("and its time runs out, those behind it are drafted again, told, and need only sign", async () => {
    const { world, service, ids } = await chainOf(["ada", "bob", "cyd"]);
    drop(world);
    service.proxy.fault = (path) => (path === "/tx/submit" ? 425 : undefined);
    await world.time.pass(166_000);
    await land(world);
    service.proxy.fault = () => undefined;
    expect(ids.map(service.stateOf)).toEqual(["expired", "failed", "failed"]);

    const posts = await service.posts();
    const behind =
      '"Create a ship at (10, 5)" did not go through. It was queued behind a transaction that did not land.';
    expect(posts.map(({ text, buttons }) => [text, buttons[0].label])).toEqual([
      [expect.stringMatching(/^⚠️ ada: .* It did not reach a block in time/), "Try again"],
      [`⚠️ bob: ${behind} It cost nothing.`, "Sign again"],
      [`⚠️ cyd: ${behind} It cost nothing.`, "Sign again"],
    ]);
    expect((await service.user("bob").press(posts[2].buttons[0].id)).subject).toBeUndefined();
    await service.user("bob").sign((await service.user("bob").press(posts[1].buttons[0].id)).subject.id);
    // The page that is still open leads to the new draft too.
    await service.user("cyd").sign(service.game.drafts.latest(ids[2]).id);
    await land(world);
    expect((await service.posts()).map(({ text }) => text.split(" at ")[0])).toEqual([
      "🚀 bob (SHIP0) joined",
      "🚀 cyd (SHIP1) joined",
    ]);
  });

  test("and another bot's player takes the pot, it ends only when that is in a block", async () => {
    const { world, service, ids } = await chainOf(["ada", "bob"]);
    const other = await startService(world, { name: "other" });
    drop(world);
    await other.user("cyd").send("/ship create 0 10");
    await world.time.pass(70_000);
    expect(ids.map((id) => service.game.drafts.find(id).tx.standing)).toEqual(["refused", "refused"]);
    expect(ids.map(service.stateOf)).toEqual(["pending", "pending"]);

    await land(world);
    expect(ids.map((id) => service.game.drafts.find(id).failure)).toEqual(["overtaken", "orphaned"]);
    await service.user("bob").sign(service.game.drafts.latest(ids[1]).id);
    await land(world);
    expect(service.board().ships.map(({ name }) => name)).toEqual(["SHIP0", "SHIP1"]);
  });

  test("and a rollback brings it back after all, the draft that stood in for it cannot be signed", async () => {
    const { world, service, ids } = await chainOf(["ada"]);
    const { cbor } = service.game.drafts.find(ids[0]).tx;
    drop(world);
    await (await startService(world, { name: "other" })).user("cyd").send("/ship create 0 10");
    await land(world);
    const standIn = service.game.drafts.latest(ids[0]);
    expect(standIn).toMatchObject({ state: "draft", replaces: ids[0] });

    world.ledger.rollback(1, true);
    world.ledger.submit(cbor);
    world.forge();
    await service.game.chainSync.sync();
    expect(service.game.drafts.latest(ids[0])).toMatchObject({ id: ids[0], state: "confirmed" });
    expect(await service.user("ada").build(standIn.id)).toEqual({ refused: "link-expired" });
  });
});

test("a player who was overtaken and joined again by hand cannot pay a second time by the old button", async () => {
  const world = await openWorld();
  const [home, other] = [await startService(world), await startService(world, { name: "other" })];
  const ada = home.user("ada");
  home.proxy.fault = (path) => (path === "/tx/submit" ? "refuse" : undefined);
  await ada.send("/ship create 10 5");
  await other.user("bob").send("/ship create 10 6");
  world.forge();
  await world.time.pass(10_000);
  home.proxy.fault = () => undefined;
  const [again] = (await home.posts()).find(({ text }) => text.includes("did not go through")).buttons;
  expect((await ada.press(again.id)).subject).toBeDefined();

  await ada.send("/ship create 10 7");
  world.forge();
  await world.time.pass(10_000);
  expect(await ada.press(again.id)).toEqual({
    text: expect.stringContaining("you have done it since"),
    subject: undefined,
  });
});
