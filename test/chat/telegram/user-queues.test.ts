import { expect, test } from "vitest";
import { UserQueues } from "../../../src/chat/telegram/user-queues.js";

test("a user's requests run in order and up to a limit, while another user's pass them", async () => {
  const queues = new UserQueues(2);
  const done = [];
  const note = (what) => async () => {
    done.push(what);
  };
  let release = () => {};
  const slow = new Promise((resolve) => {
    release = resolve;
  });

  queues.add(1, () => slow.then(note("slow")));
  queues.add(1, note("next"));
  expect(queues.add(1, note("too many"))).toBe(false);
  queues.add(2, note("other"));
  await expect.poll(() => done).toEqual(["other"]);

  release();
  await queues.idle();
  expect(done).toEqual(["other", "slow", "next"]);
  expect(queues.add(1, note("later"))).toBe(true);
});
