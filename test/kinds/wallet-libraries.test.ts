// Plays every kind of transaction through the game service, and has other people's libraries judge each one.
import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { evaluate } from "../../src/chain/build/evaluate-scripts.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { parametersSchema } from "../../src/chain/ledger/protocol-parameters.js";
import { sum, token, unitOf } from "../../src/chain/ledger/value.js";
import { witnessSetOf } from "../../src/chain/ledger/witnesses.js";
import { utxoIn } from "../../src/devnet/chain-store.js";
import { PARAMETERS_REPLY } from "../../src/devnet/protocol-parameters.js";
import { ADVENTURE_ACTIONS } from "../../src/game/adventure-rules.js";
import { isRefusal } from "../../src/game/refusal.js";
import { TRANSFER } from "../../src/schemas/transfer-action.js";
import { aviator } from "../support/autopilot.js";
import { accepted } from "../support/chain.js";
import { readSpec } from "../support/local-api.js";
import { KINDS } from "../support/race.js";
import { startService } from "../support/service.js";
import { openWorld } from "../support/simulated-network.js";
import { budgetsIn, expectCip21, expectPaidFor, expectSameHashes } from "../support/wallet-libraries.js";

const MAINNET_FILE = "blockfrost-parameters-mainnet-645.json";
/** In the order of their bytes these would be wrong for CIP-21, which puts shorter names first. */
const TOKEN_NAMES = ["AAA", "B", "", "CC"];

/** The devnet's API with other parameters. Scalus knows only its own, so this ledger takes a transaction unchecked. */
function listenerWith(world, parameters) {
  return async (request, response) => {
    const send = (body) => response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(body));
    if (request.url === "/epochs/latest/parameters") send(parameters);
    else if (request.url === "/tx/submit")
      send(world.ledger.records.addToMempool((await buffer(request)).toString("hex")));
    else world.listener(request, response);
  };
}

/** Gives each transaction that reached a block: its name, its signed form and, unless autopilot built it, its unsigned one. */
async function playEveryKind(world, listener) {
  const service = await startService({ ...world, listener }, { delegate: "delegate", round: null });
  const { game } = service;
  const [mo, ada, bob] = ["mo", "ada", "bob"].map((name) => aviator(service, name));
  const crowd = Array.from({ length: 9 }, (_, index) => aviator(service, `pilot${index}`));
  const [moTokens, adaTokens] = ["mo", "ada"].map((name) => {
    const wanted = sum(...TOKEN_NAMES.map((tokenName) => token(unitOf("ab".repeat(28), tokenName), 100)));
    return [...world.devnet.wallets.standInsFor(name, wanted).values()];
  });
  const firstHeight = world.ledger.tip.height + 1;
  const unsigned = new Map();
  world.keepForging();
  const pass = (minutes: number) => world.time.pass(minutes * 60_000);
  const passUntil = (timeMs: number) => world.time.pass(timeMs - world.time.nowMs() + 60_000);

  async function sign(user, id) {
    const tx = accepted(await user.build(id));
    unsigned.set(tx.hash, tx.cbor);
    expect(await user.submit(id, tx)).toBeUndefined();
  }
  async function send(user, line, minutes = 1, extras = {}) {
    const { text, subject } = await user.say(line, extras);
    if (!subject) throw new Error(`${line}: ${text}`);
    const job = subject.kind === "intent" ? undefined : game.jobs.find(subject.id);
    if (!job) await sign(user, subject.id);
    while (job) {
      const tx = await game.jobs.build(job, user.funds());
      if (isRefusal(tx)) break;
      unsigned.set(tx.hash, tx.cbor);
      expect(await game.jobs.submit(job, tx.hash, witnessSetOf(tx.hash, [user.key]))).toBeUndefined();
    }
    await pass(minutes);
  }
  async function sendAsClient(user, round, request) {
    await sign(user, accepted(await game.clientDrafts.create(user.player(), round, request)).draft.id);
  }
  async function fly(user, action) {
    expect(await user.fly(action)).not.toHaveProperty("refused");
    await pass(5);
  }

  const prizeAt = (x, unit) => `20,${x},0,${unit.slice(0, 56)},${unit.slice(56)},7`;
  const plain = Array.from({ length: 40 }, (_, x) => `5,${x},9,,,`);
  const rows = [
    "fuel,x,y,prize_policy,prize_name,prize_amount",
    prizeAt(5, moTokens[0]),
    prizeAt(4, moTokens[1]),
    ...plain,
  ];
  await send(mo, "/round create name:it entry:tournament starts:30m lasts:2h distance:6 fuel:20 tank:50 speed:1s", 1, {
    attachment: { read: async () => Buffer.from(rows.join("\n")) },
  });
  for (const line of ["register 6 0", "unregister", "register 6 0"]) await send(ada, `/tournament ${line}`);
  // With eleven ships, one transaction mints SHIP9 and SHIP10.
  for (const user of [bob, ...crowd]) await send(user, "/tournament register 6 0", 0);
  await pass(1);
  await send(mo, "/round admit");
  await passUntil(service.round().terms.startMs);

  for (const line of ["move 5 0", "gather", "move 0 0", "mine"]) await send(ada, `/ship ${line}`, 5);
  for (const line of ["on", "on 8", "off", "on"]) await send(bob, `/autopilot ${line}`);
  await fly(bob, { type: "move", cell: { x: 4, y: 0 } });
  await fly(bob, { type: "gather", amount: 3 });
  await fly(bob, { type: "move", cell: { x: 0, y: 0 } });
  await fly(bob, { type: "mine" });
  for (const line of ["/autopilot on", "/ship quit"]) await send(crowd[0], line);
  await passUntil(service.round().terms.endMs);
  await send(mo, "/round close");
  // The reference scripts are gone, so this one carries its script.
  await send(crowd[1], "/ship quit");

  await send(mo, "/round create name:open pellets:3 starts:10m");
  await pass(10);
  await send(ada, "/ship create");
  await sendAsClient(bob, "open", { type: "create", autopilot: {} });

  for (const step of ["start", "right", "left", "leave", "start together", "right", "right", "right", "chest"])
    await send(ada, `/adventure ${step}`);

  const assets = adaTokens.map((unit) => ({ unit, quantity: "3" }));
  for (const extras of [
    {},
    { message: `Grüße 🚀 ${"and more ".repeat(12)}\nagain`, validityInterval: { start: { slot: 0 } } },
  ]) {
    const outputs = [
      { address: bob.address, lovelace: "2000000" },
      ...(extras.message ? [{ address: mo.address, assets }] : []),
    ];
    const request = TRANSFER.request.parse({ type: "transfer", outputs, ...extras });
    await sendAsClient(ada, undefined, request);
  }
  await pass(1);
  expect(service.errors).toEqual([]);

  const heights = Array.from({ length: world.ledger.tip.height + 1 - firstHeight }, (_, at) => firstHeight + at);
  return heights
    .flatMap((height) => world.ledger.records.txsIn(height))
    .map(({ hash, cbor }) => {
      const [{ action }] = service.store.intents.withTx(hash);
      const name = [action.type, action.step, !unsigned.has(hash) && "on autopilot"].filter(Boolean).join(" ");
      return { name, type: action.type, hash, signed: cbor, unsigned: unsigned.get(hash) };
    });
}

