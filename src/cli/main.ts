#!/usr/bin/env node
import { Command } from "commander";
import { z } from "zod";
import { readPackageFile } from "../files/package-files.js";
import { escapeNegativeCells, isPlaying, playCommands } from "./play/command-parser-setup.js";
import { readEnvFile } from "./settings/env-file.js";
import { parseSettings } from "./settings/settings.js";

const ENV_FILE = ".env";

const about = z.object({ name: z.string(), version: z.string(), description: z.string() });
const { name, version, description } = about.parse(JSON.parse(readPackageFile("package.json")));
const env = () => ({ ...readEnvFile(ENV_FILE), ...process.env });
const settings = () => parseSettings(env());
const words = escapeNegativeCells(process.argv.slice(2));

const program = new Command(name)
  .description(`${description}. With no arguments it starts the bot. Settings come from the environment or .env.`)
  .version(version)
  .helpCommand(true)
  .action(async () => {
    const [{ runUntilStopped }, { messageOf }] = await Promise.all([
      import("./start/run-until-stopped.js"),
      import("./settings/logger.js"),
    ]);
    try {
      await runUntilStopped(settings(), version);
    } catch (error) {
      throw new Error(`asteria-bot could not start.\n${messageOf(error)}`);
    }
  });
program
  .command("doctor")
  .description("check the settings, the data folder and every service, and say how to fix what is wrong")
  .action(async () => {
    const { doctor } = await import("./doctor/doctor.js");
    const { text, exitCode } = await doctor({ envPath: ENV_FILE, env: process.env });
    // A connection that was given up on could keep the process alive.
    process.stdout.write(`${text}\n`, () => process.exit(exitCode));
  });

/** Loaded only when needed, because they import the database and the board generator, which slow every play command. */
async function operatorsCommands(): Promise<Command[]> {
  return [
    (await import("./selftest/command.js")).selftestCommand(settings),
    ...(await import("./operator/backup-restore-rebuild.js")).dataCommands(settings),
    (await import("./operator/board-file-commands.js")).boardCommands(),
    (await import("./operator/api-key-commands.js")).apiKeyCommands(settings),
    (await import("./operator/key-file-commands.js")).keyCommands(settings),
  ];
}
const own = isPlaying(words) ? [] : await operatorsCommands();
for (const command of [...own, ...(await playCommands(words, env))]) program.addCommand(command);

try {
  // Commander would take it for a surplus argument, since the program has an action of its own.
  const [first = "help"] = words;
  if (!first.startsWith("-") && first !== "help" && !program.commands.some((command) => command.name() === first))
    throw await (await import("./unknown-command.js")).unknownCommandError(program, first);
  await program.parseAsync(words, { from: "user" });
} catch (error) {
  console.error((await import("./settings/logger.js")).messageOf(error));
  process.exit(1);
}
