import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { encodeUtxo } from "../../src/chain/ledger/output-cbor.js";
import { signed, startApi, type TestApi, verdict } from "../support/api.js";
import { lockedOutputs, skipTo } from "../support/rounds.js";
import { signingSteps } from "../support/wallet.js";

let api: TestApi;
beforeAll(async () => {
  api = await startApi({ env: { SETTLE_DEPTH: "600" } });
  await api.moderator("mo").say("/round follow genesis");
});
afterAll(async () => {
  await api.stop();
  expect(api.errors()).toEqual([]);
});

const shipsOf = async (user, round = "genesis") =>
  (await user.ok("GET /me")).rounds.find(({ id }) => id === round)?.ships ?? [];

async function pilot(cell = { x: 10, y: 0 }) {
  const user = await api.login(50, 10);
  const { events } = await user.play({ type: "create", ...cell });
  await api.skip(200);
  return { ...user, ship: events[0].ship };
}

async function postAbout(pattern: RegExp) {
  const find = async () => (await api.messages()).find(({ text }) => pattern.test(text))?.text;
  await expect.poll(find).toBeDefined();
  return find();
}

describe("a pilot", () => {
  test("wins by both forms of submit, pays what the builds said, and is seen in the channel", async () => {
    const user = await api.login(50, 10);
    const { wallet } = user;
    const utxos = await wallet.getUtxos();
    const create = await user.build(
      { type: "create", x: 10, y: -2 },
      { changeAddress: await wallet.getChangeAddress(), utxos },
    );
    expect(create).toMatchObject({ round: "genesis", cost: { entryFeeLovelace: "3000000" } });
    expect(create.signers).toEqual([wallet.keys[0].to_public().hash().to_hex()]);
    expect(create.complete).toContain(create.witnessSet);
    expect((await api.statusOf(create.hash)).state).toBe("built");
    const whole = { transaction: signed(create.complete, await wallet.signTx(create.complete)) };
    const answers = await Promise.all([user.ok("POST /tx/submit", whole), user.ok("POST /tx/submit", whole)]);
    expect(answers).toMatchObject([{ hash: create.hash }, { hash: create.hash }]);
    const { events, block } = await api.landed(create.hash);
    expect((await api.blockfrost(`/txs/${create.hash}`)).body).toMatchObject({
      block: block.hash,
      fees: create.cost.feeLovelace,
    });
    expect((await user.ok("POST /tx/submit", whole)).block).toEqual(block);

    const [ship] = await shipsOf(user);
    expect(events).toMatchObject([{ type: "create", ship: ship.name, x: 10, y: -2, fuel: 30 }]);
    expect(await wallet.balance(ship.pilotUnit)).toBe(1n);
    expect((await api.ask("GET /rounds/genesis")).body.ships).toContainEqual(ship);

    const early = await user.tryBuild({ type: "move", x: 5, y: -2 });
    expect([early.status, early.body.error]).toMatchObject([
      409,
      { code: "not-ready", details: { readyAtMs: ship.readyAt } },
    ]);
    await api.skip(Number(early.headers.get("retry-after")) + 1);

    const txs = [create];
    for (const action of [
      { type: "move", x: 5, y: -2 },
      { type: "gather" },
      { type: "move", x: 0, y: 0 },
      { type: "mine" },
    ]) {
      txs.push(await user.play(action));
      await api.skip(400);
    }
    expect(txs[2].action).toEqual({ type: "gather", ship: ship.name, amount: 5 });
    expect(txs[4].events).toMatchObject([{ type: "mine", minedLovelace: "251500000" }]);
    const total = (name) => txs.reduce((sum, { cost }) => sum + BigInt(cost[name]), 0n);
    expect(await wallet.balance()).toBe(
      60_000_000n +
        total("minedLovelace") -
        total("feeLovelace") -
        total("depositLovelace") -
        total("entryFeeLovelace"),
    );
    expect(await postAbout(/251\.5 ADA/)).toContain(ship.name);
    expect(verdict(await user.tryBuild({ type: "mine" }))).toBe("409 has-won");
  });

  test("may have a short window, which is all that the ship then waits", async () => {
    const user = await pilot();
    const before = (await api.ask("GET /status")).body.now;
    const moved = await user.play({ type: "move", x: 11, y: 0 }, { windowSeconds: 40 });
    expect(moved.events[0].readyAt).toBe(moved.expiresAt);
    expect(moved.expiresAt - before).toBeGreaterThan(38_000);
    expect(moved.expiresAt - before).toBeLessThan(80_000);
  });

  test("whose wallet sends a move itself has it read from the chain, whatever type is claimed", async () => {
    const user = await pilot();
    const { hash, complete } = await user.build({ type: "move", x: 13, y: 1 });
    await user.sendItself(complete);
    expect((await user.ok("POST /tx/register", { hash: hash.toUpperCase(), type: "mine" })).hash).toBe(hash);
    expect((await api.landed(hash)).events).toMatchObject([{ type: "move", ship: user.ship, x: 13, y: 1, fuel: 26 }]);
    expect(await postAbout(/\(13, 1\)/)).toContain(user.ship);
  });

  test("whose move this bot does not hold has it followed out of a block and back in", async () => {
    const user = await pilot();
    const { id } = await user.ok("POST /drafts", { round: "genesis", action: { type: "move", x: 15, y: 0 } });
    const { hash, complete } = await user.ok("POST /tx/build", { draft: id, changeAddress: user.wallet.address });
    // This makes the bot forget the transaction.
    await user.ok(`PATCH /drafts/${id}`, { action: { type: "quit" } });
    await user.ok("POST /tx/register", { hash, type: "quit" });
    for (const isUndone of [true, false]) {
      await user.sendItself(complete);
      await api.skip(0);
      await expect
        .poll(() => api.statusOf(hash))
        .toMatchObject({ round: "genesis", events: [{ type: "move", x: 15 }] });
      if (!isUndone) continue;
      await api.undo(hash);
      await expect.poll(() => api.statusOf(hash)).toMatchObject({ state: "pending", events: [] });
    }
  });

  test("is not held up by a false claim, a stranger's build or a wrong signature", async () => {
    const [user, liar] = [await pilot(), await api.login(20)];
    const theirs = await liar.build({ type: "quit", ship: user.ship }, { changeAddress: user.wallet.address });
    expect((await liar.ok("POST /tx/register", { hash: theirs.hash, type: "quit" })).state).toBe("pending");
    expect(verdict(await liar.tryBuild({ type: "quit", ship: user.ship }))).toBe("409 no-pilot");

    const move = await user.build({ type: "move", x: 14, y: 0 });
    await liar.ok("POST /tx/register", { hash: move.hash });
    const submit = async (...signatures) =>
      verdict(await user.ask("POST /tx/submit", { transaction: move.complete, signatures }));
    expect(await submit()).toBe("400 missing-signature");
    expect(await submit(await user.wallet.signTx(theirs.complete))).toBe("400 bad-signature");
    await user.send(move);
    expect((await api.landed(move.hash)).events).toMatchObject([{ x: 14, y: 0 }]);
  });

  test("waits in line for the pot, and is told to ask again at once", async () => {
    const [first, second] = [await api.login(20, 5), await api.login(20, 5)];
    const built = await first.build({ type: "create" });
    const waiting = await second.tryBuild({ type: "create" });
    expect(waiting.body.error).toMatchObject({ code: "not-your-turn", details: { ahead: 1, waitMs: 10_000 } });
    expect([waiting.status, waiting.headers.get("retry-after")]).toEqual([409, "1"]);
    await first.send(built);
    await second.play({ type: "create" });
    expect([(await shipsOf(first)).length, (await shipsOf(second)).length]).toEqual([1, 1]);
  });

  test("turns autopilot on and off, and quits", async () => {
    const user = await pilot();
    const on = await user.play({ type: "autopilot-on", budgetLovelace: 4_000_000, lastsMs: 3_600_000 });
    expect(on.cost.budgetLovelace).toBe("4000000");
    expect((await shipsOf(user))[0].autopilot).toEqual({
      owner: user.wallet.address,
      delegate: (await api.ask("GET /status")).body.autopilot.delegate,
      budgetLovelace: "4000000",
      feeCapLovelace: "800000",
      expiresAt: on.action.expiresAt,
    });
    await user.play({ type: "autopilot-off" });
    const [{ autopilot, pilotUnit }] = await shipsOf(user);
    expect([autopilot, await user.wallet.balance(pilotUnit)]).toEqual([null, 1n]);
    await user.play({ type: "Ship Quit", ship: Number(user.ship.slice(4)) });
    expect(await shipsOf(user)).toEqual([]);
  });

  test("takes a first flight, in no round", async () => {
    const user = await api.login(20, 5);
    const step = (name) => user.play({ type: "adventure", step: name }, { round: null });
    const [start, leave] = [await step("start"), await step("leave")];
    expect([start.round, leave.cost.depositLovelace]).toEqual([null, `-${start.cost.depositLovelace}`]);
  });

  test("is refused with a status, a code and numbers, and never sent to the chat", async () => {
    const [user, nobody] = [await pilot(), await api.login()];
    const foreign = api.newWallet(1).address;
    for (const [who, action, extras, expected, details] of [
      [user, { type: "move", x: 90, y: 0 }, {}, "409 too-little-fuel", { steps: 80, fuel: 30 }],
      [user, { type: "mine" }, {}, "409 not-at-asteria", { cell: { x: 10, y: 0 } }],
      [user, { type: "mine", ship: "ship999" }, {}, "409 no-such-ship", { ship: "SHIP999" }],
      [user, { type: "create", x: 1, y: 1 }, {}, "409 too-close", { leastDistance: 10 }],
      [user, { type: "register" }, {}, "409 no-tournament"],
      [user, { type: "quit" }, { round: "nope" }, "404 unknown-round"],
      [user, { type: "quit" }, { round: undefined }, "400 round-needed"],
      [user, { type: "quit" }, { changeAddress: foreign }, "400 wrong-network"],
      [user, { type: "quit" }, { utxos: ["81".repeat(9000)] }, "400 bad-utxo", { index: 0 }],
      [user, { type: "move", x: 1, y: 1, z: 1 }, {}, "400 bad-request"],
      [user, { type: "create", x: 10 }, {}, "400 bad-request"],
      [user, { type: "create", x: null, y: null }, {}, "400 bad-request"],
      [user, { type: "close" }, {}, "403 not-your-round"],
      [nobody, { type: "mine" }, {}, "409 no-ship"],
      [nobody, { type: "create" }, {}, "409 too-little-ada", { hasLovelace: "0" }],
    ]) {
      const answer = await who.tryBuild(action, extras);
      expect(verdict(answer)).toBe(expected);
      expect(answer.body.error.details ?? {}).toMatchObject(details ?? {});
      expect(answer.body.error.message).not.toMatch(/chat|command| \/(?!api)/);
    }
  });
});