function expectMargin(cbor: string, parameters, { records }, name: string) {
  const { spent, references } = records.decode(cbor).body;
  const utxos = [...spent, ...references].map((ref) => utxoIn(records.output(ref)));
  const budgets = budgetsIn(cbor);
  const used = evaluate(NETWORKS.devnet, parametersSchema.parse(parameters), cbor, utxos);
  expect([...used.keys()].sort()).toEqual([...budgets.keys()].sort());
  for (const [key, units] of used) {
    for (const unit of ["mem", "steps"])
      expect.soft(budgets.get(key)[unit] / units[unit], `${name} ${key} ${unit}`).toBeCloseTo(1.01, 3);
  }
}

test.for([
  ["the devnet's parameters", PARAMETERS_REPLY],
  ["mainnet's parameters of epoch 645", readSpec(MAINNET_FILE)],
])("under %s, every kind of transaction satisfies two wallet libraries", async ([, parameters], { skip }) => {
  if (!parameters) skip(`../shared/data/${MAINNET_FILE} is absent`);
  const world = await openWorld();
  const txs = await playEveryKind(
    world,
    parameters === PARAMETERS_REPLY ? world.listener : listenerWith(world, parameters),
  );

  // A new file in src/kinds fails here until `playEveryKind` plays it.
  expect(new Set(txs.map(({ type }) => type))).toEqual(
    new Set(KINDS.map(({ schema }) => schema.stored.shape.type.value)),
  );
  const names = txs.map(({ name }) => name);
  expect(names).toEqual(
    expect.arrayContaining([
      ...ADVENTURE_ACTIONS.map((step) => `adventure ${step}`),
      ...["move", "gather", "mine"].flatMap((type) => [type, `${type} on autopilot`]),
    ]),
  );
  // The tournament is founded, placed and opened in three, and closed in three. The open round takes two.
  expect(["deploy", "admit", "close"].map((type) => names.filter((name) => name === type).length)).toEqual([5, 2, 3]);

  for (const { name, hash, signed, unsigned } of txs) {
    for (const cbor of unsigned ? [unsigned, signed] : [signed]) {
      expectCip21(cbor, name);
      expectSameHashes({ cbor, hash }, parameters, name);
    }
    expectPaidFor(signed, parameters, (ref) => world.ledger.records.output(ref).cbor, name);
    expectMargin(signed, parameters, world.ledger, name);
  }
});
