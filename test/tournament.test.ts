import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { call, linkIn, PRACTICE_BUTTON, startTestBot, type TestBot } from "./support/bot.js";
import { type DiscordServer, startDiscordServer } from "./support/discord/server.js";
import { MANAGE_SERVER } from "./support/discord/user.js";
import { startTelegramServer, type TelegramServer } from "./support/telegram/server.js";
import { signingSteps, TestWallet } from "./support/wallet.js";

const ADA = 1_000_000n;
const POT = 100n * ADA;
const ENTRY_FEE = 3n * ADA;
const BOARD = Buffer.from("fuel,x,y\n20,0,5\n40,-6,2\n15,3,-4\n");
/** Longer than the test may take, so that a block comes only when the test asks for one. */
const BLOCK_MS = 600_000;
/** A ship that has moved must wait out its signing window, which is two block times. */
const LANDING_SECONDS = (2 * BLOCK_MS) / 1000 + 60;

let discord: DiscordServer;
let telegram: TelegramServer;
let bot: TestBot;
let channel: string;
let group: { chatId: number };

beforeAll(async () => {
  [discord, telegram] = [await startDiscordServer(), await startTelegramServer()];
  bot = await startTestBot({ env: { ...discord.env, ...telegram.env, DEVNET_BLOCK_MS: String(BLOCK_MS) } });
  channel = discord.addChannel();
  group = telegram.addGroup();
});

afterAll(async () => {
  await bot.stop();
  await Promise.all([discord.close(), telegram.close()]);
});

const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0n);
const addressIn = ({ text }) => /addr_test1\w+/.exec(text)[0];
const inTurn = async (items, act) => {
  const results = [];
  for (const item of items) results.push(await act(item));
  return results;
};

// People. Each has used their practice wallet once, because its funding takes a block of its own.

async function onDiscord(name, options = {}) {
  const user = discord.addUser(name, options);
  const run = (path, given = {}) => user.run(channel, path, given);
  return { name, run, press: user.press, address: addressIn(await run("wallet show")) };
}

async function onTelegram(name, status = "member") {
  const user = telegram.addUser(name).become(status, group);
  const run = (path, given = {}) => user.ask(group, [`/${path}`, ...Object.values(given)].join(" "));
  return { name, run, press: user.press, address: addressIn(await user.say(user.dm, "/wallet show")) };
}

async function sign(person, path, given = {}) {
  const answer = await person.press(await person.run(path, given), PRACTICE_BUTTON);
  expect(answer.popUp ?? answer.text, `${person.name}: ${path}`).toMatch(/^Signed and sent/);
}

/** The bot's own posts, without its replies. */
const posts = () => [discord.messages(channel), telegram.messages(group).filter(({ replyTo }) => !replyTo)];
/** The lines that start with a mark, in each channel. One post may tell of several things. */
const marked = (mark) =>
  posts().map((messages) => messages.flatMap(({ text }) => text.split("\n")).filter((line) => line.startsWith(mark)));
const counts = (mark) => marked(mark).map(({ length }) => length);

async function heard(mark, times = 1) {
  // The group's commands come faster than people could type, and their answers use up its twenty messages a minute.
  bot.passTime(60_000);
  await expect.poll(() => counts(mark), { message: mark, timeout: 120_000 }).toEqual([times, times]);
}

// The chain, by its Blockfrost API alone.

async function chain(path) {
  const { status, body } = await bot.blockfrost(path);
  expect(status, path).toBe(200);
  return body;
}

const outputsAt = (address) => chain(`/addresses/${address}/utxos`);
const amountOf = (outputs, wanted = "lovelace") =>
  sum(outputs.flatMap(({ amount }) => amount).map(({ unit, quantity }) => (unit === wanted ? BigInt(quantity) : 0n)));
const balances = (people) => inTurn(people, async ({ address }) => amountOf(await outputsAt(address)));
const skipTo = async (timeMs) => bot.skip(timeMs / 1000 - (await chain("/blocks/latest")).time);

