import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PRACTICE_BUTTON } from "../../support/bot.js";
import { type Fixture, handOver, move, shipsIn, startFixture, undone } from "./fixture.js";

let fixture: Fixture;

beforeAll(async () => {
  fixture = await startFixture({ limitRates: false });
});

afterAll(() => fixture.stop());

const refusals = () => fixture.discord.refusals.length + fixture.telegram.refusals.length;

/** A Telegram group that is in some state. */
function groupWith(state, place = fixture.telegram.addGroup()) {
  fixture.telegram.change(place, state);
  return fixture.onTelegram(place);
}

test.each([
  [
    "a deleted Discord channel",
    () => {
      const channel = fixture.onDiscord();
      fixture.discord.deleteChannel(channel.id);
      return channel;
    },
  ],
  [
    "a Discord server that kicked the bot",
    async () => {
      const guildId = fixture.discord.addGuild();
      fixture.discord.kick(guildId);
      // Events come in order, so the bot has heard of the kick once it answers this.
      await fixture.discord.addUser("Ada").run(fixture.discord.addChannel(), "rules");
      return fixture.onDiscord({ guildId });
    },
  ],
  ["a Telegram group that kicked the bot", () => groupWith({ kicked: true })],
  ["a deleted Telegram group", () => groupWith({ deleted: true })],
  [
    "a Telegram user who blocked the bot",
    () => {
      const ada = fixture.telegram.addUser("Ada");
      ada.block();
      return fixture.onTelegram(ada.dm);
    },
  ],
])("%s is tried once, and then has no letters and follows nothing", async (_, make) => {
  const [channel, neighbour] = [await make(), fixture.onDiscord()];
  const [before, { dropped }] = [refusals(), fixture.outboxWorker.counts];
  channel.tell(handOver(0), undone(1), move(2));
  await fixture.run(5);
  expect(refusals() - before).toBe(1);
  expect(fixture.game.outbox.waiting()).toBe(0);
  expect(fixture.outboxWorker.counts.dropped - dropped).toBe(3);
  expect([channel.follows(), neighbour.follows()]).toEqual([[], ["genesis"]]);
});

const onDiscordWithout = (permission) => () => {
  const channel = fixture.onDiscord();
  return { channel, allow: (isAllowed) => fixture.discord.permit(channel.id, { [permission]: isAllowed }) };
};

const inTopicWith = (stateIf) => () => {
  const channel = fixture.onTelegram({ ...fixture.telegram.addGroup({ topics: [7] }), topicId: 7 });
  return { channel, allow: (isAllowed) => fixture.telegram.change(channel.place, stateIf(isAllowed)) };
};

describe.each([
  ["a Discord channel that the bot may not write in", onDiscordWithout("canSend")],
  ["a Discord channel that the bot may not view", onDiscordWithout("canView")],
  ["a Telegram group that muted the bot", inTopicWith((isAllowed) => ({ muted: !isAllowed }))],
  ["a closed topic", inTopicWith((isAllowed) => ({ closedTopics: isAllowed ? [] : [7] }))],
])("%s", (_, make) => {
  test("misses its posts but keeps its follow, and hears again once the bot is allowed", async () => {
    const { channel, allow } = make();
    allow(false);
    channel.tell(move(0), handOver(1));
    await fixture.run(2);
    expect(fixture.game.outbox.waiting()).toBe(0);
    expect(channel.follows()).toEqual(["genesis"]);
    allow(true);
    channel.tell(move(2));
    await fixture.pass(0);
    expect(channel.posts().map(shipsIn)).toEqual([[2]]);
  });

  test("is still told afterwards that a move it had heard of was undone", async () => {
    const { channel, allow } = make();
    channel.tell(move(0));
    await fixture.pass(0);
    allow(false);
    channel.tell(undone(0));
    await fixture.run(5);
    allow(true);
    await fixture.run(5);
    expect(channel.posts().map(({ text }) => [...text][0])).toEqual(["🛸", "↩"]);
  });
});

