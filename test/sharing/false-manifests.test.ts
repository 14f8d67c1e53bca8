import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { z } from "zod";
import type { manifestSchema } from "../../src/chain/manifest.js";
import { startTestBot, type TestBot } from "../support/bot.js";
import { manifestAt, relabelled, startImportingBot } from "../support/importing-bot.js";
import { csv, sign } from "../support/rounds.js";

const HASH = "ab".repeat(28);
const NOWHERE = "cd".repeat(32);
const NOT_DERIVED = /^Not imported: it claims this bot's validators, but its scripts are not/;

let host: TestBot;
let genesis: z.input<typeof manifestSchema>;
let cup: typeof genesis;

beforeAll(async () => {
  host = await startTestBot();
  await sign(host, host.moderator("mo"), "/round create name:Cup entry:tournament", csv("20,0,5"));
  [genesis, cup] = [await manifestAt(host), await manifestAt(host, "cup")];
});
afterAll(() => host.stop());

/** A copy with the values at these dotted paths replaced. */
function changed(manifest, changes: Record<string, unknown>) {
  const copy = structuredClone(manifest);
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split(".");
    keys.slice(0, -1).reduce((object, key) => object[key], copy)[keys.at(-1)] = value;
  }
  return copy;
}

const foundedBy = (manifest, hash: string) =>
  JSON.parse(JSON.stringify(manifest).replaceAll(manifest.scripts.pot.reference.split("#")[0], hash));

async function expectRefused(manifest, words: RegExp) {
  const far = await startImportingBot(host);
  expect(await far.community("olga").import(manifest)).toMatch(words);
  expect(far.game.rounds.all()).toEqual([]);
}

describe("a manifest that claims our edition is refused", () => {
  test.each([
    ["rules.leastDistance", 9],
    ["rules.tankFuel", 31],
    ["rules.startingFuel", 29],
    ["rules.fuelPerStep", 2],
    ["rules.speed.steps", 2],
    ["rules.speed.ms", 1000],
    ["rules.minePercent", 100],
    ["rules.entryFeeLovelace", "1"],
    ["startMs", 1000],
    ["endMs", 9e12],
    ["markers.pot", `${HASH}00`],
    ["markers.pellet", `${HASH}00`],
    ...["pot", "ship", "pellet", "shipPolicy", "fuelPolicy"].map((role) => [`scripts.${role}.hash`, HASH]),
    ["scripts.ship.reference", `${NOWHERE}#2`],
    ["origin.moderator", HASH],
    ["origin.seed", `${NOWHERE}#0`],
  ])("with another %s", (path, value) => expectRefused(changed(genesis, { [path]: value }), NOT_DERIVED));

  test("with another vault", () => expectRefused(changed(genesis, { "origin.vault": "00" }), /not kept in the vault/));
  test("with a tournament taken out", () => expectRefused({ ...cup, tournament: undefined }, NOT_DERIVED));
  test("with a tournament put in", () => expectRefused({ ...genesis, tournament: cup.tournament }, NOT_DERIVED));
  test("with another registration script", () => expectRefused(changed(cup, { "tournament.hash": HASH }), NOT_DERIVED));
  test("with another deposit", () =>
    expectRefused(changed(cup, { "tournament.depositLovelace": "900000000" }), /deposit of 900 ADA/));
  test("on another network", () => expectRefused({ ...genesis, network: "preview" }, /^That round is on .*preview/));
  test("if it was never founded", () => expectRefused(foundedBy(genesis, NOWHERE), /is not on this chain/));
  test("if it points to another round's founding", () =>
    expectRefused(foundedBy(genesis, cup.scripts.pot.reference.split("#")[0]), NOT_DERIVED));
});

describe("a manifest of other scripts is refused", () => {
  const other = (changes) => changed(relabelled(genesis), changes);
  test("if a reference does not exist", () =>
    expectRefused(other({ "scripts.pellet.reference": `${NOWHERE}#0` }), /is not on this chain/));
  test("if a reference carries another script", () =>
    expectRefused(other({ "scripts.ship.hash": HASH }), /does not carry the script/));
  test("if no pot has its marker", () => expectRefused(other({ "markers.pot": HASH }), /no open pot/));
  test("if the pot names another ship policy", () =>
    expectRefused(other({ "scripts.shipPolicy": cup.scripts.ship }), /no open pot/));
  test("if it poses as the shipped game", () =>
    expectRefused(other({ name: "TxPipe Mainnet" }), /belongs to a game that comes with the bot/));
});