/** Forges what waits in the mempool, and gives that block. */
async function nextBlock() {
  const { height } = await chain("/blocks/latest");
  await bot.skip(0);
  return chain(`/blocks/${height + 1}`);
}

/** The transactions that touched an address in these blocks. Inputs that were only read are left out. */
async function transactionsAt(address, from, to = from) {
  return inTurn(await chain(`/addresses/${address}/transactions?from=${from}&to=${to}`), async ({ tx_hash }) => {
    const { inputs, outputs } = await chain(`/txs/${tx_hash}/utxos`);
    return {
      hash: tx_hash,
      fee: BigInt((await chain(`/txs/${tx_hash}`)).fees),
      inputs: inputs.filter(({ reference }) => !reference),
      outputs: outputs.filter(({ collateral }) => !collateral),
    };
  });
}

async function scriptAddresses({ scripts, tournament }) {
  const at = ({ hash }) =>
    CSL.EnterpriseAddress.new(0, CSL.Credential.from_scripthash(CSL.ScriptHash.from_hex(hash)))
      .to_address()
      .to_bech32();
  const [txHash, index] = scripts.pot.reference.split("#");
  const vault = (await chain(`/txs/${txHash}/utxos`)).outputs[index].address;
  return {
    pot: at(scripts.pot),
    ship: at(scripts.ship),
    pellet: at(scripts.pellet),
    registration: at(tournament),
    vault,
  };
}

/** A registration that is one lovelace short, which the bot would never build. */
async function underpay(wallet, manifest, registrationAddress) {
  const FEE = 300_000n;
  const coin = (lovelace) => CSL.BigNum.from_str(String(lovelace));
  const output = (address, lovelace) =>
    CSL.TransactionOutput.new(CSL.Address.from_bech32(address), CSL.Value.new(coin(lovelace)));
  const fields = CSL.PlutusList.new();
  fields.add(CSL.PlutusData.from_address(CSL.Address.from_bech32(wallet.address)));
  for (const axis of ["-10", "0"]) fields.add(CSL.PlutusData.new_integer(CSL.BigInt.from_str(axis)));
  fields.add(CSL.PlutusData.new_bytes(Buffer.from(manifest.scripts.pot.hash, "hex")));

  const paid = ENTRY_FEE + BigInt(manifest.tournament.depositLovelace) - 1n;
  const registration = output(registrationAddress, paid);
  registration.set_plutus_data(CSL.PlutusData.new_constr_plutus_data(CSL.ConstrPlutusData.new(coin(0), fields)));
  const [funds] = await wallet.outputs();
  const [inputs, outputs] = [CSL.TransactionInputs.new(), CSL.TransactionOutputs.new()];
  inputs.add(CSL.TransactionInput.new(CSL.TransactionHash.from_hex(funds.tx_hash), funds.output_index));
  outputs.add(registration);
  outputs.add(output(wallet.address, amountOf([funds]) - paid - FEE));

  const body = CSL.TransactionBody.new_tx_body(inputs, outputs, coin(FEE));
  const witnesses = await wallet.signTx(CSL.Transaction.new(body, CSL.TransactionWitnessSet.new()).to_hex());
  const response = await fetch(`${wallet.blockfrostUrl}/tx/submit`, {
    method: "POST",
    headers: { "content-type": "application/cbor" },
    body: CSL.Transaction.new(body, CSL.TransactionWitnessSet.from_hex(witnesses)).to_bytes(),
  });
  expect(response.status, await response.text()).toBe(200);
}

