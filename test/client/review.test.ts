// A key file's wallet, between a pilot and a bot that may be lying.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { keyAddress, parseAddress } from "../../src/chain/ledger/address.js";
import { addressHex } from "../../src/chain/ledger/address-text.js";
import { bytes, integer, list, map, set } from "../../src/chain/ledger/cbor-writer.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { writeOutput, writeRef, writeTokens } from "../../src/chain/ledger/output-cbor.js";
import { BODY } from "../../src/chain/ledger/tx-fields.js";
import { coin } from "../../src/chain/ledger/value.js";
import { AsteriaClient, walletFromKeyFile } from "../../src/client/index.js";
import { startTestBot } from "../support/bot.js";
import { apiKeyOf, forged, pilotOn, proxyTo, THIEF } from "./support.js";

let bot: Awaited<ReturnType<typeof startTestBot>>;
let apiKey: string;
beforeAll(async () => {
  bot = await startTestBot();
  apiKey = apiKeyOf(bot);
});
afterAll(() => bot.stop());

const NFT = `${"ab".repeat(28)}4e4654`;
const addAda = (output, lovelace: bigint) => output.value.set("lovelace", output.value.get("lovelace") + lovelace);
const keyOf = (address: string) => parseAddress(address).payment.hash;

/** Builds the action honestly, sees the wallet accept that, and then refuse each forgery of it with these words. */
async function refusesForgeries({ client, wallet }, round, action, forgeries) {
  const build = await client.build({ round, action, changeAddress: wallet.address });
  const check = (built) => wallet.check({ round, action, build: built, replaces: [], follows: [] }, client);
  await check(forged(build, () => {}));
  for (const [words, change] of forgeries) {
    await expect(check(forged(build, change)), words).rejects.toMatchObject({
      code: "unsafe-transaction",
      message: expect.stringContaining(words),
    });
  }
  return { build, check };
}

async function played({ client }, action, round = "genesis") {
  const outcome = await client.act(round, action, { windowSeconds: 120 });
  await bot.skip(1000);
  return outcome;
}

