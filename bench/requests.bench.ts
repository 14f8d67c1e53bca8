// Blockfrost requests in a simulated day, counted where they arrive. Blocks come 20 s apart on average, as on Cardano.
import { expect, test } from "vitest";
import { seededRandom } from "../src/game/random.js";
import { startService } from "../test/support/service.js";
import { openWorld } from "../test/support/world.js";

const DAY_MS = 86_400_000;
const [PLAYERS, TXS_EACH] = [100, 30];

async function startDay({ hasWebhook }) {
  const world = await openWorld();
  const service = await startService(world);
  const users = Array.from({ length: PLAYERS }, (_, index) => service.user(`p${index}`));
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

test.for([false, true])("a day, with a webhook: %s", async (hasWebhook) => {
  const { world, service, users, random, count } = await startDay({ hasWebhook });
  const how = hasWebhook ? "with a webhook" : "by polling alone";

  // Spread over the whole day, which is the worst case: something is pending nearly all the time.
  await count(`${PLAYERS} players making ${TXS_EACH} transactions each, ${how}`, 25_000, async () => {
    const beganMs = world.time.nowMs();
    const gapMs = DAY_MS / (PLAYERS * TXS_EACH);
    for (let turn = 0; turn < PLAYERS * TXS_EACH; turn++) {
      await world.time.pass(Math.max(0, Math.floor(beganMs + (turn + random()) * gapMs - world.time.nowMs())));
      const leg = Math.floor(turn / PLAYERS);
      await users[turn % PLAYERS].send(leg === 0 ? "/ship create 40 0" : `/ship move ${40 - leg} 0`);
      for (let [letter] = service.game.outbox.next(); letter; [letter] = service.game.outbox.next()) {
        service.game.outbox.done(letter);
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
