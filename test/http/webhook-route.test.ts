import { createHmac } from "node:crypto";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";

const TOKEN = "the-webhook-token";
let bot: TestBot;

beforeAll(async () => {
  bot = await startTestBot({ env: { BLOCKFROST_WEBHOOK_TOKEN: TOKEN, DEVNET_BLOCK_MS: "600000" } });
});
afterAll(() => bot.stop());

const now = () => Math.floor(Date.now() / 1000);
const hmac = (body, seconds, token = TOKEN) => createHmac("sha256", token).update(`${seconds}.${body}`).digest("hex");
const header = (body, seconds = now(), token = TOKEN) => `t=${seconds},v1=${hmac(body, seconds, token)}`;
const eventOf = (id, payload = []) =>
  JSON.stringify({ id, webhook_id: "w", created: now(), api_version: 1, type: "transaction", payload });

async function deliver(body, signature?) {
  const headers = {
    "content-type": "application/json",
    ...(signature === undefined ? {} : { "blockfrost-signature": signature }),
  };
  const response = await fetch(`${bot.url}/webhooks/blockfrost`, { method: "POST", headers, body });
  return [response.status, (await response.json()).error?.code];
}

function storedIds() {
  const db = new Sqlite(join(bot.dataDir, "asteria.db"), { readonly: true });
  const ids = db.prepare("SELECT id FROM webhooks").pluck().all();
  db.close();
  return ids;
}

test.each([
  ["unsigned", () => undefined, "unsigned"],
  ["with a time and no signature", () => `t=${now()}`, "unsigned"],
  ["signed with another token", (body) => header(body, now(), "guess"), "wrong-signature"],
  ["signed over another body", () => header(eventOf("other")), "wrong-signature"],
  ["with its time altered", (body) => `t=${now()},v1=${hmac(body, now() - 5000)}`, "wrong-signature"],
  ["eleven minutes old", (body) => header(body, now() - 660), "stale"],
  ["from an hour ahead", (body) => header(body, now() + 3600), "stale"],
])("a webhook that is %s is refused and not stored", async (name, sign, code) => {
  const body = eventOf(name);
  expect(await deliver(body, sign(body))).toEqual([401, code]);
  expect(storedIds()).not.toContain(name);
});

test("a signed body that is no event is a 400", async () => {
  for (const body of ["not json", "[]", "{}"]) expect(await deliver(body, header(body))).toEqual([400, "malformed"]);
});

test("a webhook is stored before its answer, whatever its spacing, and one good signature of two is enough", async () => {
  const body = JSON.stringify(JSON.parse(eventOf("spaced")), null, 2);
  expect(await deliver(body, `${header(body, now(), "old-token")},v1=${hmac(body, now())}`)).toEqual([200, undefined]);
  expect(storedIds()).toContain("spaced");
});

test("a webhook brings the post with no poll, and its repeats post nothing twice", async () => {
  const alice = bot.user("alice");
  await alice.press(await alice.say("/ship create 10 5"), PRACTICE_BUTTON);
  const [{ tx_hash }] = (await bot.blockfrost("/mempool")).body;
  // Funding makes a block and tells the bot nothing. Its next poll is ten minutes off.
  await bot.postAfter(() => bot.user("bob").say("/wallet show"));

  const { inputs, outputs } = (await bot.blockfrost(`/txs/${tx_hash}/utxos`)).body;
  const payload = [{ tx: (await bot.blockfrost(`/txs/${tx_hash}`)).body, inputs, outputs }];
  for (const body of ["again", "again", "new id"].map((id) => eventOf(id, payload))) {
    expect(await deliver(body, header(body))).toEqual([200, undefined]);
    await bot.skip(2000);
  }
  // Posts keep their order, so a repeat would come before this one.
  await alice.press(await alice.say("/ship quit"), PRACTICE_BUTTON);
  await bot.postAfter(() => bot.skip(0));
  expect((await bot.messages()).map(({ text }) => text.split(" ")[3])).toEqual(["joined", "left"]);
});
