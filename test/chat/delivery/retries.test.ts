import { afterEach, beforeEach, expect, test } from "vitest";
import { MAX_WAITING_NOTICES } from "../../../src/service/core/outbox.js";
import { type Fixture, handOver, move, PLATFORMS, shipsIn, startFixture, undone, upTo } from "./fixture.js";

const DAY_MS = 24 * 3_600_000;

let fixture: Fixture;

beforeEach(async () => {
  fixture = await startFixture();
});

afterEach(() => fixture.stop());

const holdNextPost = (platform, options?) =>
  platform === "discord"
    ? fixture.discord.holdNext(/messages$/, options)
    : fixture.telegram.holdNext("send(Message|Photo)", options);

test("a post that fails is tried again after 1, 2 and 4 seconds, and those behind it wait", async () => {
  const channel = fixture.onTelegram();
  for (const _ of upTo(3)) fixture.telegram.failNext("sendMessage", 502, "Bad Gateway");
  channel.tell(handOver(0), handOver(1));
  const failures = [];
  for (const second of upTo(7)) {
    await fixture.pass(second === 0 ? 0 : 1000);
    failures.push(fixture.telegram.refusals.length);
  }
  expect(failures).toEqual([1, 2, 2, 3, 3, 3, 3]);
  expect(channel.posts()).toEqual([]);
  await fixture.run(2);
  expect(channel.posts().map(shipsIn)).toEqual([[0], [1]]);
  expect(fixture.outboxWorker.counts).toEqual({ sent: 2, retried: 3, dropped: 0 });
});

test.each([
  ["one move", [0]],
  ["a burst", [0, 1, 2]],
])("%s that Discord took without saying so appears once, and later moves are not lost in it", async (_, ships) => {
  const channel = fixture.onDiscord();
  // discord.js tries four times by itself.
  fixture.discord.failNext(/messages$/, 502, {}, { after: true });
  for (const _ of upTo(3)) fixture.discord.failNext(/messages$/, 502, {});
  channel.tell(...ships.map((n) => move(n)));
  await fixture.pass(0);
  expect(fixture.outboxWorker.counts).toEqual({ sent: 0, retried: ships.length, dropped: 0 });
  channel.tell(move(3), move(4));
  await fixture.run(2);
  expect(channel.posts().map(shipsIn)).toEqual([ships, [3, 4]]);
});

test.each([
  ["discord", [[0, 1], [2]]],
  ["telegram", [[0, 1], [0, 1], [2]]],
])("a stop in mid-send on %s ends, and the next start loses nothing", async (platform, expected) => {
  const channel = fixture.on(platform);
  const held = holdNextPost(platform, { after: true });
  channel.tell(move(0), move(1));
  fixture.outboxWorker.start();
  await held.reached;
  channel.tell(move(2));
  await fixture.restart();
  held.release();
  await fixture.pass(1000);
  await fixture.pass(1000);
  // Telegram cannot recognise a repeat.
  expect(channel.posts().map(shipsIn)).toEqual(expected);
  expect(fixture.game.outbox.waiting()).toBe(0);
});

test("a stop ends although an answer hangs on each platform", async () => {
  const [channel, group] = [fixture.discord.addChannel(), fixture.telegram.addGroup()];
  const held = [fixture.discord.holdNext(/^PATCH/), fixture.telegram.holdNext("sendMessage")];
  fixture.discord.addUser("Ada").send(channel, "rules");
  fixture.telegram.addUser("Bob").send(group, "/rules");
  await Promise.all(held.map(({ reached }) => reached));
  await fixture.restart();
  // Had the stop waited, it would have seen the requests time out.
  expect(fixture.log.join("")).not.toContain("Could not answer");
});

test.each(PLATFORMS)("a request that hangs on %s holds up its own channel alone", async (platform) => {
  const group = fixture.telegram.addGroup({ topics: [7] });
  const [stuck, other] =
    platform === "discord"
      ? [fixture.onDiscord(), fixture.onDiscord()]
      : [fixture.onTelegram(group), fixture.onTelegram({ ...group, topicId: 7 })];
  const held = holdNextPost(platform);
  stuck.tell(handOver(0), handOver(1));
  fixture.outboxWorker.start();
  await held.reached;

  other.tell(handOver(2));
  const passing = fixture.pass(1000);
  await expect.poll(() => fixture.outboxWorker.counts.sent).toBe(1);
  expect([stuck.posts(), other.posts().map(shipsIn)]).toEqual([[], [[2]]]);
  const later = fixture.pass(1000);
  held.release();
  await Promise.all([passing, later]);
  await fixture.pass(1000);
  expect(stuck.posts().map(shipsIn)).toEqual([[0], [1]]);
});

test("news that is a day old is dropped, and what is younger goes out", async () => {
  const channel = fixture.onTelegram();
  fixture.telegram.failNext("sendPhoto", 429, "Too Many Requests", { retry_after: 2 * 86_400 });
  channel.tell(move(0), move(1));
  await fixture.pass(0);
  await fixture.pass(DAY_MS + 1);
  channel.tell(move(2));
  await fixture.pass(DAY_MS);
  expect(channel.posts().map(shipsIn)).toEqual([[2]]);
  expect(fixture.outboxWorker.counts).toMatchObject({ sent: 1, dropped: 2 });
});

test("a full outbox drops a recipient's oldest routine moves, and keeps its other news and its corrections", async () => {
  const [full, other] = [fixture.onDiscord(), fixture.onDiscord()];
  other.tell(move(0));
  const routine = upTo(MAX_WAITING_NOTICES).map((n) => move(10 + n));
  full.tell(handOver(0), undone(1), move(1), handOver(2), ...routine);
  expect(fixture.game.outbox.waiting()).toBe(MAX_WAITING_NOTICES + 1);
  await fixture.run(4);
  expect(full.posts().map((post) => shipsIn(post)[0])).toEqual([0, 1, 1, 2, 14]);
  expect(other.posts()).toHaveLength(1);
  expect(fixture.outboxWorker.counts.dropped).toBe(4);
});
