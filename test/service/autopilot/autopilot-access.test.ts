// Who may tell the bot to fly which ship.
import { expect, test } from "vitest";
import { complete } from "../../../src/chain/build/balance-tx.js";
import { SigningKey } from "../../../src/chain/keys/signing-key.js";
import { keyAddress } from "../../../src/chain/ledger/address.js";
import { NETWORKS } from "../../../src/chain/ledger/networks-and-slots.js";
import { coin as lovelace, sum, token } from "../../../src/chain/ledger/value.js";
import { addWitnesses, witnessSetOf } from "../../../src/chain/ledger/witnesses.js";
import { PARAMETERS } from "../../../src/devnet/protocol-parameters.js";
import { aviator, openAirfield } from "../../support/autopilot.js";
import { startService } from "../../support/service.js";

const MOVE = { type: "move", cell: { x: 9, y: 5 } };
const creating = (pilot) => ({ type: "create", cell: { x: 10, y: 5 }, autopilot: pilot.mandate() });
const whyNot = (service, pilot, ship: string) =>
  service.game.autopilotAccess.whyNotFlown(pilot.account(), service.round(), ship)?.why;
/** A wallet whose change goes to a fresh address, with a key that signs nothing. */
const freshChange = (pilot, byte: number, stakeKey?: string) => ({
  ...pilot.funds(),
  changeAddress: keyAddress(NETWORKS.devnet, new SigningKey(Buffer.alloc(32, byte)).hash, stakeKey),
});

test("a stranger can neither fly a ship, nor call its flight off, nor be led to sign for its cockpit", async () => {
  const { world, service, ada, bob, until, pass, deeds, flights } = await openAirfield();
  const stakeKey = "ab".repeat(28);
  await ada.act(creating(ada), { ...ada.funds(), changeAddress: keyAddress(NETWORKS.devnet, ada.key.hash, stakeKey) });
  await until(ada.ship);
  await ada.fly(MOVE);
  // His own key, with her stake part.
  bob.link(keyAddress(NETWORKS.devnet, bob.key.hash, stakeKey));

  expect(await bob.fly(MOVE, ada.ship())).toMatchObject({ why: "not-owner" });
  expect(service.game.autopilot.cancel(bob.account(), service.round(), "SHIP0")).toBe(false);
  const { id } = await bob.draft({ type: "disengage", ship: "SHIP0" });
  expect(await bob.build(id)).toMatchObject({ refused: "no-pilot" });
  expect(flights()).toHaveLength(1);

  // The delegate's is now the only signature that her account is behind.
  service.game.wallets.unlink(ada.account());
  await pass(5);
  expect([deeds().at(-1), ada.account().wallet]).toEqual(["move (9, 5)", undefined]);
  expect(service.store.accounts.withWallet(world.devnet.wallets.of("delegate").key.hash)).toEqual([]);
});

test("a link that is passed on, or a transaction that is built for another's wallet, gives no say over the ship", async () => {
  const { world, service, ada, bob, pass } = await openAirfield();
  const [cyd, dee] = ["cyd", "dee"].map((name) => aviator(service, name));
  for (const pilot of [ada, bob]) pilot.link();
  const says = (ship: string) => [ada, bob, cyd, dee].map((pilot) => whyNot(service, pilot, ship) === undefined);

  // Ada has linked her wallet, and signs Bob's link.
  await ada.sign((await bob.draft(creating(bob))).id, freshChange(ada, 1));
  await pass(1);
  // Cyd has not, signs Bob's link too, and links it afterwards.
  await cyd.sign((await bob.draft(creating(bob))).id);
  await pass(1);
  expect(says("SHIP0")).toEqual([true, false, false, false]);
  cyd.link();
  expect(says("SHIP1")).toEqual([false, false, true, false]);

  // Bob guesses the very transaction that Dee sends with another client.
  const tx = await bob.build((await bob.draft(creating(bob))).id, dee.funds());
  world.ledger.submit(addWitnesses(tx, witnessSetOf(tx.hash, [dee.key])).signed);
  await pass(4);
  expect(says("SHIP2")).toEqual([false, false, false, false]);

  service.store.maintenance.emptyView();
  await service.stop();
  await service.start();
  expect(["SHIP0", "SHIP2"].map(says)).toEqual([
    [true, false, false, false],
    [false, false, false, false],
  ]);
});

test("a program's cockpit answers to its wallet's chat account", async () => {
  const { service, ada, bob, pass } = await openAirfield();
  const speaker = { platform: "api", userId: ada.key.hash, displayName: "api", channelId: ada.key.hash };
  const { id } = service.game.players.meet(speaker).account;
  service.store.accounts.setWallet(id, { key: ada.key.hash, address: ada.address });
  const draft = await service.game.drafts.create(service.game.players.meet(speaker), service.round(), creating(ada));
  await ada.sign(draft.id, freshChange(ada, 2));
  await pass(1);
  expect(whyNot(service, ada, "SHIP0")).toBe("not-owner");
  ada.link();
  expect([whyNot(service, ada, "SHIP0"), whyNot(service, bob, "SHIP0")]).toEqual([undefined, "not-owner"]);
});

test("cockpits that other bots make and take back are noticed, and a say does not outlast the pilot token", async () => {
  const { world, service, ada, bob, until, pass, halts } = await openAirfield();
  const [second, keyless] = [
    await startService(world, { name: "second", delegate: "another" }),
    await startService(world, { name: "keyless" }),
  ];
  const [ada2, bob2, bob3] = [aviator(second, "ada"), aviator(second, "bob"), aviator(keyless, "bob")];
  for (const pilot of [bob, ada2, bob2, bob3]) pilot.link();
  await expect(bob3.launch()).rejects.toThrow("no-delegate");
  await ada.launch();
  await until(ada.ship);
  await ada.flyBy([5, -2, 12], [0, 0]);
  await pass(5);
  expect(await ada2.fly(MOVE)).toMatchObject({ why: "other-delegate" });
  await ada2.act({ type: "disengage", ship: "SHIP0" });
  await pass(4);
  expect(halts()).toEqual(["SHIP0 not-on"]);

  const value = sum(lovelace(2_000_000n), token(service.round().layout.pilotUnit("SHIP0"), 1));
  const plan = { outputs: [{ address: bob.address, value }], upperSlot: world.ledger.tip.slot + 600 };
  world.devnet.wallets.send(ada, complete(NETWORKS.devnet, PARAMETERS, plan, ada.funds()));
  await pass(0.5);
  await bob2.act({ type: "engage", ship: "SHIP0", autopilot: bob2.mandate() });
  await pass(10);
  expect([ada.ship(), bob.ship().name]).toEqual([undefined, "SHIP0"]);
  expect([whyNot(service, ada, "SHIP0"), whyNot(service, bob, "SHIP0")]).toEqual(["not-owner", "other-delegate"]);

  // A bot with no key flies nothing, but gives a cockpit back.
  expect(await bob3.fly(MOVE)).toMatchObject({ why: "no-delegate" });
  await bob3.act({ type: "disengage", ship: "SHIP0" });
  await pass(4);
  for (const bot of [service, second, keyless]) expect([bot.board().cockpits, bot.errors]).toEqual([[], []]);
});
