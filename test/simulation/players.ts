// People who play a round through a service, a little at a time. They know only what the bot tells them.

import { ChainUnreachable } from "../../src/chain/blockfrost/chain-unreachable-error.js";
import { witnessSetOf } from "../../src/chain/ledger/witnesses.js";
import { cockpitOf } from "../../src/game/autopilot-limits-and-legs.js";
import { isRefusal } from "../../src/game/refusal.js";
import { REMINDER_KINDS } from "../../src/service/re-exported-types.js";
import { isSent } from "../../src/store/intents.js";
import { aviator } from "../support/autopilot.js";
import type { Service } from "../support/service.js";

const PELLET = { x: 2, y: 0 };
const BOARD = Buffer.from(`fuel,x,y\n8,${PELLET.x},${PELLET.y}\n5,9,9`);
const CREATE = "/round create name:it pot:100 starts:16m lasts:18m distance:4 tank:5 fuel:4 speed:20s share:50 fee:2";

/** An outage is something that a person sits out. Any other error is a fault. */
async function patiently<T>(work: () => Promise<T>): Promise<T | undefined> {
  return work().catch((error) => {
    if (!(error instanceof ChainUnreachable)) throw error;
    return undefined;
  });
}

/** Creates a ship, refuels at the one pellet that all need, and mines, or quits when that can no longer be. */
export function pilot(service: Service, name: string, start: string, random: () => number) {
  return player(service, name, random, (user) => {
    const { game } = service;
    const round = service.round();
    if (!round || !game.rounds.hasPassed(round, "opened")) return undefined;
    const [ship] = game.players.shipsOf(user.player().account, round);
    const isOver = game.clock.tipMs >= round.terms.endMs;
    const hasWon = game.leaderboards.standings(round).some((one) => one.pilotName === name && "minedLovelace" in one);
    if (game.players.underWay(user.player().account.id, round, ship?.name)) return undefined;
    if (!ship) return isOver || hasWon ? undefined : `/ship create ${start}`;
    if (isOver) return "/ship quit";
    if (game.clock.nowMs < ship.readyAtMs) return undefined;
    if (ship.cell.x === 0 && ship.cell.y === 0) return "/ship mine";
    if (ship.cell.x !== PELLET.x || ship.cell.y !== PELLET.y) return `/ship move ${PELLET.x} ${PELLET.y}`;
    return ship.fuel < 2 ? "/ship gather 2" : "/ship move 0 0";
  });
}

/** Takes one first flight to its chest, without waiting for blocks. */
export function adventurer(service: Service, name: string, random: () => number) {
  return player(service, name, random, (user) => {
    const { game, store } = service;
    const position = game.adventures.find(user.player(), false)?.track.position;
    if (position !== undefined) return position < 3 ? "/adventure right" : "/adventure chest";
    return store.intents.adventureStarts(false, "account_id", user.player().account.id).length > 0
      ? undefined
      : "/adventure start";
  });
}

/**
 * Plays on autopilot, and takes the cockpit back at the end. `choose` is asked while the round runs and she has a ship.
 */
function autopilot(service: Service, name: string, random: () => number, creation, choose) {
  /** Every leg that the bot agreed to fly. */
  const ordered = [];
  const order = (takeOff) => async () => void ordered.push(...((await takeOff())?.activeRoute?.legs ?? []));
  const self = player(service, name, random, (user) => {
    const { game } = service;
    const round = service.round();
    if (!round || !game.rounds.hasPassed(round, "opened")) return undefined;
    const ship = user.ship();
    const isOver = game.clock.tipMs >= round.terms.endMs;
    const hasWon = game.leaderboards.standings(round).some((one) => one.pilotName === name && "minedLovelace" in one);
    if (game.players.underWay(user.account().id, round, ship?.name)) return undefined;
    if (!ship) return isOver || hasWon ? undefined : () => user.draft(creation(user));
    const cockpit = cockpitOf(service.board(), ship.name);
    const off = () => user.draft({ type: "disengage", ship: ship.name });
    if (isOver) return cockpit && random() < 0.5 ? off : "/ship quit";
    const on = () => user.draft({ type: "engage", ship: ship.name, autopilot: user.mandate() });
    const isFlying = game.autopilot.of(round, ship) !== undefined;
    return choose({ user, ship, cockpit, isFlying, order, on, off });
  });
  return { ...self, ordered };
}

