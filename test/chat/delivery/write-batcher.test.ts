import { expect, onTestFinished, test } from "vitest";
import { MOST_PER_WRITE, WriteBatcher } from "../../../src/chat/delivery/disk-write-batcher.js";
import { openStore } from "../../../src/store/open-all-tables.js";

test("jobs share a write, a few at a time, and one that fails is undone alone", async () => {
  const store = openStore(":memory:", "devnet");
  onTestFinished(store.close);
  let [depth, writes] = [0, 0];
  const batcher = new WriteBatcher((work) => {
    if (depth++ === 0) writes++;
    try {
      return store.atomically(work);
    } finally {
      depth--;
    }
  });
  const names = Array.from({ length: MOST_PER_WRITE + 1 }, (_, index) => `channel ${index}`);
  const outcomes = await Promise.allSettled(
    names.map((name, index) =>
      batcher.store(() => {
        store.channels.seen("discord", name, "guild");
        if (index === 1) throw new Error("No.");
      }),
    ),
  );
  const allButSecond = names.map((_, index) => index !== 1);
  expect(outcomes.map(({ status }) => status === "fulfilled")).toEqual(allButSecond);
  expect(names.map((name) => store.channels.find("discord", name) !== undefined)).toEqual(allButSecond);
  expect(writes).toBe(2);
});

test("a write that cannot be made fails every job in it", async () => {
  const store = openStore(":memory:", "devnet");
  const batcher = new WriteBatcher(store.atomically);
  const jobs = [1, 2].map((result) => batcher.store(() => result));
  store.close();
  expect((await Promise.allSettled(jobs)).map(({ status }) => status)).toEqual(["rejected", "rejected"]);
});
