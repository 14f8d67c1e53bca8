// Autopilot beneath the chat, and what the ledger's own records say of it.
import { eventsBetween } from "../../src/chain/derive-ship-events.js";
import { boardOf, readObjects } from "../../src/chain/game-objects.js";
import { sum } from "../../src/chain/ledger/value.js";
import { witnessSetOf } from "../../src/chain/ledger/witnesses.js";
import { utxoIn } from "../../src/devnet/chain-store.js";
import { ASTERIA, formatCell } from "../../src/game/cell.js";
import { isRefusal } from "../../src/game/refusal.js";
import { addressesOf } from "../../src/service/following/round-addresses.js";
import { csv } from "./rounds.js";
import { type Service, startService } from "./service.js";
import { openWorld, type World } from "./simulated-network.js";

/** A round's transactions in blocks, oldest first, each with the game's objects that it spent and made. */
export function ledgerTxs(world: World, round) {
  const { records } = world.ledger;
  const txs = new Map(addressesOf(round).flatMap((address) => world.txsAt(address).map((tx) => [tx.hash, tx])));
  const inOrder = [...txs.values()].sort((a, b) => a.height - b.height || a.position - b.position);
  return inOrder.map(({ hash, height, cbor }) => {
    const { spent, outputs } = records.decode(cbor).body;
    const inputs = spent.map((ref) => utxoIn(records.output(ref)));
    const [before, after] = [inputs, outputs].map((utxos) => boardOf(readObjects(round.manifest, utxos, round.layout)));
    const events = eventsBetween(before, after);
    return { hash, height, blockHash: records.block(height).hash, cbor, inputs, outputs, before, after, events };
  });
}

/** A user of the service who has one ship at most. */
export function aviator(service: Service, name: string) {
  const user = service.user(name);
  const self = {
    ...user,
    account: () => user.player().account,
    link: (address = user.address) => service.game.wallets.claim(self.account(), { key: user.key.hash, address }),
    ship: () => service.game.players.shipsOf(self.account(), service.round())[0],
    mandate: (wish = {}) => service.game.autopilotAccess.limitsFor(service.round(), wish),
    draft: (action) => service.game.drafts.create(user.player(), service.round(), action),
    /** Drafts and signs. Gives the intent's id. Any refusal throws. */
    async act(action, funds = undefined) {
      const intent = await self.draft(action);
      if (isRefusal(intent)) throw new Error(JSON.stringify(intent));
      await user.sign(intent.id, funds);
      return intent.id;
    },
    launch: (cell = { x: 10, y: 5 }, wish = {}) => self.act({ type: "create", cell, autopilot: self.mandate(wish) }),
    engage: (wish = {}) => self.act({ type: "engage", ship: self.ship().name, autopilot: self.mandate(wish) }),
    fly: (action, ship = self.ship()) =>
      service.game.autopilot.flyLeg(user.player(), service.round(), ship, { ...action, ship: ship.name }),
    /** By way of `[x, y, fuel to gather]`. The last is the goal. */
    flyBy(...stops) {
      const route = { stops: stops.map(([x, y, gatherFuel = 0]) => ({ cell: { x, y }, steps: 1, gatherFuel })) };
      return service.game.autopilot.flyRoute(
        user.player(),
        service.round(),
        self.ship(),
        route,
        route.stops.at(-1).cell,
      );
    },
    /** Nothing if the planner finds no route. */
    flyRoute(goal = ASTERIA) {
      const { route } = service.game.routePlanner.route(service.round(), self.ship(), goal);
      return route && service.game.autopilot.flyRoute(user.player(), service.round(), self.ship(), route, goal);
    },
  };
  return self;
}

/** What a ship did, by the ledger: `create (10, 5)`, `move (5, -2)`, `gather 12`, `mine`. */
function deedsOf(world: World, round, ship: string): string[] {
  return ledgerTxs(world, round)
    .flatMap(({ events }) => events.filter((event) => event.ship === ship))
    .map(({ type, cell, amount }) =>
      type === "gather"
        ? `gather ${amount}`
        : type === "mine" || type === "quit"
          ? type
          : `${type} ${formatCell(cell)}`,
    );
}

/** Empties the outbox, and gives each halt that was told in a channel, as `SHIP0 expired`. */
function haltsTold({ game: { outbox } }: Service): string[] {
  const halts = [];
  for (let [queued] = outbox.next(); queued; [queued] = outbox.next()) {
    const { notice, to } = queued;
    if (notice.type === "halted" && to.kind === "channel") halts.push(`${notice.ship} ${notice.halt.why}`);
    outbox.done(queued);
  }
  return halts;
}

/** Types a moderator's command, and signs all its transactions. `pellets` are rows of `fuel,x,y`. */
export async function moderate(service: Service, line: string, pellets?: string[]) {
  const { jobs } = service.game;
  const user = service.user("mo");
  const { text, subject } = await user.say(line, pellets && { attachment: { read: async () => csv(...pellets) } });
  if (!subject) throw new Error(text);
  const job = jobs.find(subject.id);
  for (let tx = await jobs.build(job, user.funds()); !isRefusal(tx); ) {
    const refusal = await jobs.submit(job, tx.hash, witnessSetOf(tx.hash, [user.key]));
    tx = refusal ?? (await jobs.build(job, user.funds()));
  }
}

/** A forging world and a bot with a delegate key. With `create`, it serves that round alone, and else the practice round. */
export async function openAirfield({ create, pellets, ...options } = {}) {
  const world = await openWorld();
  const service = await startService(world, { delegate: "delegate", ...(create && { round: null }), ...options });
  const [ada, bob] = ["ada", "bob"].map((name) => aviator(service, name));
  world.keepForging();
  const pass = (minutes: number) => world.time.pass(minutes * 60_000);
  if (create) {
    await moderate(service, `/round create name:it ${create}`, pellets);
    await pass(1);
  }
  async function until(isDone: () => unknown, eachStep = async () => {}) {
    for (let steps = 0; !isDone(); steps++) {
      if (steps > 720) throw new Error(`Still waiting after an hour for ${isDone}`);
      await world.time.pass(5000);
      await eachStep();
    }
  }
  return {
    world,
    service,
    ada,
    bob,
    pass,
    until,
    deeds: (ship = "SHIP0") => deedsOf(world, service.round(), ship),
    halts: () => haltsTold(service),
    flights: () => service.store.autopilot.activeRoutes(),
    submits: () => service.proxy.requests.filter((path) => path === "/tx/submit").length,
    holds: ({ address }) => sum(...world.utxosAt(address).map(({ value }) => value)),
  };
}