describe("a key file's wallet", () => {
  test("signs each step of a game, and no forgery of one", async () => {
    const pilot = await pilotOn(bot, apiKey);
    const own = pilot.wallet.address;
    const franken = keyAddress(NETWORKS.devnet, keyOf(own), keyOf(THIEF));
    const create = { type: "create", x: 10, y: 5 };
    const { build, check } = await refusesForgeries(pilot, "genesis", create, [
      [`to ${THIEF}`, ({ outputs }) => Object.assign(outputs.at(-1), { address: THIEF })],
      [`to ${franken}`, ({ outputs }) => Object.assign(outputs.at(-1), { address: franken })],
      [`to ${own}`, ({ outputs }) => Object.assign(outputs.at(-1), { datum: "00" })],
      ["has no output for the pot", ({ outputs }) => Object.assign(outputs[0], { address: THIEF })],
      ["pays more into the pot", ({ outputs }) => addAda(outputs[0], 900_000_000n)],
      ["tokens that do not belong", ({ outputs }) => outputs[0].value.set(NFT, 1n)],
      ["tokens that do not belong", ({ outputs }) => outputs[1].value.set(NFT, 1n)],
      ["locks too much ADA in the ship", ({ outputs }) => addAda(outputs[1], 50_000_000n)],
      ["another deposit", ({ outputs }) => addAda(outputs[1], 1n)],
      ["another entry fee", ({ claims }) => Object.assign(claims.cost, { entryFeeLovelace: "0" })],
      ["another fee", ({ fields }) => fields.set(BODY.fee, integer(1_000_000))],
      [
        "a fee of 500 ADA",
        ({ fields, claims }) => {
          fields.set(BODY.fee, integer(500_000_000));
          claims.cost.feeLovelace = "500000000";
        },
      ],
      ["pledges 900 ADA", ({ fields }) => fields.set(BODY.totalCollateral, integer(900_000_000))],
      ["does not say how much", ({ fields }) => fields.delete(BODY.totalCollateral)],
      [
        "returns your collateral to another",
        ({ fields, read }) =>
          fields.set(BODY.collateralReturn, writeOutput({ ...read.collateralReturn, address: THIEF })),
      ],
      ["a donation", ({ fields }) => fields.set(22, integer(900_000_000))],
      ["a certificate", ({ fields }) => fields.set(BODY.certificates, set([list([])]))],
      ["a withdrawal", ({ fields }) => fields.set(BODY.withdrawals, map([[bytes(addressHex(THIEF)), integer(1)]]))],
      ["does not expire", ({ fields }) => fields.delete(BODY.upperSlot)],
      ["another message", ({ fields }) => fields.set(BODY.metadataHash, bytes("00".repeat(32)))],
      [
        "mints or burns other",
        ({ fields, read }) => fields.set(BODY.mint, writeTokens(new Map([...read.minted, [NFT, -1n]]))),
      ],
      ["has x 11, and you asked for 10", ({ claims }) => Object.assign(claims.action, { x: 11 })],
      ["is for register", ({ claims }) => Object.assign(claims.action, { type: "register" })],
    ]);
    const elsewhere = await pilot.client.build({ round: "genesis", action: { ...create, y: 6 }, changeAddress: own });
    await expect(check({ ...build, complete: elsewhere.complete })).rejects.toThrow("another hash");
    await expect(check({ ...elsewhere, action: build.action })).rejects.toThrow("at (10, 6), and not at (10, 5)");
    await expect(check({ ...build, complete: "81".repeat(5000) })).rejects.toThrow("cannot be read");

    const [{ ship }] = (await played(pilot, create)).events;
    const move = { type: "move", x: 5, y: -2 };
    const moving = await refusesForgeries(pilot, "genesis", move, []);
    const quit = await pilot.client.build({ round: "genesis", action: { type: "quit" }, changeAddress: own });
    await expect(moving.check({ ...quit, action: moving.build.action })).rejects.toThrow(`no output for ${ship}`);
    await played(pilot, move);

    await refusesForgeries(pilot, "genesis", { type: "gather" }, [
      ["does not leave", ({ claims }) => Object.assign(claims.action, { amount: 1 })],
      ["tokens that do not belong", ({ outputs }) => outputs[1].value.set(NFT, 1n)],
    ]);
    await played(pilot, { type: "gather" });

    const engage = { type: "autopilot-on", budgetLovelace: "3000000", lastsMs: 3_600_000 };
    const inDatum =
      (from, to) =>
      ({ outputs }) =>
        Object.assign(outputs[0], { datum: outputs[0].datum.replace(from, to) });
    await refusesForgeries(pilot, "genesis", engage, [
      ["a cockpit that is not yours", inDatum(keyOf(own), keyOf(THIEF))],
      ["gives the autopilot more", inDatum(integer(800_000), integer(90_000_000))],
      ["gives the autopilot more", ({ claims }) => Object.assign(claims.action, { budgetLovelace: "200000000" })],
      ["locks too much ADA in the cockpit", ({ outputs }) => addAda(outputs[0], 100_000_000n)],
    ]);
    await played(pilot, engage);
    await played(pilot, { type: "autopilot-off" });
    await played(pilot, { type: "move", x: 0, y: 0 });

    await refusesForgeries(pilot, "genesis", { type: "mine" }, [
      ["does not mine your share", ({ outputs }) => addAda(outputs[0], 100_000_000n)],
      ["does not pay you what it mines", ({ outputs }) => Object.assign(outputs.at(-1), { value: coin(2_000_000n) })],
    ]);
    expect((await played(pilot, { type: "mine" })).events).toMatchObject([{ minedLovelace: "251500000" }]);
  });

  test("signs a payment and an adventure as they were asked for", async () => {
    const pilot = await pilotOn(bot, apiKey);
    const { tip } = await pilot.client.status();
    const transfer = {
      type: "transfer",
      outputs: [{ address: THIEF, lovelace: 2_000_000n }],
      message: "For the fuel",
      validityInterval: { end: { slot: tip.slot + 500 } },
    };
    await refusesForgeries(pilot, undefined, transfer, [
      ["something else than you asked", ({ outputs }) => addAda(outputs[0], 1n)],
      ["other payments", ({ claims }) => Object.assign(claims.action.outputs[0], { lovelace: "2000001" })],
      ["no part of what you asked", ({ outputs }) => outputs.push(outputs[0])],
      ["another message", ({ claims }) => Object.assign(claims.action, { message: "I owe you" })],
      [
        "valid outside the time",
        ({ fields, claims, read }) => {
          fields.set(BODY.upperSlot, integer(read.upperSlot + 1));
          claims.expiresAt += 1000;
        },
      ],
    ]);
    const steps = ["start", "right", "leave"].map((step) => ({ type: "adventure", step }));
    for (const action of [transfer, ...steps])
      expect((await pilot.client.act(undefined, action)).state).toBe("confirmed");
  });

  test("off the devnet, deploys a round whose pot was not named only if it is told to trust the bot", async () => {
    const { client, wallet, keyFile } = await pilotOn(bot, apiKey);
    const action = { type: "round-create", name: "Potluck", preset: "sprint" };
    const build = await client.build({ action, changeAddress: wallet.address });
    // The devnet has preview's calendar and addresses, so the same bytes will do there.
    const check = async (asked, options?, built = build) =>
      (await walletFromKeyFile(keyFile, "preview", options)).check(
        { round: build.round, action: asked, build: built, replaces: [], follows: [] },
        client,
      );
    const refusal = { code: "unverified-round", message: expect.stringContaining("potLovelace") };
    await expect(check(action)).rejects.toMatchObject(refusal);
    await expect(check({ type: "resume" }, {}, { ...build, action: { type: "resume" } })).rejects.toMatchObject(
      refusal,
    );
    await check(action, { allowUnverified: true });
    await check({ ...action, potLovelace: "20000000" });
  });

  test("sees a tournament through from its deployment to its closing, and no forgery of a step", async () => {
    const [moderator, player] = [await pilotOn(bot, apiKey), await pilotOn(bot, apiKey)];
    const action = {
      ...{ type: "round-create", name: "Cup", preset: "sprint", entry: "tournament", potLovelace: "20000000" },
      ...{ startsInMs: 3_600_000, board: { pellets: 45, seed: "a" } },
    };
    await refusesForgeries(moderator, undefined, action, [
      ["no part of what you asked", ({ outputs }) => Object.assign(outputs.at(-1), { address: THIEF })],
      ["locks too much ADA", ({ outputs }) => addAda(outputs[1], 500_000_000n)],
      ["another deposit", ({ outputs }) => addAda(outputs[1], 1n)],
      ["tokens that do not belong", ({ outputs }) => outputs[0].value.set(NFT, 1n)],
    ]);
    const proposals = [];
    const opened = await moderator.client.act(undefined, action, { approve: (one) => proposals.push(one) > 0 });
    expect([opened.round, opened.transactions.length]).toEqual(["cup", 3]);
    const last = proposals.at(-1);
    const checkLast = (change) =>
      moderator.wallet.check({ ...last, build: forged(last.build, change) }, moderator.client);
    await expect(checkLast(({ outputs }) => outputs[1].value.set(NFT, 1n))).rejects.toThrow("your board's prizes");
    await expect(
      checkLast(({ outputs, claims }) => {
        addAda(outputs[0], 1n);
        claims.cost.potLovelace = "20000001";
      }),
    ).rejects.toThrow("another pot than you asked");

    const register = { type: "register", x: 30, y: 0 };
    await refusesForgeries(player, "cup", register, [
      [
        "registers another wallet",
        ({ outputs: [entry] }) =>
          Object.assign(entry, { datum: entry.datum.replace(keyOf(player.wallet.address), keyOf(THIEF)) }),
      ],
      ["locks too much ADA", ({ outputs }) => addAda(outputs[0], 100_000_000n)],
    ]);
    for (const action of [register, { type: "unregister" }, register]) await player.client.act("cup", action);
    await moderator.client.act("cup", { type: "register" });
    await refusesForgeries(moderator, "cup", { type: "admit" }, [
      [
        "what no registration paid in",
        ({ outputs }) =>
          addAda(
            outputs.find(({ address }) => address === player.wallet.address),
            1n,
          ),
      ],
    ]);
    expect((await moderator.client.act("cup", { type: "admit" })).events).toHaveLength(2);
    await bot.skip(3 * 3600);
    await moderator.client.act("cup", { type: "close" });
    expect((await player.client.act("cup", { type: "quit" })).events).toMatchObject([{ type: "quit" }]);
  });

  test("signs a step again only if the two cannot both land", async () => {
    const pilot = await pilotOn(bot, apiKey);
    const action = { type: "transfer", outputs: [{ address: THIEF, lovelace: "2000000" }] };
    const { build } = await refusesForgeries(pilot, undefined, action, []);
    const again = (second) =>
      pilot.wallet.check({ action, build: second, replaces: [build], follows: [] }, pilot.client);
    await again(build);
    const fromOtherCoins = forged(build, ({ fields }) =>
      fields.set(BODY.inputs, set([writeRef(`${"cd".repeat(32)}#0`)])),
    );
    await expect(again(fromOtherCoins)).rejects.toThrow("could land as well");
  });

  test("holds a round to the validators that it claims, and off the devnet needs a yes for any others", async () => {
    const { client, wallet, keyFile } = await pilotOn(bot, apiKey);
    const action = { type: "create", x: 10, y: 5 };
    const build = await client.build({ round: "genesis", action, changeAddress: wallet.address });
    let claim = {};
    const proxy = await proxyTo(bot, async ({ path, pass }) =>
      path.endsWith("/manifest") ? [200, { ...(await pass())[1], ...claim }] : undefined,
    );
    const check = (signer, claimed) => {
      claim = claimed;
      const proposal = { round: "genesis", action, build, replaces: [], follows: [] };
      return signer.check(proposal, new AsteriaClient({ url: proxy.url }));
    };
    await expect(check(wallet, { startMs: 1000 })).rejects.toThrow("other scripts than the round claims");
    await expect(check(wallet, { network: "preprod" })).rejects.toThrow("a round on preprod");
    // The devnet has preview's calendar and addresses, so the same bytes will do there.
    const foreign = { edition: "txpipe", network: "preview" };
    await expect(check(await walletFromKeyFile(keyFile, "preview"), foreign)).rejects.toMatchObject({
      code: "unverified-round",
    });
    await check(await walletFromKeyFile(keyFile, "preview", { allowUnverified: true }), foreign);
  });
});
