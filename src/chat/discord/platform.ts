import { Client, Events, GatewayIntentBits, Routes } from "discord.js";
import type { Logger } from "pino";
import { toAttachment } from "../download.js";
import type { Chat, Platform } from "../platform.js";
import { safeError } from "../safe-error.js";
import { slashCommands } from "./commands.js";
import { deliveryError, startError } from "./errors.js";
import { remoteFile } from "./files.js";
import { isModerator, moderatorCommandIds } from "./moderators.js";
import { type Desk, receive } from "./receive.js";
import { createSender, isPostLimit } from "./send.js";

export interface DiscordOptions {
  readonly token: string;
  /** Ends in `/api`. Discord's own by default. */
  readonly apiUrl?: string | undefined;
  readonly chat: Chat;
  readonly log: Logger;
}

/** The Discord front end. It connects to nothing until `start`, and cannot be started again after `stop`. */
export function createDiscord({ token, apiUrl, chat, log }: DiscordOptions): Platform {
  const client = new Client({
    intents: [GatewayIntentBits.Guilds],
    allowedMentions: { parse: [] },
    rest: { rejectOnRateLimit: isPostLimit, ...(apiUrl !== undefined && { api: apiUrl.replace(/\/+$/, "") }) },
  });
  const sender = createSender(client.rest, chat.commands);
  const answering = new Set<Promise<void>>();
  const warn = (what: string) => (error: unknown) => log.warn({ error: safeError(error, token) }, what);
  let commandIds: readonly string[] = [];
  const desk: Desk = {
    chat,
    sender,
    isModerator: (asked) =>
      isModerator(asked, client.rest, commandIds).catch((error) => {
        warn("Could not ask Discord who is a moderator")(error);
        return false;
      }),
    attachmentOf: (file) => toAttachment(remoteFile(file, apiUrl), warn("Could not download a file from Discord")),
  };

  client.on(Events.Error, warn("The Discord client failed"));
  client.on(Events.ShardError, warn("The connection to Discord failed"));
  client.on(Events.ShardDisconnect, ({ code }) =>
    log.error({ code }, "Discord closed the connection for good. Check DISCORD_TOKEN and restart."),
  );
  client.on(Events.InteractionCreate, (interaction) => {
    const answer = receive(interaction, desk)
      .catch(warn("Could not answer on Discord"))
      .finally(() => answering.delete(answer));
    answering.add(answer);
  });

  return {
    name: "discord",

    async start() {
      try {
        const ready = new Promise<Client<true>>((resolve) => client.once(Events.ClientReady, resolve));
        await client.login(token);
        const { application, user } = await ready;
        const body = slashCommands(chat.commands);
        commandIds = moderatorCommandIds(await client.rest.put(Routes.applicationCommands(application.id), { body }));
        log.info({ bot: user.username }, "Serving commands on Discord");
      } catch (error) {
        await client.destroy();
        throw startError(error, token);
      }
    },

    async stop() {
      client.removeAllListeners(Events.InteractionCreate);
      await Promise.all(answering);
      await client.destroy();
    },

    async post(to, message, key) {
      try {
        await sender.post(to, message, key);
      } catch (error) {
        throw deliveryError(error, token);
      }
    },
  };
}
