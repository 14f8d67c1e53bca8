import { expect, test } from "vitest";
import { replayFor } from "../../../src/chat/notices/notice-to-message.js";
import { MOST_MOMENTS } from "../../../src/render/replay/history.js";
import { readHistory } from "../../../src/service/pictures/replay-history.js";
import { REPLAY_BURST, REPLAY_REFILL_MS, Replays } from "../../../src/service/pictures/replays.js";
import { startService } from "../../support/service.js";
import { openWorld } from "../../support/simulated-network.js";

async function startRound() {
  const world = await openWorld();
  const service = await startService(world);
  const { game, store } = service;
  const round = service.round();
  let height = 1_000_000;
  return {
    ...service,
    round,
    world,
    async play(name: string, line: string) {
      await service.user(name).send(line);
      world.forge();
      await world.time.pass(600_000);
      world.forge();
      await game.chainSync.sync();
    },
    /** Stores a launch as the follower would, without the chain's slowness. */
    launch(number: number) {
      const events = [
        { type: "create", ship: `SHIP${number}`, cell: { x: 10, y: 0 }, fuel: 30, potLovelace: 0n },
      ] as const;
      const tx = {
        hash: `tx${number}`,
        height: height++,
        index: 0,
        blockHash: `b${number}`,
        slot: number,
        feeLovelace: 0n,
      };
      store.view.add(round.id, { ...tx, events }, [], []);
    },
  };
}

test("a round's history has the board as it stood after each transaction, and no picture costs a request", async () => {
  const { game, store, round, play, board, proxy, user } = await startRound();
  const stateOf = ({ ships, pellets }, potLovelace) => ({
    potLovelace,
    ships: ships.map(({ name, cell, fuel }) => ({ name, cell, fuel })),
    pellets: pellets.toSorted((a, b) => a.id.localeCompare(b.id)),
  });
  const stood = [stateOf(board(), board().pot.lovelace)];
  expect(await replayFor(game, round)).toBeUndefined();
  for (const line of ["create 10 5", "move 5 -2", "gather", "move 0 0", "mine"]) {
    await play("ann", `ship ${line}`);
    stood.push(stateOf(board(), board().pot.lovelace));
  }

  const { opening, moments } = await readHistory(store.view, round, store.pilots.names(round.id));
  expect([opening, ...moments].map((moment) => stateOf(moment, moment.potLovelace))).toEqual(stood);

  proxy.requests.length = 0;
  expect((await replayFor(game, round))?.alt).toContain("ann mined 251.5 ADA.");
  for (const line of ["board", "board me", "board 5 -2 zoom:3", "board text", "replay"]) await user("ann").say(line);
  expect(proxy.requests).toEqual([]);
});

test("a board is drawn once while nothing that it shows changes", async () => {
  const { game, round, play } = await startRound();
  await game.pictures.warmUp();
  const [first, alongside] = await Promise.all([
    game.pictures.ofBoard(round),
    game.pictures.ofBoard(round, { isPost: true }),
  ]);
  game.rounds.changed(round);
  expect([alongside === first, (await game.pictures.ofBoard(round)) === first]).toEqual([true, true]);
  await play("ann", "ship create 10 5");
  expect((await game.pictures.ofBoard(round)).alt).toContain("ann at (10, 5)");
});

test("a long round is told in equal stretches that leave out no event", async () => {
  const { store, round, launch } = await startRound();
  for (let number = 0; number < 237; number++) launch(number);
  const { moments } = await readHistory(store.view, round, new Map());
  expect(moments).toHaveLength(MOST_MOMENTS);
  expect(new Set(moments.map(({ actions }) => actions.length))).toEqual(new Set([4, 5]));
  expect(moments.flatMap(({ actions }) => actions)).toHaveLength(237);
});

test("a replay is drawn once while nothing changes, and beyond its rate only for the bot's own posts", async () => {
  const { store, round, launch, world } = await startRound();
  const replays = new Replays(store, world.time.nowMs, (id) => store.pilots.names(id));
  launch(0);
  const [first, alongside] = await Promise.all([replays.of(round), replays.of(round)]);
  expect(alongside).toBe(first);
  expect(await replays.of(round)).toBe(first);

  for (let number = 1; number < REPLAY_BURST; number++) {
    launch(number);
    expect((await replays.of(round))?.tally.ships).toBe(number + 1);
  }
  launch(REPLAY_BURST);
  expect(await replays.of(round)).toMatchObject({ tally: { ships: REPLAY_BURST }, freshInMs: REPLAY_REFILL_MS });
  expect((await replays.of(round, true))?.tally.ships).toBe(REPLAY_BURST + 1);

  // As a rollback does.
  store.view.remove(round.id, `tx${REPLAY_BURST}`);
  await world.time.pass(REPLAY_REFILL_MS);
  const undone = await replays.of(round);
  expect([undone?.tally.ships, undone?.freshInMs]).toEqual([REPLAY_BURST, undefined]);
});

test("replays of two rounds are drawn one after the other, although the second is quicker", async () => {
  const { game, store, round, launch, world } = await startRound();
  const replays = new Replays(store, world.time.nowMs, (id) => store.pilots.names(id));
  for (let number = 0; number < 8; number++) launch(number);
  const short = game.rounds.put("short", round.manifest);
  store.view.add(short.id, store.view.tx(round.id, "tx0"), [], []);
  const finished: string[] = [];
  await Promise.all([round, short].map((one) => replays.of(one).then(() => finished.push(one.id))));
  expect(finished).toEqual([round.id, short.id]);
});