describe("a draft", () => {
  const draftOf = (user, action) => user.ok("POST /drafts", { round: "genesis", action });
  const buildOf = (user, { id }) => user.ask("POST /tx/build", { draft: id, changeAddress: user.wallet.address });

  test("signed by its link ends in the same record and post as a direct build", async () => {
    const [drafter, direct] = [await pilot({ x: 20, y: 0 }), await pilot({ x: 20, y: 0 })];
    const action = { type: "move", x: 21, y: 1 };
    const made = await drafter.ask("POST /drafts", { round: "genesis", action });
    const { id, link, cost } = made.body;
    expect([made.status, made.headers.get("location")]).toEqual([201, `/api/v1/drafts/${id}`]);
    expect(made.body).toMatchObject({ state: "draft", action: { ...action, ship: drafter.ship }, hash: null });
    expect((await drafter.ok("GET /drafts")).drafts).toMatchObject([{ id }]);
    expect((await signingSteps(link, drafter.wallet).sign()).status).toBe(200);
    const { hash } = await drafter.ok(`GET /drafts/${id}`);
    const records = [await api.landed(hash), await direct.play(action)];

    const [first, second] = records.map(({ round, failure, events: [{ ship, readyAt, ...event }] }) => ({
      round,
      failure,
      event,
    }));
    expect(first).toEqual(second);
    const posts = [];
    for (const { ship } of [drafter, direct]) {
      const text = await postAbout(new RegExp(`${ship}\\b.*\\(21, 1\\)`, "s"));
      posts.push(text.replaceAll(ship, "SHIP").replace(/\d+ (min|s)\b( \d+ s)?|\d{4}-.*? UTC/g, "TIME"));
    }
    expect(posts[0]).toBe(posts[1]);
    expect(Math.abs(Number(cost.feeLovelace) / Number(records[1].cost.feeLovelace) - 1)).toBeLessThan(0.15);
    expect((await drafter.ok("GET /drafts")).drafts).toEqual([]);
    for (const method of ["PATCH", "DELETE"]) {
      expect(verdict(await drafter.ask(`${method} /drafts/${id}`, { action }))).toBe("409 already-signed");
    }
  });

  test("is amended behind the same link, which voids what was built for it", async () => {
    const user = await pilot();
    const draft = await draftOf(user, { type: "move", x: 12, y: 0 });
    const steps = signingSteps(draft.link, user.wallet);
    const old = (await steps.build()).body;
    const amend = (method, action, round?) => user.ask(`${method} /drafts/${draft.id}`, { action, round });
    expect(verdict(await amend("PATCH", { type: "move", x: 99, y: 0 }))).toBe("409 too-little-fuel");
    const transfer = { type: "transfer", outputs: [{ address: user.wallet.address, lovelace: "2000000" }] };
    expect(verdict(await amend("PATCH", transfer))).toBe("409 other-kind");
    expect(await user.ok(`GET /drafts/${draft.id}`)).toMatchObject({ state: "built", hash: old.hash });

    expect((await amend("PUT", { type: "quit" })).body.action.type).toBe("quit");
    const { body } = await amend("PATCH", { type: "move", x: 12, y: 2 }, "genesis");
    expect(body).toMatchObject({ id: draft.id, state: "draft", hash: null, expiresAt: draft.expiresAt });
    expect(verdict(await steps.submit(old))).toBe("409 stale-build");
    const { hash } = await user.send((await buildOf(user, draft)).body);
    expect((await api.landed(hash)).events).toMatchObject([{ x: 12, y: 2 }]);
    expect((await steps.state()).state).toBe("done");
  });

  test("is its owner's alone, is not used up by a direct build, and once cancelled cannot be sent", async () => {
    const [user, other] = [await pilot(), await api.login()];
    const draft = await draftOf(user, { type: "quit" });
    const path = `/drafts/${draft.id}`;
    await user.build({ type: "quit" });
    for (const method of ["GET", "PATCH", "PUT", "DELETE"]) {
      const body = method.startsWith("P") ? { action: { type: "quit" } } : undefined;
      expect(verdict(await other.ask(`${method} ${path}`, body))).toBe("403 not-your-draft");
    }
    expect(verdict(await buildOf(other, draft))).toBe("403 not-your-draft");
    expect(verdict(await user.ask("GET /drafts/999999"))).toBe("404 no-draft");
    expect((await user.ok(`GET ${path}`)).state).toBe("draft");

    await api.skip(5);
    const built = (await buildOf(user, draft)).body;
    for (const _twice of [1, 2])
      expect(await user.ok(`DELETE ${path}`)).toMatchObject({ state: "expired", failure: "cancelled" });
    expect(verdict(await user.trySubmit(built))).toBe("410 draft-cancelled");
    expect(verdict(await buildOf(user, draft))).toBe("410 draft-cancelled");
    expect((await signingSteps(draft.link, user.wallet).build()).status).toBe(409);
  });

  test("says what blocks it, and lapses after a quarter of an hour", async () => {
    const user = await pilot();
    const draft = await draftOf(user, { type: "move", x: 12, y: 0 });
    await user.play({ type: "quit" });
    expect(await user.ok(`GET /drafts/${draft.id}`)).toMatchObject({ blocked: { code: "no-such-ship" }, cost: null });
    for (let open = 1; open < 50; open++) await draftOf(user, { type: "adventure", step: "start" });
    expect(verdict(await user.ask("POST /drafts", { round: "genesis", action: { type: "create" } }))).toBe(
      "429 too-many-drafts",
    );
    api.passTime(15 * 60_000);
    expect(await user.ok(`GET /drafts/${draft.id}`)).toMatchObject({ state: "expired", failure: "unsigned" });
    expect(verdict(await buildOf(user, draft))).toBe("410 link-expired");
    await draftOf(user, { type: "create" });
  });
});

