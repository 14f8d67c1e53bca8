import { expect, test } from "vitest";
import { RateLimit } from "../../../src/service/limits/rate-limit.js";

test("a key gets its burst, then one try for each refill, and takes nothing from another key", () => {
  let nowMs = 0;
  const limit = new RateLimit(3, 1000, () => nowMs);
  const tries = (key, count) => Array.from({ length: count }, () => limit.allows(key));
  expect(tries("a", 4)).toEqual([true, true, true, false]);
  expect(tries("b", 1)).toEqual([true]);
  nowMs = 1000;
  expect(tries("a", 2)).toEqual([true, false]);
  nowMs = 100_000;
  expect(tries("a", 4)).toEqual([true, true, true, false]);
});
