// A pilot that joins a round, flies the fastest route to Asteria, and mines it. docs/command-line.md says how to run it.
//
//   ASTERIA_API_KEY=... node examples/pilot.mjs pilot.skey [x y]

import { AsteriaClient, AsteriaError, planRoute, walletFromKeyFile } from "asteria-bot";

const { PORT, ASTERIA_URL, ASTERIA_API_KEY, ASTERIA_ROUND: roundId = "genesis" } = process.env;
const [keyFile = "pilot.skey", x, y] = process.argv.slice(2);
const client = new AsteriaClient({ url: ASTERIA_URL || `http://127.0.0.1:${PORT || 3000}`, apiKey: ASTERIA_API_KEY });

/** Does one thing. The client waits for the ship to land, signs, submits, and waits for the block. */
async function play(action) {
  let hasTold = false;
  const onProgress = ({ stage, waitMs }) => {
    if (stage !== "not-ready" || hasTold) return;
    console.log(`Waiting ${Math.ceil(waitMs / 1000)} s before the next ${action.type}.`);
    hasTold = true;
  };
  const [event] = (await client.act(roundId, action, { onProgress })).events;
  console.log(`${event.ship}: ${event.type} at (${event.x}, ${event.y}), with ${event.fuel} fuel.`);
  return event;
}

/** The name of our ship. A pilot that is started again carries on with the one that it has. */
async function join() {
  const { rounds } = await client.me();
  const ship = rounds.find(({ id }) => id === roundId)?.ships[0];
  if (ship) return ship.name;
  // With no cell, the bot picks one from which the round can be won.
  const cell = x === undefined ? {} : { x: Number(x), y: Number(y) };
  return (await play({ type: "create", ...cell })).ship;
}

/** Plans afresh before each action, since a rival may have taken the fuel. */
async function race(name) {
  for (;;) {
    const round = await client.round(roundId);
    const ship = round.ships.find((one) => one.name === name);
    const plan = planRoute(round, ship, await client.status());
    if (plan.found !== "route") throw new AsteriaError(plan.found, `${name} cannot reach Asteria.`);
    try {
      const event = await play(plan.actions[0]);
      if (event.type === "mine") return Number(event.minedLovelace) / 1e6;
    } catch (error) {
      if (!["no-pellet", "bad-amount", "not-landed"].includes(error.code)) throw error;
      console.log(`${error.message} Planning again.`);
    }
  }
}

try {
  const wallet = await walletFromKeyFile(keyFile, (await client.status()).network);
  console.log(`Flying for ${wallet.address}`);
  await client.login(wallet);
  console.log(`Won ${await race(await join())} ADA!`);
} catch (error) {
  if (!(error instanceof AsteriaError)) throw error;
  console.error(`${error.message} (${error.code})`);
  process.exitCode = 1;
}
