import * as CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { afterEach, beforeEach, expect, test } from "vitest";
import { loadDefinitions } from "../../src/cli/start/start-bot.js";
import { startApi } from "../support/api.js";
import { call, linkIn, PRACTICE_BUTTON } from "../support/bot.js";
import { noteCommand, noteKind } from "./note-kind.js";

const SETTLE_DEPTH = 4;
const shipped = await loadDefinitions();
const definitions = { commands: [...shipped.commands, noteCommand], kinds: [...shipped.kinds, noteKind] };

let bot: Awaited<ReturnType<typeof startApi>>;
beforeEach(async () => {
  // Blocks come only when a test asks for one.
  bot = await startApi({ env: { DEVNET_BLOCK_MS: "600000", SETTLE_DEPTH: String(SETTLE_DEPTH) }, definitions });
});
afterEach(async () => {
  await bot.stop();
  expect(bot.errors()).toEqual([]);
});

const stateOf = async (hash: string) => (await bot.statusOf(hash)).state;
const posts = async () => (await bot.messages()).map(({ text }) => text);

/** The devnet forges two blocks for each skip. */
async function forge(blocks: number) {
  for (let forged = 0; forged < blocks; forged += 2) await bot.skip(0);
}

/** Not through `ask`, which holds answers to the OpenAPI document. That describes only the shipped kinds. */
async function post({ headers }, path: string, body: object) {
  const init = {
    method: "POST",
    headers: { ...headers, "content-type": "application/json" },
    body: JSON.stringify(body),
  };
  const response = await fetch(bot.root + path, init);
  return { status: response.status, body: await response.json() };
}

async function writeInChat(line: string) {
  const ann = bot.user("Ann");
  const offer = await ann.say(line);
  const answer = await ann.press(offer, PRACTICE_BUTTON);
  return { ann, offer, answer, hash: (await call(`${linkIn(offer)}/state`)).body.txHash };
}

test("a new kind goes from the chat to settled, through a rollback that its transaction survives", async () => {
  const { ann, offer, answer, hash } = await writeInChat("/note Hello, chain");
  expect(offer.text).toMatch(/^Write a note of 12 characters\nAnyone can read it, for ever.\n\nYou pay about 0.17 ADA/);
  expect(answer.text).toMatch(/^Signed and sent: Write a note of 12 characters/);
  expect(await stateOf(hash)).toBe("pending");

  await forge(2);
  expect(await stateOf(hash)).toBe("confirmed");
  await bot.rollback(2);
  expect(await stateOf(hash)).toBe("pending");

  await forge(SETTLE_DEPTH);
  expect(await stateOf(hash)).toBe("confirmed");
  await forge(2);
  expect(await stateOf(hash)).toBe("settled");
  await expect.poll(posts).toEqual(["Noted: Hello, chain", "Erased: Hello, chain", "Noted: Hello, chain"]);
  expect((await ann.say("/history")).text).toMatch(/1\. Write a note of 12 characters, .*settled/);
});

test("a new kind whose transaction is lost in a rollback is offered again", async () => {
  const { ann, hash } = await writeInChat("/note Hello");
  await forge(2);
  await bot.rollback(2, true);
  await bot.skip(3600);
  await expect.poll(posts).toHaveLength(3);

  const lost = (await bot.messages())[2];
  expect(await bot.statusOf(hash)).toMatchObject({ state: "expired", failure: "timed-out" });
  expect(lost.text).toMatch(/^⚠️ Ann: "Write a note of 5 characters" did not go through/);
  expect((await ann.press(lost, "Write it again")).text).toMatch(/^Write a note of 5 characters/);
});

test("a new kind goes from a client's draft to settled, through a rollback", async () => {
  const user = await bot.login(10);
  expect((await post(user, "/drafts", { action: { type: "note", text: "" } })).status).toBe(400);
  const { body: draft } = await post(user, "/drafts", { action: { type: "note", text: "From a client" } });
  expect(draft).toMatchObject({ state: "draft", round: null, action: { type: "note", text: "From a client" } });
  expect((await call(`${draft.link}/state`)).body).toMatchObject({
    state: "open",
    title: "Write a note of 13 characters",
  });

  const { body: built } = await post(user, "/tx/build", { draft: draft.id, changeAddress: user.wallet.address });
  const metadata = CSL.Transaction.from_hex(built.complete).auxiliary_data().metadata().get(CSL.BigNum.from_str("674"));
  expect(JSON.parse(CSL.decode_metadatum_to_json_str(metadata, 0))).toEqual({ msg: ["From a client"] });
  expect(await stateOf(built.hash)).toBe("built");
  await user.send(built);
  await forge(2);
  expect(await stateOf(built.hash)).toBe("confirmed");

  await bot.rollback(2);
  expect(await stateOf(built.hash)).toBe("pending");
  await forge(SETTLE_DEPTH + 2);
  expect(await stateOf(built.hash)).toBe("settled");
  expect(await user.wallet.balance()).toBe(10_000_000n - BigInt(built.cost.feeLovelace));
});
