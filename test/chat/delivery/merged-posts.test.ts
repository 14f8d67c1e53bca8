import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { PRACTICE_BUTTON } from "../../support/bot.js";
import { pngSize } from "../../support/local-api.js";
import { csv, sign } from "../../support/rounds.js";
import { type Fixture, handOver, move, PLATFORMS, shipsIn, startFixture, undone, upTo } from "./fixture.js";

let fixture: Fixture;

beforeAll(async () => {
  fixture = await startFixture();
  await sign(fixture.bot, fixture.bot.moderator("Mo", "cup"), "/round create name:Cup", csv("20,0,5"));
});

afterAll(() => fixture.stop());

const marks = (channel) => channel.posts().map(({ text }) => [...text][0]);

test("ships that join in one block share a post on each platform, but not in the playground", async () => {
  const channels = PLATFORMS.map(fixture.on);
  const pilots = ["Ada", "Bob", "Cy"].map((name) => fixture.bot.user(name));
  // Funding a practice wallet takes a block of its own.
  for (const pilot of pilots) await pilot.say("/wallet show");
  for (const pilot of pilots) await pilot.press(await pilot.say("/ship create 10 5"), PRACTICE_BUTTON);
  await fixture.bot.skip(0);
  await fixture.pass(0);

  const joined = ["Ada (SHIP0)", "Bob (SHIP1)", "Cy (SHIP2)"].map((who) => `🚀 ${who} joined at (10, 5).`);
  for (const channel of channels) {
    expect(channel.posts()).toMatchObject([
      {
        text: [...joined, "The pot is now 509 ADA."].join("\n"),
        buttons: [{ label: "Next action" }, { label: "My ship" }],
      },
    ]);
    expect(pngSize(channel.posts()[0].image.png).width).toBeGreaterThan(100);
  }
  await expect.poll(async () => (await fixture.bot.messages()).map(shipsIn)).toEqual([[0], [1], [2]]);
});

describe.each(PLATFORMS)("on %s", (platform) => {
  let channel: ReturnType<Fixture["on"]>;

  beforeEach(() => {
    channel = fixture.on(platform);
  });

  test("the moves that arrive while a channel waits for its turn become one post", async () => {
    channel.tell(move(0));
    await fixture.pass(0);
    for (const n of [1, 2, 3]) {
      channel.tell(move(n));
      await fixture.pass(250);
    }
    await fixture.pass(250);
    expect(channel.posts().map(shipsIn)).toEqual([[0], [1, 2, 3]]);
  });

  test("a merged post too long for one message is divided, in order, each with one picture and no ping", async () => {
    const pilotName = `@everyone <b>${"*".repeat(51)}`;
    channel.tell(...upTo(30).map((n) => move(n, { pilotName })));
    await fixture.run(5);
    const posts = channel.posts();
    expect(posts.flatMap(shipsIn)).toEqual(upTo(30));
    expect(posts.length).toBeLessThanOrEqual(4);
    for (const post of posts) {
      expect(post).toMatchObject({ text: expect.stringContaining(pilotName), image: expect.anything(), pings: [] });
    }
  });

  test("a mining, a milestone and a loss keep posts of their own, in their places", async () => {
    const mining = { type: "mine", ship: "SHIP2", cell: { x: 0, y: 0 }, fuel: 0, minedLovelace: 1n, potLovelace: 1n };
    const { account } = fixture.game.players.meet({ platform, userId: "2", displayName: "Bob", channelId: channel.id });
    const action = { type: "quit", ship: "SHIP5" };
    const lost = { type: "lost", roundId: "genesis", accountId: account.id, action, failure: "timed-out" };
    const start = { type: "milestone", roundId: "cup", milestone: "start" };
    channel.tell(move(0), move(1), move(2, { event: mining }), move(3), lost, move(4), start);
    // Discord's bucket holds five, and discord.js refills it by the real clock.
    await expect.poll(() => fixture.pass(1000).then(() => marks(channel).join(""))).toBe("🛸🏆🛸⚠🛸🏁");
    expect(channel.posts().slice(0, 5).map(shipsIn)).toEqual([[0, 1], [2], [3], [5], [4]]);
  });

  test("a transaction that is confirmed, undone and confirmed again is told in that order", async () => {
    channel.tell(move(0), move(1), undone(1), undone(0), move(0), handOver(0));
    await fixture.run(3);
    expect(marks(channel)).toEqual(["🛸", "↩", "🛸", "🤝"]);
    expect(channel.posts().map((post) => [...new Set(shipsIn(post))])).toEqual([[0, 1], [1, 0], [0], [0]]);
  });

  test("two rounds' moves are merged apart, however they alternate", async () => {
    channel.tell(...upTo(6).map((n) => move(n, { roundId: n % 2 === 0 ? "genesis" : "cup" })));
    await fixture.run(1);
    expect(channel.posts().map(shipsIn)).toEqual([
      [0, 2, 4],
      [1, 3, 5],
    ]);
  });

  test("registrations are merged too, without a picture", async () => {
    const entry = (displayName, isIn) => {
      const { account } = fixture.game.players.meet({
        platform,
        userId: displayName,
        displayName,
        channelId: channel.id,
      });
      return { type: "entered", roundId: "cup", accountId: account.id, isIn };
    };
    channel.tell(entry("Ada", true), entry("Bob", true), entry("Ada", false));
    await fixture.pass(0);
    const text =
      "📝 Ada is registered for Cup.\n📝 Bob is registered for Cup.\n📝 Ada is no longer registered for Cup.";
    expect(channel.posts()).toMatchObject([{ text, image: undefined }]);
  });
});
