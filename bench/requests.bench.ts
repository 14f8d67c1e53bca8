// Blockfrost requests in a simulated day, counted where they arrive. Blocks come 20 s apart on average, as on Cardano.
import { expect, test } from "vitest";
import { seededRandom } from "../src/game/random.js";
import { aviator } from "../test/support/autopilot.js";
import { startService } from "../test/support/service.js";
import { openWorld } from "../test/support/simulated-network.js";
import { sizeOf } from "./support/statistics.js";

const DAY_MS = 86_400_000;
const [PLAYERS, TXS_EACH] = [sizeOf("BENCH_PLAYERS", 100), 30];

async function startDay({ hasWebhook, hasAutopilot }) {
  const world = await openWorld();
  const service = await startService(world, { delegate: hasAutopilot ? "delegate" : undefined });
  const users = Array.from({ length: PLAYERS }, (_, index) => aviator(service, `p${index}`));
  const random = seededRandom("a day");
  world.keepForging(() => 1000 - 19_000 * Math.log(1 - random()));
  if (hasWebhook) world.onWebhook = service.hear;
  /** Gives the requests that the work caused, by kind. */
  async function count(title: string, most: number, work: () => Promise<unknown>) {
    service.proxy.requests.length = 0;
    await work();
    const kinds = {};
    for (const path of service.proxy.requests) {
      const kind = path.replace(/[0-9a-z_]{50,}/g, "…").replace(/\?.*/, "");
      kinds[kind] = (kinds[kind] ?? 0) + 1;
    }
    const total = service.proxy.requests.length;
    console.log(`${title}: ${total} requests, of at most ${most}`, kinds);
    expect.soft(total).toBeLessThanOrEqual(most);
  }
  return { world, service, users, random, count };
}

test.for([
  { how: "by polling alone", hasWebhook: false, hasAutopilot: false },
  { how: "with a webhook", hasWebhook: true, hasAutopilot: false },
  { how: "on autopilot, with a webhook", hasWebhook: true, hasAutopilot: true },
])("a day $how", async ({ how, ...manner }) => {
  const { world, service, users, random, count } = await startDay(manner);
  const mandate = { budgetLovelace: 20_000_000n, lastsMs: 3 * DAY_MS };
  async function play(user, leg: number) {
    const cell = { x: 40 - leg, y: 0 };
    if (!manner.hasAutopilot) await user.send(`/ship ${leg === 0 ? "create" : "move"} ${cell.x} 0`);
    else if (leg === 0) await user.launch(cell, mandate);
    else expect(await user.fly({ type: "move", cell })).not.toHaveProperty("refused");
  }

  // Autopilot has one more address to poll, and is held to the free plan's quota.
  const most = manner.hasAutopilot ? 50_000 : 25_000;
  // Spread over the whole day, which is the worst case: something is pending nearly all the time.
  await count(`${PLAYERS} players making ${TXS_EACH} transactions each, ${how}`, most, async () => {
    const beganMs = world.time.nowMs();
    const gapMs = DAY_MS / (PLAYERS * TXS_EACH);
    for (let turn = 0; turn < PLAYERS * TXS_EACH; turn++) {
      await world.time.pass(Math.max(0, Math.floor(beganMs + (turn + random()) * gapMs - world.time.nowMs())));
      await play(users[turn % PLAYERS], Math.floor(turn / PLAYERS));
      for (let [queued] = service.game.outbox.next(); queued; [queued] = service.game.outbox.next()) {
        service.game.outbox.done(queued);
      }
    }
  });
  await world.time.pass(600_000);
  expect(service.board().ships.filter(({ cell }) => cell.x === 40 - (TXS_EACH - 1))).toHaveLength(PLAYERS);

  await count(`Idle with ${PLAYERS} ships on the board, ${how}`, 2000, () => world.time.pass(DAY_MS));
  await count("/board and /ship status, by every player", 0, async () => {
    for (const user of users) for (const line of ["/board", "/ship status"]) await user.say(line);
  });
});
