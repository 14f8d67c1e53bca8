import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { Blockfrost } from "../../src/chain/blockfrost/blockfrost-client.js";
import { complete } from "../../src/chain/build/balance-tx.js";
import { encodeRegistration } from "../../src/chain/datums-and-redeemers.js";
import { SigningKey } from "../../src/chain/keys/signing-key.js";
import { parseKeyAddress } from "../../src/chain/ledger/address.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { coin } from "../../src/chain/ledger/value.js";
import { addWitnesses, witnessSetOf } from "../../src/chain/ledger/witnesses.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";
import { call, PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";
import { scratchFolder } from "../support/folders.js";
import { csv, practiceAda, sign, skipTo } from "../support/rounds.js";

let bot: TestBot;
let DATA_DIR: string;

beforeEach(async () => {
  DATA_DIR = scratchFolder();
  bot = await startTestBot({ env: { DATA_DIR } });
});
afterEach(async () => {
  await bot.stop();
  expect(bot.log.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
});

const BOARD = csv("50,5,0");
const texts = async (channel = "general") => (await bot.messages(channel)).map(({ text }) => text);
const marks = async (channel = "general") => (await texts(channel)).map((text) => text.split(" ")[0]).join(" ");
const open = (options: string, channel = "general") =>
  sign(bot, bot.moderator("mo", channel), `/round create pot:100 starts:20m lasts:1h speed:1s ${options}`, BOARD);

async function win(user, ...lines: string[]) {
  for (const line of [...lines, "/ship move 0 0", "/ship mine"]) {
    await sign(bot, user, line);
    await bot.skip(60);
  }
}

describe("a round's calendar", () => {
  test("is posted once each, in order, though the bot restarts after every post", async () => {
    const restart = async (expected) => {
      await expect.poll(marks).toBe(expected);
      await bot.stop();
      bot = await startTestBot({ env: { DATA_DIR } });
    };
    await open("name:Cup");
    await restart("✨");
    await skipTo(bot, "cup", "startMs", -240);
    await restart("✨ ⏳");
    await skipTo(bot, "cup", "startMs");
    await restart("✨ ⏳ 🏁");
    await win(bot.user("ann"), "/ship create 10 0");
    await sign(bot, bot.user("bob"), "/ship create 0 10");
    await skipTo(bot, "cup", "endMs", -120);
    await restart("✨ ⏳ 🏁 🚀 🛸 🏆 🚀 🔔");
    await skipTo(bot, "cup", "endMs");
    await restart("✨ ⏳ 🏁 🚀 🛸 🏆 🚀 🔔 🎬");
    await sign(bot, bot.moderator("mo"), "/round close");
    await restart("✨ ⏳ 🏁 🚀 🛸 🏆 🚀 🔔 🎬 🔒");

    const [results, closed] = (await bot.messages()).slice(-2);
    expect((await fetch(results.imageUrl)).headers.get("content-type")).toBe("image/gif");
    expect(results.text).toContain("1. 🏆 ann (SHIP0) mined 51.5 ADA\n2. bob (SHIP1) is 10 steps away, with 30 fuel");
    expect(closed.text).toContain("That means bob.");
    const bob = bot.user("bob");
    await bot.postAfter(async () => bob.press(await bob.press(closed, "Get my deposit back"), PRACTICE_BUTTON));
    expect(await marks()).toBe("✨ ⏳ 🏁 🚀 🛸 🏆 🚀 🔔 🎬 🔒 👋");
  });

  test("leaves out what is no longer true when time has jumped", async () => {
    await open("name:Cup");
    await skipTo(bot, "cup", "endMs", 60);
    await expect.poll(marks).toBe("✨ 🎬");
  });
});

describe("several rounds and communities", () => {
  test("a card's Join button and the option round: keep to their round when the channel moves on", async () => {
    await bot.postAfter(() => open("name:First fee:1"));
    const card = await bot.postAfter(() =>
      bot.moderator("mo").say("/round announce Doors: open, @everyone – 5 ０ round:first"),
    );
    expect(card.text.split("\n")[1]).toBe("Doors: open, @everyone – 5 ０");
    expect(card.text).toContain("what is left returns to the moderator");
    await open("name:Second Leg fee:2");

    const ann = bot.user("ann");
    const feeIn = ({ text }) => /Entry fee: (\d+)/.exec(text)[1];
    const replies = [
      await ann.press(card, "Join"),
      await ann.say("/ship create"),
      await ann.say("/ship create round:FIRST"),
      await ann.say("/ship create round:genesis"),
    ];
    expect(replies.map(feeIn)).toEqual(["1", "2", "1", "3"]);
    expect((await ann.say("/board round:third")).text).toMatch(/^There is no open round called third/);
  });

  test("another community can follow a round and hear its card, but not the moderator's words, and cannot run it", async () => {
    await open("name:Cup entry:tournament");
    const other = bot.moderator("rival", "elsewhere");
    expect((await other.say("/round announce round:cup")).text).toContain("not this community's round");
    await other.say("/round follow Cup");
    for (const line of ["/round admit", "/round close", "/round close cup", "/round resume cup"]) {
      expect((await other.say(line)).text).toBe(
        "Cup is not this community's round, and a moderator has power only over their own.",
      );
    }

    await other.say("/round announce Our words");
    await bot.moderator("mo").say("/round announce Their words");
    await expect.poll(() => marks("elsewhere")).toBe("📣 📣");
    await expect.poll(marks).toBe("✨ 📣");
    expect((await texts("elsewhere")).join()).not.toContain("Their words");
    expect((await texts()).join()).not.toContain("Our words");

    expect((await other.say("/round unfollow")).text).toBe("This channel no longer follows Cup.");
    await skipTo(bot, "cup", "startMs");
    await expect.poll(marks).toBe("✨ 📣 🏁");
    expect(await marks("elsewhere")).toBe("📣 📣");
  });

  test("two communities may each have a round of one name, and each means its own", async () => {
    await open("name:Cup fee:1");
    await open("name:Cup fee:2", "elsewhere");
    expect((await bot.user("ann", "elsewhere").say("/rules round:cup")).text).toContain("Joining costs 2 ADA");
    expect((await bot.moderator("mo").say("/round create name:CUP")).text).toContain("already has a round called CUP");
  });

  test("a player is refused every moderator's command, typed or by a moderator's button", async () => {
    const ann = bot.user("ann");
    const refusal = expect.stringMatching(/^That command is for moderators/);
    for (const word of [
      "create name:X",
      "announce",
      "admit",
      "close",
      "follow genesis",
      "unfollow",
      "resume",
      "list",
    ]) {
      expect((await ann.say(`/round ${word}`)).text).toEqual(refusal);
    }
    const offer = await bot.moderator("ann").say("/round");
    expect((await ann.press(offer, "/round list")).text).toEqual(refusal);
  });
});

describe("a tournament", () => {
  test("refunds in full, admits in a batch, and has no way in after its start", async () => {
    await open("name:Cup entry:tournament");
    const [ann, bob, cat, mo] = [bot.user("ann"), bot.user("bob"), bot.user("cat"), bot.moderator("mo")];
    expect((await mo.say("/round admit")).text).toBe("No valid registration is waiting to be admitted.");
    expect((await ann.say("/ship create")).text).toContain("The way in is /tournament register");
    expect((await ann.press(await ann.say("/tournament register 1 1"), /^Start at/)).text).toMatch(
      /^Register to start at \(9, 1\)/,
    );
    for (const user of [ann, bob]) await sign(bot, user, "/tournament register 10 0");
    expect((await ann.say("/tournament register")).text).toContain("registered already");

    await sign(bot, bob, "/tournament unregister");
    const fees = [...(await bob.say("/history")).text.matchAll(/a fee of ([\d.]+) ADA/g)].map(([, fee]) => Number(fee));
    expect(fees).toHaveLength(2);
    expect(await practiceAda(bob)).toBeCloseTo(10_000 - fees[0] - fees[1], 6);
    expect((await bob.say("/tournament unregister")).text).toContain("no registration");

    await sign(bot, mo, "/round admit");
    expect((await ann.say("/ship status")).text).toMatch(/^SHIP0 is at \(10, 0\)/);
    expect((await ann.say("/ship move 5 0")).text).toMatch(/^The round starts in/);
    await sign(bot, cat, "/tournament register");
    await skipTo(bot, "cup", "startMs");
    for (const reply of [await mo.say("/round admit"), await bob.say("/tournament register")])
      expect(reply.text).toContain("admission are over");
    await sign(bot, cat, "/tournament unregister");
    await win(ann);
    expect((await bot.round("cup")).potLovelace).toBe("51500000");
  });

  test("marks what is underpaid, on an illegal cell or malformed, in its list and its route, and admits none of it", async () => {
    await open("name:Cup entry:tournament");
    await sign(bot, bot.user("ann"), "/tournament register 10 0");
    await payBadRegistrations();

    expect(
      (await bot.user("ann").say("/tournament list")).text
        .split("\n")
        .map((line) => line.replace(/…?\w{8}…?(?= (at|❌))/, "?")),
    ).toEqual([
      "Registrations for Cup: 1 waiting, 5 invalid, 0 admitted",
      "1. ann at (10, 0) ✅",
      "2. ? at (10, 0) ❌ invalid: underpaid, 5.599999 ADA of 5.6 ADA",
      "3. ? at (9, 0) ❌ invalid: illegal cell",
      "4. ? ❌ invalid: malformed",
      "5. ? ❌ invalid: malformed",
      "6. ? ❌ invalid: malformed",
    ]);
    const listed = async (query) => await call(`${bot.url}/api/v1/rounds/cup/registrations?${query}`);
    expect((await listed("valid=true&limit=&page=")).body).toMatchObject({
      entryFeeLovelace: "3000000",
      results: [
        {
          address: expect.stringMatching(/^addr_test1/),
          outputRef: expect.stringMatching(/^[0-9a-f]{64}#0$/),
          valid: true,
          paidFeesLovelace: "3000000",
        },
      ],
    });
    expect((await listed("valid=false&limit=1")).body.results).toMatchObject([
      { valid: false, paidFeesLovelace: "2999999" },
    ]);
    expect((await listed("limit=4&page=2")).body.results).toHaveLength(2);
    for (const query of ["limit=0", "limit=101", "page=0", "valid=maybe"])
      expect((await listed(query)).status).toBe(400);

    await sign(bot, bot.moderator("mo"), "/round admit");
    expect(await bot.round("cup")).toMatchObject({ potLovelace: "103000000", ships: [{ name: "SHIP0" }] });
    expect((await listed("")).body.total).toBe(5);
  });
});

test("the all-time leaderboard adds up a person's wins over the community's rounds, and no other's", async () => {
  for (const [name, channel, winners] of [
    ["One", "general", ["ann", "bob"]],
    ["Two", "general", ["bob"]],
    ["Far", "elsewhere", ["cat"]],
  ]) {
    await open(`name:${name} fee:0`, channel);
    await skipTo(bot, name.toLowerCase(), "startMs");
    for (const winner of winners) await win(bot.user(winner, channel), "/ship create 10 0");
  }
  expect((await bot.user("ann").say("/leaderboard all")).text.split("\n").slice(1)).toEqual([
    "1. bob: 75 ADA in 2 wins",
    "2. ann: 50 ADA in 1 win",
  ]);
  expect((await call(`${bot.url}/api/v1/rounds/one/leaderboard`)).body.results).toEqual([
    { rank: 1, ship: "SHIP0", minedLovelace: "50000000" },
    { rank: 2, ship: "SHIP1", minedLovelace: "25000000" },
  ]);

  const bob = bot.user("bob");
  const history = await bob.say("/history");
  expect(history.text).toMatch(/1\. Mine Asteria with SHIP0, in two, .*(confirmed|settled)\. You receive 50\.\d+ ADA/);
  expect((await bob.press(history, "Next")).text).toMatch(/6\. Create a ship at \(10, 0\), in one/);
});

/** Another client's five attempts at a registration, none of which will do. */
async function payBadRegistrations() {
  const { manifest, layout } = bot.game.rounds.get("cup");
  const key = new SigningKey(Buffer.alloc(32, 7));
  const payoutAddress = parseKeyAddress(`60${key.hash}`).bech32;
  await bot.fund(payoutAddress, 100_000_000n);
  const entry = (x, potPolicy = manifest.scripts.pot.hash) =>
    encodeRegistration({ payoutAddress, cell: { x, y: 0 }, potPolicy });
  const outputs = [
    [5_599_999n, entry(10)],
    [5_600_000n, entry(9)],
    [5_600_000n, entry(10, manifest.scripts.ship.hash)],
    [5_600_000n, "9f0102ff"],
    [5_600_000n, undefined],
  ].map(([lovelace, datum]) => ({ address: layout.registrationAddress, value: coin(lovelace), datum }));

  const blockfrost = new Blockfrost({ url: `${bot.playgroundUrl}/blockfrost` });
  const funds = { changeAddress: payoutAddress, utxos: await blockfrost.utxosAt(payoutAddress) };
  const tx = complete(NETWORKS.devnet, PARAMETERS, { outputs, upperSlot: (await blockfrost.tip()).slot + 600 }, funds);
  expect(await blockfrost.submit(addWitnesses(tx, witnessSetOf(tx.hash, [key])).signed)).toBeUndefined();
  await bot.skip(0);
}
