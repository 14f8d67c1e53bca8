#!/usr/bin/env node
import { Command } from "commander";
import { z } from "zod";
import { networkName } from "../words/units.js";
import { boardCommands } from "./board-commands.js";
import type { Bot } from "./bot.js";
import { readEnvFile } from "./env-file.js";
import { createLog, scrubber } from "./log.js";
import { readPackageFile } from "./package-files.js";
import { parseSettings, type Settings } from "./settings.js";

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function banner(settings: Settings, { playgroundUrl, publicUrl }: Bot): string {
  const platforms = [settings.DISCORD_TOKEN && "Discord", settings.TELEGRAM_TOKEN && "Telegram"].filter(Boolean);
  return [
    `\nasteria-bot is running on ${networkName(settings.network)}.\n`,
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

async function run(): Promise<void> {
  const settings = parseSettings({ ...readEnvFile(".env"), ...process.env });
  const log = createLog(settings, (line) => process.stdout.write(line));
  // Node would print the whole error, with whatever request it carries.
  process.on("uncaughtException", (error) => {
    log.fatal({ err: error }, "The bot stopped on an unexpected error");
    process.exit(1);
  });

  // Loaded late, so that --help and a wrong setting answer at once.
  const { startBot } = await import("./bot.js");
  const bot = await startBot(settings, log).catch((error: unknown) => {
    throw new Error(scrubber(settings)(messageOf(error)));
  });
  // The listeners stay, because Ctrl+C under npm arrives twice: from the terminal, and passed on by npm.
  const interrupted = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  console.log(banner(settings, bot));
  await interrupted;
  await bot.stop();
  process.exit(0);
}

const about = z.object({ name: z.string(), version: z.string(), description: z.string() });
const { name, version, description } = about.parse(JSON.parse(readPackageFile("package.json")));

try {
  await new Command(name)
    .description(`${description}. With no arguments it starts the bot. Settings come from the environment or .env.`)
    .version(version)
    .helpCommand(true)
    .addCommand(boardCommands())
    .action(() =>
      run().catch((error: unknown) => {
        throw new Error(`asteria-bot could not start.\n${messageOf(error)}`);
      }),
    )
    .parseAsync();
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}
