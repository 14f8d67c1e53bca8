import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { describeInBrowser, eventually, expectAccessible, expectToFit, sees, tap } from "../support/browser.js";
import { signingSuite } from "./signing-suite.js";

const CREATE = "/ship create 10 5";
const TURN_MS = 20_000;

describeInBrowser("the signing page in a rush for the pot", (newPage) => {
  const suite = signingSuite(newPage);
  // With the bot's clock held still, a turn runs out only by `passTime`, however slow the machine is.
  beforeEach(() => void vi.setSystemTime(Date.now()));
  afterEach(() => void vi.useRealTimers());

  /** Two players, of whom the first has the wallet open and the second waits. */
  async function rush() {
    const [first, second] = await Promise.all([suite.arrive(CREATE), suite.arrive(CREATE)]);
    const answer = first.extension.hold("signTx");
    await tap(first.page, "Sign with Comet");
    await sees(first.page, "Approve it in Comet");
    await tap(second.page, "Sign with Comet");
    await sees(second.page, "You are next");
    return { first, second, answer };
  }

  test("each sees the other, and the second wallet is read only in its turn and signs once", async () => {
    const { first, second, answer } = await rush();
    await sees(second.page, /Your turn comes in (about \d+|a few) seconds/);
    await sees(first.page, /\d+ s left to sign. 1 other player is waiting/);
    expect(second.extension.calls).toEqual(["enable", "getNetworkId"]);
    await Promise.all([expectToFit(first.page, "queue-turn"), expectAccessible(second.page, "queue-next")]);

    answer();
    await sees(second.page, "Waiting for a block");
    await suite.confirm(first.page);
    await sees(second.page, "Confirmed.");
    expect([first.posts, second.posts]).toEqual([
      ["build", "submit"],
      ["build", "submit"],
    ]);
  });

  test.each([
    ["declines", ({ answer }) => answer({ code: 2 })],
    ["has a wallet that fails", ({ answer }) => answer({ code: -2 })],
    ["cancels", ({ first }) => tap(first.page, "Cancel")],
    ["closes the page", ({ first }) => first.page.close({ runBeforeUnload: true })],
  ])("one who %s hands the turn on without using it up", async (_what, giveUp) => {
    const players = await rush();
    const { first, second } = players;
    await giveUp(players);
    await suite.confirm(second.page);
    expect(first.posts).toEqual(["build"]);
  });

  test("a player who walks away is skipped, and on signing too late is told why and asked again", async () => {
    const { first, second, answer } = await rush();
    suite.bot.passTime(TURN_MS);
    await sees(second.page, "Waiting for a block");

    const answerAgain = first.extension.hold("signTx");
    answer();
    await sees(first.page.getByRole("alert"), "Yours was not sent and cost nothing");
    await expect.poll(() => first.extension.count("signTx")).toBe(2);
    await expectToFit(first.page, "queue-again");
    answerAgain();
    await suite.confirm(first.page);
    await sees(second.page, "Confirmed.");
    expect(first.extension.count("enable")).toBe(1);
  });

  test("a third moves up when the second leaves the queue", async () => {
    const third = await suite.arrive(CREATE);
    const { second, answer } = await rush();
    await tap(third.page, "Sign with Comet");
    await sees(third.page, "2 players are ahead of you");
    await tap(second.page, "Leave the queue");
    await sees(second.page.getByRole("alert"), "You left the queue");
    await sees(third.page, "You are next");
    await expectToFit(second.page, "queue-left");
    answer();
    await suite.confirm(third.page);
    expect(second.turnPosts.at(-1)).toBe("turn/leave");
    expect(second.posts).toEqual([]);
  });

  test("a player whose wallet is so slow that the turn runs out queues again, and sees no error", async () => {
    const [slow, quick] = await Promise.all([suite.arrive(CREATE), suite.arrive(CREATE)]);
    const [finishReading, approve] = [slow.extension.hold("getUtxos"), quick.extension.hold("signTx")];
    await tap(slow.page, "Sign with Comet");
    await expect.poll(() => slow.extension.count("getUtxos")).toBe(1);
    suite.bot.passTime(TURN_MS);
    await tap(quick.page, "Sign with Comet");
    await sees(quick.page, "Approve it in Comet");
    finishReading();
    await sees(slow.page, "You are next");
    expect(await slow.page.getByRole("alert").innerText()).toBe("");
    approve();
    await suite.confirm(slow.page);
    expect(slow.posts).toEqual(["build", "build", "submit"]);
  });

  test("a player whose transaction failed with the one before it is told why, and signs again in one tap", async () => {
    const { first, second, answer } = await rush();
    const height = async () => (await suite.bot.blockfrost("/blocks/latest")).body.height;
    const before = await height();
    answer();
    await suite.confirm(second.page);
    await first.page.close();
    await suite.bot.rollback((await height()) - before, true);
    await suite.bot.skip(3600);

    const why = "The transaction that you signed did not go through";
    await sees(second.page.getByRole("alert"), why);
    await second.page.reload();
    await sees(second.page.getByRole("alert"), why);
    expect(await second.page.getByRole("button").first().innerText()).toBe("Sign again with Comet");
    await expectToFit(second.page, "queue-reopened");
    await tap(second.page, "Sign again with Comet");
    await suite.confirm(second.page);
  });

  test("a place outlasts a few lost answers", async () => {
    const { second, answer } = await rush();
    let lost = 0;
    await second.page.route("**/turn", (route) => route.abort().then(() => lost++), { times: 4 });
    await eventually(second.page, () => lost).toBe(4);
    answer();
    await suite.confirm(second.page);
  });
});
