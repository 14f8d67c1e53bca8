import { expect } from "vitest";
import { call, type TestBot } from "./bot.js";
import { openSecondGame } from "./second-game.js";

export const manifestAt = async (bot: TestBot, id = "genesis") =>
  (await call(`${bot.url}/api/v1/rounds/${id}/manifest`)).body;

/** The same scripts, passed off as somebody else's. */
export const relabelled = (manifest, changes = {}) => ({
  ...manifest,
  edition: "txpipe",
  origin: undefined,
  ...changes,
});

/** A second game whose moderators import the host's rounds. */
export async function startImportingBot(host: TestBot) {
  let aheadMs = 0;
  // It polls so seldom that it reads the chain only when a test says so.
  const { game, proxy, member, posts } = await openSecondGame(host, 600_000, () => Date.now() + aheadMs);
  await game.start();

  /** The moderator of the community with this name. */
  function community(name: string, userId = name) {
    const { wallet, player, say, prepare } = member(name, userId, true);
    const round = () => game.players.followedBy(player().channel)[0];
    return {
      say,
      round,
      import: (manifest: unknown, options = "") =>
        say(`/round import ${options}`, Buffer.from(JSON.stringify(manifest))),
      /** Signs and lands an action in the channel's round, and skips past its flight. */
      async play(action) {
        await host.fund(wallet.address, 20_000_000n);
        const { tx, state, submit } = await prepare(round(), action);
        await submit();
        await host.skip(0);
        await host.skip(1000);
        await caughtUp();
        expect(state()).toMatch(/confirmed|settled/);
        return tx;
      },
    };
  }

  async function caughtUp() {
    await expect
      .poll(async () => {
        await game.chainSync.sync();
        return game.rounds.opened().length === game.rounds.all().length;
      })
      .toBe(true);
  }

  return {
    game,
    proxy,
    community,
    caughtUp,
    passTime(ms: number) {
      aheadMs += ms;
    },
    posts,
  };
}
