import type { TestBot } from "./bot.js";
import { openSecondGame } from "./second-game.js";

/** A second game that knows the host's practice round by its manifest alone, with one player who follows it. */
export async function startOutsideGame(host: TestBot) {
  const { game, store, proxy, member, posts } = await openSecondGame(host, 100);
  const round = game.rounds.put("shared", host.game.rounds.get("genesis").manifest);
  const { wallet, player, say, prepare } = member("far", "olga", false);
  await host.fund(wallet.address, 20_000_000n);
  await game.chainSync.sync();
  store.channels.follow(player().channel.id, round.id);

  return {
    game,
    proxy,
    wallet,
    say,
    board: () => game.rounds.board(round),
    prepare: (action) => prepare(round, action),
    posts: async () => (await posts()).map(({ text }) => text),
  };
}