/** Signs once and has routes flown. Her first budget may be too small, and after any halt she takes up again. */
export function router(service: Service, name: string, random: () => number) {
  const budgetLovelace = random() < 0.5 ? 1_000_000n : undefined;
  const creation = (user) => ({ type: "create", cell: { x: 4, y: 1 }, autopilot: user.mandate({ budgetLovelace }) });
  return autopilot(service, name, random, creation, ({ user, ship, isFlying, order, on }) => {
    if (isFlying) return undefined;
    const isLow = service.game.autopilotAccess.holdings(service.round(), ship.name).budgetLovelace < 450_000n;
    return isLow && ship.cell.x !== 0 ? on : order(user.flyRoute);
  });
}

/** Gives single commands, ready or not, and turns autopilot on and off on a whim. */
export function dabbler(service: Service, name: string, random: () => number) {
  const creation = () => ({ type: "create", cell: { x: 3, y: -2 } });
  return autopilot(service, name, random, creation, ({ user, ship, cockpit, isFlying, order, on, off }) => {
    if (random() < (cockpit ? 0.02 : 0.3)) return cockpit ? off : on;
    if (isFlying) return undefined;
    const { x, y } = ship.cell;
    const isAtPellet = x === PELLET.x && y === PELLET.y;
    const onward = { type: "move", cell: isAtPellet ? { x: 0, y: 0 } : PELLET };
    const action =
      x === 0 && y === 0 ? { type: "mine" } : isAtPellet && ship.fuel < 2 ? { type: "gather", amount: 2 } : onward;
    const isByHand = !cockpit || (service.game.clock.nowMs >= ship.readyAtMs && random() < 0.15);
    return isByHand ? () => user.draft({ ...action, ship: ship.name }) : order(() => user.fly(action));
  });
}

/** Pays two sums to an address, and pays again what fell through. */
export function payer(service: Service, name: string, address: string, random: () => number) {
  const paid = () =>
    [...self.acknowledged]
      .map((id) => service.game.drafts.find(id))
      .filter(isSent)
      .map(({ action }) => action.outputs[0].lovelace);
  const self = player(service, name, random, (user) => {
    const { drafts, transfers } = service.game;
    const lovelace = [2_000_000n, 3_000_000n].find((sum) => !paid().includes(sum));
    return (
      lovelace && (() => drafts.create(user.player(), undefined, transfers.read({ outputs: [{ address, lovelace }] })))
    );
  });
  return { ...self, paid };
}

/**
 * Does what `choose` gives: types a line, or calls a function, which may give a draft. It signs that on the page, now
 * and then late or not at all.
 */
function player(service: Service, name: string, random: () => number, choose) {
  const user = aviator(service, name);
  // These people have no private chat on the local Telegram.
  service.game.reminders.set(user.player().account, REMINDER_KINDS, false);
  /** The intents whose signature the bot took. */
  const acknowledged = new Set<number>();
  let page: { id: number; tx? } | undefined;
  const nextLine = () => choose(user);

  async function act() {
    if (!page) {
      const line = nextLine();
      const id = (typeof line === "string" ? (await user.say(line)).subject : await line?.())?.id;
      if (!id) return;
      page = { id };
    }
    const { id, tx } = page;
    if (tx) {
      const refusal = await user.submit(id, tx);
      if (!refusal) acknowledged.add(id);
      page = refusal?.refused === "stale-build" ? { id } : undefined;
      return;
    }
    const built = await patiently(() => user.build(id));
    if (!built || built.refused === "not-your-turn") return;
    const walksAway = random() < 0.05;
    page = isRefusal(built) || walksAway ? undefined : { id, tx: built };
    if (page && random() < 0.6) await act();
  }

  return {
    name,
    address: user.address,
    key: user.key,
    service,
    acknowledged,
    act,
    isIdle: () => !page && !nextLine(),
    /** Takes up the button under a post that says to sign again. */
    async press(buttonId: string) {
      const id = page ? undefined : (await user.press(buttonId)).subject?.id;
      if (id) page = { id };
    },
  };
}

/** Deploys the round and closes it, and takes either up again when a step of it is lost. */
export function moderator(service: Service) {
  const user = service.user("mo");

  async function work(line: string, extras = {}) {
    const { game } = service;
    const { subject } = await user.say(line, extras);
    while (subject) {
      const job = game.jobs.find(subject.id);
      const tx = await patiently(() => game.jobs.build(job, user.funds()));
      if (!tx || isRefusal(tx) || (await game.jobs.submit(job, tx.hash, witnessSetOf(tx.hash, [user.key])))) return;
    }
  }

  const plan = () => service.game.moderation.plansOf(user.player().channel)[0];
  return {
    plan,
    deploy: () => (plan() ? work("/round resume it") : work(CREATE, { attachment: { read: async () => BOARD } })),
    close: () => work("/round close it"),
  };
}
