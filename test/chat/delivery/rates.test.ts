import { afterEach, beforeEach, expect, test } from "vitest";
import { type Fixture, handOver, PLATFORMS, shipsIn, startFixture, upTo } from "./fixture.js";

let fixture: Fixture;

beforeEach(async () => {
  fixture = await startFixture();
});

afterEach(() => fixture.stop());

const heardBy = (channels) => channels.flatMap((channel) => channel.posts()).length;

test.each(PLATFORMS)("a quiet channel on %s gets its post at once, and the next a second later", async (platform) => {
  const channel = fixture.on(platform);
  channel.tell(handOver(0), handOver(1));
  await fixture.pass(0);
  await fixture.pass(999);
  expect(channel.posts().map(shipsIn)).toEqual([[0]]);
  await fixture.pass(1);
  expect(channel.posts().map(shipsIn)).toEqual([[0], [1]]);
  expect(fixture[platform].refusals).toEqual([]);
  expect(fixture.outboxWorker.counts).toEqual({ sent: 2, retried: 0, dropped: 0 });
});

test("a Telegram group gets twenty posts a minute over all its topics, and a private chat sixty", async () => {
  const group = fixture.telegram.addGroup({ topics: [7, 8] });
  const topics = [7, 8].map((topicId) => fixture.onTelegram({ ...group, topicId }));
  const ada = fixture.telegram.addUser("Ada");
  ada.openChat();
  const dm = fixture.onTelegram(ada.dm);
  for (const n of upTo(15)) for (const channel of [...topics, dm, dm]) channel.tell(handOver(n));

  await fixture.run(59);
  expect([...topics, dm].map((channel) => channel.posts().length)).toEqual([10, 10, 30]);
  await fixture.run(10);
  for (const topic of topics) expect(topic.posts().flatMap(shipsIn)).toEqual(upTo(15));
  expect(fixture.telegram.refusals).toEqual([]);
});

test("answers to commands count toward a Telegram group's twenty a minute", async () => {
  const channel = fixture.onTelegram();
  const ada = fixture.telegram.addUser("Ada");
  for (const _ of upTo(5)) {
    await ada.say(channel.place, "/rules");
    // A user's commands are answered in order, so by the end of this one the last has been counted.
    await ada.say(ada.dm, "/rules");
    await fixture.pass(1000);
  }
  channel.tell(...upTo(20).map(handOver));
  await fixture.run(30);
  expect(channel.posts().filter(({ text }) => text.startsWith("🤝"))).toHaveLength(15);
  expect(fixture.telegram.refusals).toEqual([]);
});

test.each([
  ["telegram", 30],
  ["discord", 40],
])("all of %s together gets %i posts a second", async (platform, most) => {
  const channels = upTo(55).map(() => fixture.on(platform));
  for (const channel of channels) channel.tell(handOver(0));
  await fixture.pass(0);
  expect(heardBy(channels)).toBe(most);
  // discord.js counts to fifty by the real clock, and may put off the last few.
  await expect.poll(() => fixture.pass(1000).then(() => heardBy(channels))).toBe(55);
  expect(fixture[platform].refusals).toEqual([]);
});

test("a post of two messages keeps to Telegram's rate between them", async () => {
  const channel = fixture.onTelegram();
  channel.tell({ type: "card", roundId: "genesis", words: "Welcome! ".repeat(120) }, handOver(0));
  await fixture.run(2);
  expect(channel.posts()).toMatchObject([
    { image: expect.anything(), text: "" },
    { text: expect.stringContaining("Welcome!") },
    { text: expect.stringContaining("SHIP0") },
  ]);
  expect(fixture.telegram.refusals).toEqual([]);
  expect(fixture.outboxWorker.counts).toEqual({ sent: 2, retried: 0, dropped: 0 });
});

test("Telegram's retry_after pauses every topic of that chat, and no other chat", async () => {
  const group = fixture.telegram.addGroup({ topics: [7] });
  const [general, topic, other] = [
    fixture.onTelegram(group),
    fixture.onTelegram({ ...group, topicId: 7 }),
    fixture.onTelegram(),
  ];
  fixture.telegram.failNext("sendMessage", 429, "Too Many Requests: retry after 30", { retry_after: 30 });
  general.tell(handOver(0));
  await fixture.pass(0);
  for (const channel of [topic, other]) channel.tell(handOver(1));
  await fixture.run(29);
  expect([general, topic, other].map((channel) => channel.posts().length)).toEqual([0, 0, 1]);
  await fixture.run(2);
  expect(heardBy([general, topic])).toBe(2);
  expect(fixture.outboxWorker.counts).toEqual({ sent: 3, retried: 1, dropped: 0 });
});

test("Discord's retry_after is honoured, also across a restart", async () => {
  const channel = fixture.onDiscord();
  fixture.discord.failNext(/messages$/, 429, {
    message: "You are being rate limited.",
    retry_after: 30,
    global: false,
  });
  channel.tell(handOver(0));
  await fixture.pass(0);
  await fixture.restart();
  await fixture.run(29);
  expect(channel.posts()).toEqual([]);
  await fixture.run(2);
  expect(channel.posts()).toHaveLength(1);
});

test("a Discord bucket that its headers show to be empty is not tried", async () => {
  const channel = fixture.onDiscord();
  channel.tell(...upTo(6).map(handOver));
  await fixture.pass(0);
  // With Discord's clock held back, its bucket is slower than the outbox worker's pace.
  for (const _ of upTo(5)) {
    fixture.discord.skip(-1000);
    await fixture.pass(1000);
  }
  expect(channel.posts()).toHaveLength(5);
  expect(fixture.outboxWorker.counts.retried).toBe(1);
  expect(fixture.discord.refusals).toEqual([]);
});