test("a false manifest that comes first does not stand in for the true one", async () => {
  const far = await startImportingBot(host);
  const [mallory, olga] = [far.community("mallory"), far.community("olga")];
  await mallory.import(changed(relabelled(genesis), { "rules.minePercent": 100 }));
  await mallory.import(relabelled(genesis));
  expect(await olga.import(genesis)).toMatch(/^Imported genesis.*\nIts scripts are this bot's own/);
  await far.caughtUp();

  expect(await olga.say("/rules round:genesis")).toMatch(/mines 50%.*Nobody, not even the moderator/s);
  expect(await mallory.say("/rules")).toContain("unverified");
  expect(await far.community("pat").import(changed(relabelled(genesis), { "rules.tankFuel": 99 }))).toMatch(
    new RegExp(`^That manifest misstates genesis.*round:${olga.round().id} follows`),
  );
});

test("two manifests of other scripts that differ in a rule are two rounds", async () => {
  const far = await startImportingBot(host);
  await far.community("mallory").import(changed(relabelled(genesis), { "rules.minePercent": 100 }));
  await far.community("olga").import(relabelled(genesis));
  await far.caughtUp();
  expect(await far.community("olga").say("/rules")).toContain("mines 50%");
});

test("an outage at any request of the check is never taken for an answer", async () => {
  const far = await startImportingBot(host);
  for (const [index, path] of [
    /^\/txs\/\w+$/,
    /^\/txs\/.*utxos/,
    /^\/addresses.*utxos/,
    /^\/scripts/,
    /transactions/,
  ].entries()) {
    far.proxy.fault = (asked) => (path.test(asked) ? "refuse" : undefined);
    expect(await far.community(`c${index}`).import(relabelled(genesis))).toMatch(
      /^The bot cannot check that manifest now/,
    );
  }
  far.proxy.fault = () => undefined;
  expect(await far.community("olga").import(relabelled(genesis))).toMatch(/^Imported/);
});

test("a moderator gets 10 checks at once, and another every 5 minutes", async () => {
  const far = await startImportingBot(host);
  const olga = far.community("olga");
  const absent = foundedBy(relabelled(genesis), NOWHERE);
  for (let tries = 0; tries < 10; tries++) expect(await olga.import(absent)).toMatch(/^Not imported/);
  expect(await olga.import(genesis)).toBe("That is a lot of imports. Try again in 5 min.");
  far.passTime(5 * 60_000);
  expect(await olga.import(genesis)).toMatch(/^Imported/);
});

test("a community has 3 imports and the bot 6 unverified, which crowd out no verified one", async () => {
  const far = await startImportingBot(host);
  const [ann, ben, olga] = ["ann", "ben", "olga"].map((name) => far.community(name));
  const variant = (minePercent) => changed(relabelled(genesis), { "rules.minePercent": minePercent });
  for (const percent of [1, 2, 3]) await ann.import(variant(percent));
  expect(await ann.import(variant(4))).toMatch(/^This community has 3 live imported rounds/);
  for (const percent of [4, 5, 6]) await ben.import(variant(percent));
  expect(await olga.import(variant(7))).toMatch(/this bot has 6 live imported rounds/);
  expect(await olga.import(cup)).toMatch(/^Imported Cup/);
});

test("a round that nobody follows is forgotten at the next import, unless somebody played in it", async () => {
  const far = await startImportingBot(host);
  const [ann, ben] = [far.community("ann"), far.community("ben")];
  await ann.import(genesis);
  await ben.import(cup);
  await far.caughtUp();
  await ann.play({ type: "create", cell: { x: 10, y: 5 } });
  await ben.say("/tournament register 10 0");
  const played = ann.round();
  for (const community of [ann, ben]) await community.say("/round unfollow");

  await far.community("olga").import(foundedBy(cup, NOWHERE));
  expect(far.game.rounds.all()).toEqual([played]);
  expect(await ben.import(cup)).toMatch(/^Imported Cup/);
  await far.caughtUp();
  expect(far.game.rounds.board(ben.round())).toEqual(host.game.rounds.board(host.game.rounds.get("cup")));
});