describe("a moderator", () => {
  /** Sends each transaction on top of the last, with no wait for a block. */
  async function doAll(user, action, round?) {
    const builds = [await user.send(await user.build(action, { round }))];
    const next = { type: action.type === "round-create" ? "resume" : action.type };
    while (builds.at(-1).remaining > 0)
      builds.push(await user.send(await user.build(next, { round: builds[0].round })));
    await api.landed(builds.at(-1).hash);
    return builds;
  }

  test("runs a tournament on a board of their own, from its founding to getting the deposits back", async () => {
    const [mo, ann, ben] = [await api.login(400, 10), await api.login(30, 5), await api.login(30, 5)];
    const rules = {
      minePercent: 40,
      leastDistance: 4,
      tankFuel: 9,
      startingFuel: 8,
      fuelPerStep: 2,
      entryFeeLovelace: "2500000",
    };
    const startsAt = (Math.ceil((await api.ask("GET /status")).body.now / 1000) + 3600) * 1000;
    const options = {
      ...{ type: "round-create", name: "Robot Cup", entry: "tournament", potLovelace: "20000000", autopilot: false },
      ...{ ...rules, stepMs: 5000, startsAt, lastsMs: 1_800_000, board: { csv: "fuel,x,y\n50,2,0\n7,-3,3" } },
    };
    const opening = await doAll(mo, options);
    expect(opening.map(({ action, remaining }) => [action.type, remaining])).toEqual([
      ["round-create", 1],
      ["resume", 0],
    ]);
    const { round } = opening[0];
    const { body } = await api.ask(`GET /rounds/${round}`);
    expect(body).toMatchObject({ id: "robot-cup", entry: "tournament", autopilot: false, potLovelace: "20000000" });
    expect(body).toMatchObject({
      startMs: startsAt,
      endMs: startsAt + 1_800_000,
      rules: { ...rules, speed: { ms: 5000 } },
    });
    expect(body.pellets.map(({ fuel }) => fuel).sort()).toEqual([50, 7]);
    const refusal = async (user, action) => verdict(await user.tryBuild(action, { round }));
    expect(await refusal(mo, options)).toBe("409 name-taken");
    expect(await refusal(mo, { type: "resume" })).toBe("409 nothing-to-do");
    expect((await ann.tryBuild({ type: "create" }, { round })).body.error.message).toContain(
      'The way in is "register".',
    );

    await ann.play({ type: "register", x: 4, y: 0 }, { round });
    await ben.play({ type: "register" }, { round });
    expect((await api.ask(`GET /rounds/${round}/registrations?valid=true`)).body.total).toBe(2);
    await ben.play({ type: "unregister" }, { round });
    expect(await refusal(ann, { type: "admit" })).toBe("403 not-your-round");
    await doAll(mo, { type: "admit" }, round);
    expect([await shipsOf(ann, round), await shipsOf(ben, round)]).toMatchObject([[{ x: 4, y: 0, fuel: 8 }], []]);

    expect(await refusal(ann, { type: "move", x: 0, y: 0 })).toBe("409 not-started");
    await skipTo(api, round, "startMs", 1);
    await ann.play({ type: "move", x: 0, y: 0 }, { round });
    await api.skip(200);
    await ann.play({ type: "mine" }, { round });
    expect((await api.ask(`GET /rounds/${round}/leaderboard`)).body.results).toEqual([
      { rank: 1, ship: "SHIP0", minedLovelace: "9000000" },
    ]);

    expect(await refusal(mo, { type: "close" })).toBe("409 not-over");
    await skipTo(api, round, "endMs", 1);
    await doAll(mo, { type: "close" }, round);
    expect(await lockedOutputs(api, round)).toEqual({ pot: 0, pellets: 0, vault: 0 });
    // Less the pot, plus what is left of it, less the fees.
    expect(Number(await mo.wallet.balance()) / 1e6).toBeGreaterThan(410 - 20 + 13.5 - 5);
  });

  test("is not told that a transaction is the last when it had to shrink to fit", async () => {
    const mo = await api.login(400, 10);
    const { round } = await mo.send(await mo.build({ type: "round-create", name: "Full", board: { pellets: 40 } }));
    const tokens = Array.from({ length: 340 }, (_, index) => ["ab".repeat(28) + String(index).padStart(64, "0"), 1n]);
    const value = new Map([["lovelace", 90_000_000n], ...tokens]);
    const bulky = encodeUtxo({ ref: `${"cd".repeat(32)}#0`, address: mo.wallet.address, value });
    expect((await mo.build({ type: "resume" }, { round })).remaining).toBe(0);
    expect((await mo.build({ type: "resume" }, { round, requiredInputs: [bulky] })).remaining).toBe(1);
  });

  test("opens a round from a recipe, and is told what is wrong with its options in the API's words", async () => {
    const mo = await api.login(400, 10);
    const options = { type: "round-create", name: "Dash", preset: "sprint", startsInMs: 600_000 };
    for (const [change, expected, words] of [
      [{ board: { csv: "fuel,x,y\nlots,1,1" } }, "400 bad-board", 'Line 2: fuel "lots"'],
      [{ board: { csv: "fuel,x,y", seed: "a" } }, "400 bad-request", "either csv"],
      [{ startingFuel: 9, tankFuel: 8 }, "400 overfull", "Lower startingFuel or raise tankFuel"],
      [{ lastsMs: 60_000 }, "400 too-short", "Raise lastsMs"],
      [{ preset: "epic" }, "400 unknown-preset", "classic"],
      [{ startsInMs: undefined, startsAt: 1_900_000_000 }, "400 bad-request", "not in seconds"],
    ]) {
      const answer = await mo.tryBuild({ ...options, ...change });
      expect([verdict(answer), answer.body.error.message]).toEqual([expected, expect.stringContaining(words)]);
    }
    const [{ round }] = await doAll(mo, { ...options, board: { shape: "diamonds", seed: "one", pellets: 12 } });
    expect(await api.round(round)).toMatchObject({ entry: "open", autopilot: true, pellets: { length: 12 } });
  });
});
