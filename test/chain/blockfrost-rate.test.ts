import { expect, test } from "vitest";
import { Blockfrost } from "../../src/chain/blockfrost/blockfrost-client.js";
import { serve } from "../cli/support.js";

test("after its burst, the client keeps to the rate that it was given", async () => {
  const arrivalsMs = [];
  const { url } = await serve(() => {
    arrivalsMs.push(performance.now());
    return [200, { hash: "", height: 1, slot: 1 }];
  });
  const openedMs = performance.now();
  const blockfrost = new Blockfrost({ url, requestsPerSecond: 1 });
  await Promise.all(Array.from({ length: 51 }, () => blockfrost.tip()));
  // Only a lower bound, which a slow machine cannot break.
  expect(arrivalsMs[50] - openedMs).toBeGreaterThan(900);
});
