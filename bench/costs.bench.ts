// What playing and running a round cost on the devnet, from practice wallets.
import { onTestFinished, test } from "vitest";
import { startTestBot } from "../test/support/bot.js";
import { sign, skipTo } from "../test/support/rounds.js";

const GAME = ["create 10 5", "move 5 -2", "gather", "move 0 0", "mine", "create 10 5", "quit"];
/** The most that each fee may be, as a share of the same action's on TxPipe's validators. */
const TARGETS = { create: 1, move: 0.85, gather: 1, mine: 1 };
const TXPIPE_BLUEPRINT = process.env.TXPIPE_BLUEPRINT || process.env.ASTERIA_BLUEPRINT;

const inAda = (lovelace: bigint, digits = 2) => Number((Number(lovelace) / 1e6).toFixed(digits));

async function start(env = {}) {
  const bot = await startTestBot({ env: { DEVNET_BLOCK_MS: "600000", ...env } });
  onTestFinished(bot.stop);
  const costsOf = (name: string) => {
    const { account } = bot.game.players.meet({
      platform: "playground",
      userId: name,
      displayName: name,
      channelId: "x",
    });
    const rows = {};
    for (const { action, tx } of bot.game.leaderboards.history(account, 1, 200).items.toReversed()) {
      const row = rows[action.type] ?? { transactions: 0, fee: 0n, deposit: 0n };
      rows[action.type] = {
        transactions: row.transactions + 1,
        fee: row.fee + tx.cost.feeLovelace,
        deposit: row.deposit + tx.cost.depositLovelace,
      };
    }
    return Object.entries(rows).map(([action, { transactions, fee, deposit }]) => ({
      action,
      transactions,
      "fees, ADA": inAda(fee),
      "fee of one": inAda(fee / BigInt(transactions), 6),
      deposits: inAda(deposit),
    }));
  };
  return { bot, costsOf };
}

async function playGame(title: string, blueprint?: string) {
  const { bot, costsOf } = await start({ ASTERIA_BLUEPRINT: blueprint });
  for (const line of GAME) {
    await sign(bot, bot.user("ada"), `/ship ${line}`);
    await bot.skip(2000);
  }
  const costs = costsOf("ada");
  console.log(`A game on ${title}`);
  console.table(costs);
  return (type: string) => costs.find(({ action }) => action === type)["fee of one"];
}

test("a game, beside the same on TxPipe's validators", async ({ skip }) => {
  const ours = await playGame("our validators");
  if (!TXPIPE_BLUEPRINT) {
    console.log(
      "Fees were NOT compared with their targets: set TXPIPE_BLUEPRINT or ASTERIA_BLUEPRINT to TxPipe's plutus.json.",
    );
    skip("there is no baseline");
  }
  const theirs = await playGame("TxPipe's validators", TXPIPE_BLUEPRINT);
  console.log("Each action's mean fee");
  console.table(
    Object.entries(TARGETS).map(([action, target]) => ({
      action,
      "ours, ADA": ours(action),
      "TxPipe's, ADA": theirs(action),
      ratio: Number((ours(action) / theirs(action)).toFixed(3)),
      target,
      result: ours(action) / theirs(action) <= target ? "met" : "missed",
    })),
  );
});

test.for([
  ["open", 24],
  ["tournament", 24],
  ["open", 200],
])("running a round: %s, %i pellets", async ([entry, pellets]) => {
  const { bot, costsOf } = await start();
  const mo = bot.moderator("mo");
  await sign(bot, mo, `/round create name:it pot:100 pellets:${pellets} starts:1h entry:${entry}`);
  if (entry === "tournament") {
    for (const line of ["register", "unregister"]) await sign(bot, bot.user("ada"), `/tournament ${line}`);
    for (let pilot = 0; pilot < 8; pilot++) await sign(bot, bot.user(`p${pilot}`), "/tournament register");
    await sign(bot, mo, "/round admit");
  }
  await skipTo(bot, "it", "endMs");
  await sign(bot, mo, "/round close");
  console.log(`Entry ${entry}, ${pellets} pellets${entry === "tournament" ? ", 8 admitted" : ""}`);
  console.table([...costsOf("mo"), ...costsOf("ada")]);
});

test("a first flight", async () => {
  const { bot, costsOf } = await start();
  await sign(bot, bot.user("ada"), "/adventure start");
  console.log("An adventure's start, and then all five of its transactions");
  console.table(costsOf("ada"));
  for (const step of ["right", "right", "right", "chest"]) await sign(bot, bot.user("ada"), `/adventure ${step}`);
  console.table(costsOf("ada"));
});
