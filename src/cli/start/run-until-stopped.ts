// The life of the bot's process, from its start to a signal.

import { once } from "node:events";
import type { Logger } from "pino";
import { mesh } from "../../chain/ledger/load-mesh.js";
import { networkName } from "../../words/format-amounts-and-names.js";
import { createLog, messageOf, scrubber } from "../settings/logger.js";
import type { Settings } from "../settings/settings.js";
import type { Bot } from "./start-bot.js";
import { keepMemoryLow } from "./v8-flags.js";

/** Inside the 10 seconds that Docker waits before it kills. */
const STOP_DEADLINE_MS = 8000;

function banner(settings: Settings, { game, playgroundUrl, publicUrl }: Bot): string {
  const platforms = [settings.DISCORD_TOKEN && "Discord", settings.TELEGRAM_TOKEN && "Telegram"].filter(Boolean);
  return [
    `\nasteria-bot is running on ${networkName(game.network.name)}.\n`,
    playgroundUrl && `  Playground:     ${playgroundUrl}`,
    `  Signing links:  ${publicUrl}${settings.PUBLIC_URL ? "" : " (this machine only, until PUBLIC_URL is set)"}`,
    `  Chat platforms: ${platforms.join(", ") || "none, until DISCORD_TOKEN or TELEGRAM_TOKEN is set"}`,
    playgroundUrl
      ? "\nOpen the playground and type /ship create. Ctrl+C stops the bot.\n"
      : "\nCtrl+C stops the bot.\n",
  ]
    .filter(Boolean)
    .join("\n");
}

/** Fires at SIGINT or SIGTERM, and from then on the process has a deadline. */
function stopSignal(log: Logger): AbortSignal {
  const stopping = new AbortController();
  const stop = (signal: NodeJS.Signals): void => {
    // Ctrl+C under npm arrives twice: from the terminal, and passed on by npm.
    if (stopping.signal.aborted) return;
    log.info({ signal }, "Stopping");
    setTimeout(() => {
      log.error("Stopped without waiting any longer. What was unfinished is taken up at the next start.");
      process.exit(1);
    }, STOP_DEADLINE_MS);
    stopping.abort();
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  return stopping.signal;
}

/** Ends the process once the bot has stopped. Throws if it cannot start. */
export async function runUntilStopped(settings: Settings, version: string): Promise<never> {
  const log = createLog(settings, (line) => process.stdout.write(line));
  // Node would print the whole error, with whatever request it carries.
  process.on("uncaughtException", (error) => {
    log.fatal({ err: error }, "The bot stopped on an unexpected error");
    process.exit(1);
  });
  const stopping = stopSignal(log);
  const stopped = once(stopping, "abort");
  log.info({ version, network: settings.network }, "Starting");

  keepMemoryLow();
  // Loaded late, so that --help and a wrong setting answer at once.
  const { startBot } = await import("./start-bot.js");
  // Now, so that the first player does not wait for it.
  mesh();
  const bot = await startBot(settings, log, Date.now, stopping).catch((error: unknown) => {
    if (!stopping.aborted) throw new Error(scrubber(settings)(messageOf(error)));
  });
  if (bot) {
    console.log(banner(settings, bot));
    bot.game.pictures.warmUp().catch((error: unknown) => log.warn({ err: error }, "Pictures cannot be drawn yet"));
    await stopped;
    await bot.stop();
  }
  log.info("Stopped");
  process.exit(0);
}
