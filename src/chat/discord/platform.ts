import { type Interaction, REST, Routes } from "discord.js";
import { toAttachment } from "../adapter-helpers/download-attachment.js";
import { safeError } from "../adapter-helpers/error-without-secrets.js";
import type { AdapterOptions, Platform } from "../platform-interface.js";
import { waitAtShutdown } from "../wait-at-shutdown.js";
import { remoteFile } from "./attachments.js";
import { deliveryError, startError } from "./errors.js";
import { createGateway } from "./gateway.js";
import { isModerator, moderatorCommandIds } from "./moderator-check.js";
import { LIMITS } from "./posting-rates.js";
import { type Adapter, receive } from "./receive-interactions.js";
import { createSender, isPostLimit } from "./send.js";
import { slashCommands } from "./slash-command-definitions.js";

/** discord.js makes a queue for each answer, and would keep the idle ones for up to an hour. */
const QUEUE_SWEEP_MS = 60_000;

/** The Discord front end. It connects to nothing until `start`, and cannot be started again after `stop`. */
export function createDiscord({ token, apiUrl, chat, log }: AdapterOptions): Platform {
  const api = apiUrl === undefined ? {} : { api: apiUrl.replace(/\/+$/, "") };
  // Not the gateway client's own, which is replaced when the shards change.
  const rest = new REST({ ...api, rejectOnRateLimit: isPostLimit, handlerSweepInterval: QUEUE_SWEEP_MS });
  rest.setToken(token);
  const gateway = createGateway({ token, rest: api, log, onInteraction });
  const sender = createSender(rest, chat.commands);
  let isStopping = false;
  const answering = new Set<Promise<void>>();
  const warn = (what: string) => (error: unknown) => log.warn({ error: safeError(error, token) }, what);
  let commandIds: readonly string[] = [];
  const adapter: Adapter = {
    chat,
    sender,
    isModerator: (asked) =>
      isModerator(asked, rest, commandIds).catch((error) => {
        warn("Could not ask Discord who is a moderator")(error);
        return false;
      }),
    attachmentOf: (file) => toAttachment(remoteFile(file, apiUrl), warn("Could not download a file from Discord")),
  };

  function onInteraction(interaction: Interaction): void {
    if (isStopping) return;
    const answer = receive(interaction, adapter)
      .catch(warn("Could not answer on Discord"))
      .finally(() => answering.delete(answer));
    answering.add(answer);
  }

  async function close(): Promise<void> {
    rest.clearHashSweeper();
    rest.clearHandlerSweeper();
    await gateway.close();
  }

  return {
    name: "discord",
    limits: LIMITS,

    async start() {
      try {
        const { application, user, ws } = await gateway.open();
        const body = slashCommands(chat.commands);
        commandIds = moderatorCommandIds(await rest.put(Routes.applicationCommands(application.id), { body }));
        log.info({ bot: user.username, shards: ws.shards.size }, "Serving commands on Discord");
      } catch (error) {
        await close();
        throw startError(error, token);
      }
    },

    async stop() {
      isStopping = true;
      await waitAtShutdown(Promise.all(answering));
      await waitAtShutdown(close());
    },

    async post(to, message, key, context) {
      try {
        await sender.post(to, message, key);
      } catch (error) {
        const guildId = context?.communityId;
        throw deliveryError(error, token, guildId !== undefined && gateway.hasLeft(guildId));
      }
    },
  };
}
