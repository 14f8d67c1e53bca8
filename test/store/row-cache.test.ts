// What the store keeps in memory must always be what it would read from the database.
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { openStore } from "../../src/store/open-all-tables.js";

function open() {
  const store = openStore(":memory:", "devnet");
  onTestFinished(store.close);
  return store;
}

function undone(store, work) {
  const fail = () => {
    work();
    throw new Error("Undone");
  };
  expect(() => store.atomically(fail)).toThrow("Undone");
}

const DRAFT = { action: { type: "quit", ship: "SHIP0" } };

test("the pending intents are the database's after any writes, whether those are kept or undone", () => {
  const { intents, ...store } = open();
  const ids = [0, 1, 2].map(() => intents.add(DRAFT, 0).id);
  let nowMs = 0;
  const check = () => expect(intents.pending()).toEqual(intents.inState("pending"));
  const step = fc.record({
    id: fc.constantFrom(...ids),
    state: fc.constantFrom("pending", "confirmed"),
    isUndone: fc.boolean(),
    isRead: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      for (const { id, state, isUndone, isRead } of steps) {
        const write = () => {
          intents.save({ ...intents.get(id), state, txHash: `tx${++nowMs}` }, nowMs);
          if (isRead) check();
        };
        if (isUndone) store.atomically(() => undone(store, write));
        else write();
      }
      check();
    }),
    { seed: 1 },
  );
});

test("the list of pending intents is the very same until one of them is written, by whichever table's code", () => {
  const { intents, channels } = open();
  const [group, heir] = ["group", "heir"].map((name) => channels.seen("telegram", name, name));
  intents.save({ ...intents.add({ ...DRAFT, channelId: group.id }, 0), state: "pending" }, 1);
  const before = intents.pending();
  intents.add(DRAFT, 0);
  expect(intents.pending()).toBe(before);
  channels.transferTo(group.id, heir.id);
  expect(intents.pending().map(({ channelId }) => channelId)).toEqual([heir.id]);
});

test("pilots' names follow a new name, a new pilot and an undone write", () => {
  const store = open();
  const { accounts, pilots, rounds } = store;
  const names = () => Object.fromEntries(pilots.names("it"));
  rounds.put("it", "{}");
  pilots.set("it", "SHIP0", { accountId: accounts.seen("discord", "1", "Ann").id });
  expect(pilots.names("it")).toBe(pilots.names("it"));
  accounts.seen("discord", "1", "Anna");
  expect(names()).toEqual({ SHIP0: "Anna" });
  const bob = accounts.seen("discord", "2", "Bob");
  undone(store, () => {
    expect(names()).toEqual({ SHIP0: "Anna" });
    pilots.set("it", "SHIP0", { accountId: bob.id });
    expect(names()).toEqual({ SHIP0: "Bob" });
  });
  expect(names()).toEqual({ SHIP0: "Anna" });
});

test("a button lasts from the last time that it was shown, though not every showing is written", () => {
  const { buttons } = open();
  const button = { ownerId: undefined, press: { type: "command", line: "board" } };
  const HOUR_MS = 3_600_000;
  for (const shownMs of [0, HOUR_MS / 2, 5 * HOUR_MS]) {
    buttons.put("it", button, shownMs);
    buttons.prune(shownMs);
    expect(buttons.get("it")).toEqual(button);
  }
  buttons.prune(7 * HOUR_MS);
  expect(buttons.get("it")).toBeUndefined();
});
