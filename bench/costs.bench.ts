// What playing and running a round cost on the devnet, from practice wallets.
import { onTestFinished, test } from "vitest";
import { startTestBot } from "../test/support/bot.js";
import { sign, skipTo } from "../test/support/rounds.js";

const GAME = ["create 10 5", "move 5 -2", "gather", "move 0 0", "mine", "create 10 5", "quit"];
const inAda = (lovelace: bigint) => Number((Number(lovelace) / 1e6).toFixed(2));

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
    for (const { action, tx } of bot.game.records.history(account, 1, 200).items.toReversed()) {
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
      "fee of one": inAda(fee / BigInt(transactions)),
      deposits: inAda(deposit),
    }));
  };
  return { bot, costsOf };
}

test.for([
  ["our validators", undefined],
  ["TxPipe's validators", process.env.TXPIPE_BLUEPRINT ?? ""],
])("a game on %s", async ([title, blueprint], { skip }) => {
  if (blueprint === "") skip("TXPIPE_BLUEPRINT is not set");
  const { bot, costsOf } = await start({ ASTERIA_BLUEPRINT: blueprint });
  for (const line of GAME) {
    await sign(bot, bot.user("ada"), `/ship ${line}`);
    await bot.skip(2000);
  }
  console.log(`A game on ${title}`);
  console.table(costsOf("ada"));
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