test("where only pictures are forbidden, a merged post arrives in words", async () => {
  const channels = [fixture.onDiscord({ canAttach: false }), groupWith({ canSendPhotos: false })];
  for (const channel of channels) channel.tell(move(0), move(1));
  await fixture.pass(0);
  for (const channel of channels) {
    expect(channel.posts()).toMatchObject([
      { text: expect.stringMatching(/SHIP0.*SHIP1.*may not post pictures/s), image: undefined },
    ]);
  }
});

test("a message that is refused for its own sake costs no other, and no follow", async () => {
  const channel = fixture.onDiscord();
  fixture.discord.failNext(/messages$/, 400, { code: 200000, message: "Message was blocked by automatic moderation" });
  channel.tell(undone(0), handOver(1));
  await fixture.run(1);
  expect(channel.posts().map(shipsIn)).toEqual([[1]]);
  expect(channel.follows()).toEqual(["genesis"]);
});

test("a deleted topic hands its notices and its follow to the group itself", async () => {
  const group = fixture.telegram.addGroup({ topics: [7] });
  const topic = fixture.onTelegram({ ...group, topicId: 7 });
  fixture.telegram.change(group, { topics: [] });
  const before = refusals();
  topic.tell(move(0), move(1), handOver(2));
  await fixture.run(2);
  expect(fixture.telegram.messages(group).map(shipsIn)).toEqual([[0, 1], [2]]);
  expect(refusals() - before).toBe(1);
  expect(topic.follows()).toEqual([]);
  const mo = fixture.telegram.addUser("Mo").become("creator", group);
  expect((await mo.ask(group, "/round unfollow")).text).toContain("no longer follows");
});

describe("a group that becomes a supergroup", () => {
  /** A basic group with a round of its own, whose opening it has yet to hear of. */
  async function groupWithRound(name) {
    const group = fixture.telegram.addGroup({ type: "group" });
    const mo = fixture.telegram.addUser("Mo").become("creator", group);
    const file = { bytes: Buffer.from("fuel,x,y\n20,0,5\n") };
    await mo.press(await mo.ask(group, `/round create name:${name}`, { file }), PRACTICE_BUTTON);
    await fixture.bot.skip(0);
    return { group, mo };
  }

  async function expectToOwn(supergroup, mo, name) {
    await fixture.run(3);
    expect(fixture.telegram.messages(supergroup)).toContainEqual(
      expect.objectContaining({ text: expect.stringMatching(new RegExp(`^✨.*${name}`)) }),
    );
    expect((await mo.ask(supergroup, "/round list")).text).toContain(name);
    expect((await mo.ask(supergroup, `/round close ${name}`)).text).not.toContain("not this community's round");
    expect((await mo.ask(supergroup, `/round unfollow ${name}`)).text).toContain("no longer follows");
  }

  test("takes its rounds, follows and notices along as soon as Telegram announces it", async () => {
    const { group, mo } = await groupWithRound("Heard");
    const before = refusals();
    const supergroup = fixture.telegram.upgrade(group, { isHeard: true });
    expect((await mo.ask(supergroup, "/round list")).text).toContain("Heard");
    await expectToOwn(supergroup, mo, "Heard");
    expect(refusals()).toBe(before);
  });

  test("does so too if it was announced while the bot was down", async () => {
    const { group, mo } = await groupWithRound("Missed");
    await fixture.stopBot();
    const supergroup = fixture.telegram.upgrade(group, { isHeard: true });
    await fixture.restart();
    expect((await mo.ask(supergroup, "/round list")).text).toContain("Missed");
    await expectToOwn(supergroup, mo, "Missed");
  });

  test("does so at the first refused post, and keeps the round that it has followed since", async () => {
    const { group, mo } = await groupWithRound("Unheard");
    const supergroup = fixture.telegram.upgrade(group);
    const channel = fixture.onTelegram(supergroup);
    expect((await mo.ask(supergroup, "/round close Unheard")).text).toContain("not this community's round");
    await fixture.pass(0);
    expect(channel.follows()).toEqual(["genesis", "unheard"]);
    await expectToOwn(supergroup, mo, "Unheard");
  });
});
