import { expect, test } from "vitest";
import { witnessSetOf } from "../../../src/chain/ledger/witnesses.js";
import { startService } from "../../support/service.js";
import { openWorld } from "../../support/simulated-network.js";

const BOARD = Buffer.from("fuel,x,y\n2,2,0\n5,9,9");
const MINUTE_MS = 60_000;

const STRANDED = "\nNo route reaches Asteria: the fuel in the tank and in the pellets is not enough.";

/** A round of 40 minutes that has just started, with ada and bob two steps from its one useful pellet. */
async function start() {
  const world = await openWorld();
  const bot = await startService(world, { round: null });
  const [mo, ada, bob] = ["mo", "ada", "bob"].map((name) => bot.user(name));
  world.keepForging();
  const line = "/round create name:it pot:100 starts:8m lasts:40m distance:4 tank:4 fuel:3 speed:20s fee:0";
  const job = bot.game.jobs.find((await mo.say(line, { attachment: { read: async () => BOARD } })).subject.id);
  for (let step = 0; step < 2; step++) {
    const { hash } = await bot.game.jobs.build(job, mo.funds());
    await bot.game.jobs.submit(job, hash, witnessSetOf(hash, [mo.key]));
  }
  await world.time.pass(MINUTE_MS);
  for (const user of [ada, bob]) await user.send("/ship create 4 0");
  /** Lets time pass, and gives the private messages that came. */
  async function told(ms) {
    await world.time.pass(ms);
    return (await bot.posts("user")).map(({ to, text }) => `${to} ${text}`);
  }
  return { world, bot, ada, bob, told };
}

test("each of the four reminders comes once, to the pilot whom it concerns, across a restart and a rollback", async () => {
  const { world, bot, ada, bob, told } = await start();
  expect(await told(6 * MINUTE_MS)).toEqual([]);
  expect(await told(2 * MINUTE_MS)).toEqual([
    "ada 🔔 SHIP0 in it can move. It is at (4, 0) with 3 fuel.",
    "bob 🔔 SHIP1 in it can move. It is at (4, 0) with 3 fuel.",
  ]);
  await bot.stop();
  await bot.start();
  expect(await told(MINUTE_MS)).toEqual([]);

  await ada.send("/ship move 2 0");
  // The signing window is 3 minutes, and a block comes every 20 seconds.
  expect(await told(3 * MINUTE_MS - 1000)).toEqual([]);
  expect(await told(41_000)).toEqual(["ada 🔔 SHIP0 in it can move. It is at (2, 0) with 1 fuel."]);
  await bob.send("/ship move 2 0");
  await world.time.pass(30_000);
  await ada.send("/ship gather");
  expect(await told(30_000)).toEqual([
    `bob 🔔 ada (SHIP0) emptied the pellet at (2, 0), so SHIP1 in it cannot refuel there. It has 1 fuel.${STRANDED}`,
  ]);

  await ada.send("/ship move 0 0");
  expect(await told(4 * MINUTE_MS)).toEqual([
    `bob 🔔 SHIP1 in it can move. It is at (2, 0) with 1 fuel.${STRANDED}`,
    "ada 🔔 SHIP0 in it has landed on Asteria, and can mine. The pot holds 100 ADA.",
  ]);
  const mining = await ada.send("/ship mine");
  expect(await told(30_000)).toEqual([
    `bob 🔔 ada (SHIP0) mined 50 ADA. The pot holds 50 ADA. SHIP1 in it is at (2, 0).${STRANDED}`,
  ]);
  world.ledger.rollback(3, true);
  await bot.game.chainSync.sync();
  expect(bot.stateOf(mining)).toBe("pending");
  expect(await told(2 * MINUTE_MS)).toEqual([]);
  expect(bot.stateOf(mining)).toBe("confirmed");

  const lastCallMs = bot.round().terms.endMs - 4 * MINUTE_MS;
  expect(await told(lastCallMs + 30_000 - world.time.nowMs())).toEqual([
    expect.stringMatching(/^bob 🔔 it ends in 3 min 30 s, .* SHIP1 is at \(2, 0\)\./),
  ]);
  await bot.stop();
  await bot.start();
  expect(await told(MINUTE_MS)).toEqual([]);
  expect(bot.errors).toEqual([]);
});

test("a reminder is switched off alone, by a command or by its own button", async () => {
  const { world, bot, ada, bob } = await start();
  const off = ({ text }) => [...text.matchAll(/(On|Off): /g)].map(([, state]) => state).join();
  expect(off(await ada.say("/reminders"))).toBe("On,On,On,On");
  expect(off(await ada.say("/reminders OFF"))).toBe("Off,Off,Off,Off");
  expect(off(await ada.say("/reminders ending on"))).toBe("Off,Off,Off,On");
  await world.time.pass(8 * MINUTE_MS);
  const [reminder, ...others] = await bot.posts("user");
  expect([reminder.to, others]).toEqual(["bob", []]);
  expect(off(await bob.press(reminder.buttons.find(({ label }) => label === "Stop these").id))).toBe("Off,On,On,On");
  await bob.send("/ship move 2 0");
  await world.time.pass(36 * MINUTE_MS);
  expect((await bot.posts("user")).map(({ to, text }) => `${to} ${text.slice(0, 13)}`)).toEqual([
    "ada 🔔 it ends in",
    "bob 🔔 it ends in",
  ]);
});

test("a reminder that waited while its pilot moved on is not sent", async () => {
  const { world, ada, told } = await start();
  await world.time.pass(8 * MINUTE_MS);
  await ada.send("/ship move 2 0");
  expect(await told(0)).toEqual([expect.stringMatching(/^bob /)]);
});