test(
  "a tournament runs across a Discord channel and a Telegram group, and every lovelace is accounted for",
  async () => {
    const moderator = await onDiscord("Mo", { permissions: MANAGE_SERVER });
    const admin = await onTelegram("Tam", "administrator");
    const players = await inTurn([...Array(29).keys()], async (n) => ({
      ...(await (n % 2 === 0 ? onDiscord : onTelegram)(`Pilot ${n}`)),
      cell: { x: n - 1, y: 10 },
    }));
    const [canceller, pilots] = [players.at(-1), players.slice(0, -1)];
    const [first, second, ...others] = pilots;
    const wallet = new TestWallet(`${bot.playgroundUrl}/blockfrost`);
    await bot.fund(wallet.address, 50n * ADA);
    const underpayer = { name: "Una", user: telegram.addUser("Una"), address: wallet.address };
    const everyone = [moderator, admin, ...players, underpayer];
    const before = await balances(everyone);
    const firstHeight = (await bot.skip(0)).height + 1;

    // Opened on Discord, followed on Telegram.
    const terms = { pot: "100", fee: "3", share: 50, starts: "2h", lasts: "6h", entry: "tournament" };
    await sign(moderator, "round create", { name: "Cup", ...terms, file: { bytes: BOARD } });
    await bot.skip(0);
    expect((await admin.run("round follow", { round: "cup" })).text).toContain("now follows Cup");
    expect((await moderator.run("round announce", { text: "Good luck!" })).text).toContain("2 channels");
    await heard("📣");
    const manifest = (await call(`${bot.url}/api/v1/rounds/cup/manifest`)).body;
    const scripts = await scriptAddresses(manifest);
    const locked = async () =>
      Object.fromEntries(
        await inTurn(Object.entries(scripts), async ([role, address]) => [role, (await outputsAt(address)).length]),
      );

    // Thirty register in one block.
    for (const player of players) await sign(player, "tournament register", player.cell);
    await underpay(wallet, manifest, scripts.registration);
    const { height, tx_count } = await nextBlock();
    expect(tx_count).toBe(30);
    expect(await transactionsAt(scripts.registration, height)).toHaveLength(30);
    expect((await admin.run("tournament list")).text).toContain("29 waiting, 1 invalid");

    await sign(canceller, "tournament unregister");
    await skipTo(manifest.startMs - 9 * 60_000);
    await heard("⏳");
    expect(await outputsAt(scripts.registration)).toHaveLength(29);

    // Only the round's own community admits.
    expect((await admin.run("round admit")).text).toContain("not this community's round");
    await sign(moderator, "round admit");
    const admissions = await transactionsAt(scripts.pot, (await nextBlock()).height);
    const batches = admissions.map(
      ({ inputs }) => inputs.filter(({ address }) => address === scripts.registration).length,
    );
    expect(batches).toEqual([7, 7, 7, 7]);
    expect(amountOf(await outputsAt(scripts.pot))).toBe(POT + 28n * ENTRY_FEE);
    expect(await locked()).toMatchObject({ pot: 1, ship: 28, pellet: 3, registration: 1 });

    // Each registrant holds the pilot token of the one ship that starts on their cell, and nobody else holds any.
    const ships = (await outputsAt(scripts.ship)).map(({ inline_datum }) => {
      const [x, y, , pilot] = JSON.parse(CSL.PlutusData.from_hex(inline_datum).to_json(1)).fields;
      return { x: x.int, y: y.int, unit: manifest.scripts.shipPolicy.hash + pilot.bytes };
    });
    for (const person of everyone) {
      const tokens = (await outputsAt(person.address)).flatMap(({ amount }) => amount.slice(1));
      const own = pilots.includes(person) ? ships.filter(({ x, y }) => x === person.cell.x && y === person.cell.y) : [];
      expect(own).toHaveLength(pilots.includes(person) ? 1 : 0);
      expect(tokens, person.name).toEqual(own.map(({ unit }) => ({ unit, quantity: "1" })));
    }

    // The race. The first flies straight in, and the second stops for fuel.
    await skipTo(manifest.startMs);
    await heard("🏁");
    await sign(first, "ship move", { x: 0, y: 0 });
    for (const pilot of [second, ...others]) await sign(pilot, "ship move", { x: pilot.cell.x, y: 5 });
    await bot.skip(LANDING_SECONDS);
    await sign(first, "ship mine");
    await sign(second, "ship gather");
    await bot.skip(0);
    await sign(second, "ship move", { x: 0, y: 0 });
    await bot.skip(LANDING_SECONDS);
    await sign(second, "ship mine");
    await bot.skip(0);
    await heard("🏆", 2);
    await skipTo(manifest.endMs - 10 * 60_000);
    await heard("🔔");
    await skipTo(manifest.endMs);
    await heard("🎬");

    await sign(moderator, "round close");
    await bot.skip(0);
    await heard("🔒");
    expect(await locked()).toEqual({ pot: 0, ship: 26, pellet: 0, registration: 1, vault: 0 });

    // Everyone reclaims, after the round's scripts have left the chain.
    for (const pilot of others) await sign(pilot, "ship quit");
    const { user } = underpayer;
    expect(await signingSteps(linkIn(await user.say(user.dm, "/wallet link")), wallet).prove()).toMatchObject({
      status: 200,
    });
    const offer = await user.press(await user.ask(group, "/tournament unregister"), "Get my signing link");
    expect(await signingSteps(linkIn(offer), wallet).sign()).toMatchObject({ status: 200 });
    const lastHeight = (await bot.skip(0)).height;
    expect(await locked()).toEqual({ pot: 0, ship: 0, pellet: 0, registration: 0, vault: 0 });

    // The books. A transaction's fee is on whoever gave it an input or its collateral.
    const paidFor = await inTurn(everyone, async ({ address }) =>
      (await transactionsAt(address, firstHeight, lastHeight)).filter(({ inputs }) =>
        inputs.some((input) => input.address === address),
      ),
    );
    const heights = Array.from({ length: lastHeight - firstHeight + 1 }, (_, index) => firstHeight + index);
    // The devnet stores no empty block.
    const inBlocks = await inTurn(heights, async (at) => (await bot.blockfrost(`/blocks/${at}`)).body.tx_count ?? 0);
    expect(new Set(paidFor.flat().map(({ hash }) => hash)).size).toBe(paidFor.flat().length);
    expect(paidFor.flat()).toHaveLength(inBlocks.reduce((a, b) => a + b));

    const fees = paidFor.map((transactions) => sum(transactions.map(({ fee }) => fee)));
    const changes = (await balances(everyone)).map((after, index) => after - before[index]);
    expect(sum(changes)).toBe(-sum(fees));
    // The pot of 184 ADA is halved twice, and its last 46 return to the moderator.
    const due = new Map([
      ...others.map((pilot) => [pilot, -ENTRY_FEE]),
      [first, 92n * ADA - ENTRY_FEE],
      [second, 46n * ADA - ENTRY_FEE],
      [moderator, 46n * ADA - POT],
    ]);
    expect(everyone.map(({ name }, index) => [name, changes[index] + fees[index]])).toEqual(
      everyone.map((person) => [person.name, due.get(person) ?? 0n]),
    );

    // Each channel hears its posts in order, so once the last quit is there, any repeat of these would be too.
    await heard("👋", 26);
    for (const messages of posts()) {
      expect(messages.flatMap(({ text }) => /^(📣|⏳|🏁|🏆|🔔|🎬|🔒)/u.exec(text)?.[0] ?? []).join(" ")).toBe(
        "📣 ⏳ 🏁 🏆 🏆 🔔 🎬 🔒",
      );
      expect(messages.flatMap(({ pings }) => pings)).toEqual([]);
    }
    for (const minings of marked("🏆")) {
      expect(minings).toEqual([
        expect.stringMatching(/Pilot 0 .* won 92 ADA/),
        expect.stringMatching(/Pilot 1 .* won 46 ADA/),
      ]);
    }
    expect([...discord.violations, ...telegram.violations]).toEqual([]);
    expect(bot.log.filter((line) => JSON.parse(line).level >= 40)).toEqual([]);
  },
  BLOCK_MS - 30_000,
);
