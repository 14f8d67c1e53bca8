import { Command } from "commander";
import { wholeUpTo } from "../operator/number-flag.js";
import type { Settings } from "../settings/settings.js";
import type { SelftestFlags } from "./selftest.js";

const MOST_BLOCK_SECONDS = 600;

const MORE_HELP = `
It uses the bot's settings, and a practice chain if they name no network. It posts nothing, and the
bot may be running. With 20-second blocks it takes about 17 minutes. If it is interrupted, run it again.

Exit codes:
  0 passed, 1 failed, 3 the wallet has too little, 5 wrong key file, 7 not agreed to, 130 interrupted

Example:
  asteria-bot selftest --key selftest.skey`;

/** `asteria-bot selftest`. The rest of this folder is loaded only when it runs. */
export function selftestCommand(settings: () => Settings): Command {
  return new Command("selftest")
    .description("deploy, play and close a tiny round on the configured network, at the cost of its fees")
    .requiredOption("--key <file>", "the key file of the wallet that pays")
    .option("-y, --yes", "start without asking")
    .option(
      "--block-seconds <n>",
      "the network's average time between blocks, which sets the round's length (default: 20)",
      wholeUpTo(MOST_BLOCK_SECONDS),
    )
    .addHelpText("after", MORE_HELP)
    .action(async (flags: SelftestFlags) => {
      const { selftest } = await import("./selftest.js");
      const exitCode = await selftest(settings(), flags);
      // A connection that was given up on could keep the process alive.
      process.stdout.write("", () => process.exit(exitCode));
    });
}
