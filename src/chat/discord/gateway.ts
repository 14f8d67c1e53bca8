import { setTimeout as sleep } from "node:timers/promises";
import { Client, Events, GatewayCloseCodes, GatewayIntentBits, type Interaction, type RESTOptions } from "discord.js";
import type { Logger } from "pino";
import { safeError } from "../adapter-helpers/error-without-secrets.js";

/** Each try uses up some of the 1000 connections that a token may make in a day. */
const RESHARD_PAUSE_MS = 5 * 60_000;

interface Options {
  readonly token: string;
  readonly rest: Partial<RESTOptions>;
  readonly log: Logger;
  onInteraction(interaction: Interaction): void;
}

/** The connections that commands arrive on: as many shards as Discord asks for, all in this process. */
export interface Gateway {
  /** Resolves once every shard is ready. */
  open(): Promise<Client<true>>;
  /** Whether the bot is known to be out of a server. One that is down for the moment still counts as joined. */
  hasLeft(guildId: string): boolean;
  close(): Promise<void>;
}

export function createGateway({ token, rest, log, onInteraction }: Options): Gateway {
  const closing = new AbortController();
  const warn = (what: string) => (error: unknown) => log.warn({ error: safeError(error, token) }, what);
  let latest: Client | undefined;
  /** The latest client, from when it is ready until it is given up. */
  let serving: Client | undefined;

  async function open(): Promise<Client<true>> {
    const client = new Client({ intents: [GatewayIntentBits.Guilds], shards: "auto", rest });
    latest = client;
    client.on(Events.Error, warn("The Discord client failed"));
    client.on(Events.ShardError, warn("The connection to Discord failed"));
    client.on(Events.InteractionCreate, onInteraction);
    client.on(Events.ShardDisconnect, ({ code }) => {
      if (code !== GatewayCloseCodes.ShardingRequired) {
        log.error({ code }, "Discord closed the connection for good. Check DISCORD_TOKEN and restart.");
      } else if (serving === client) void reshard(client);
    });
    try {
      const ready = new Promise<Client<true>>((resolve) => client.once(Events.ClientReady, resolve));
      await client.login(token);
      const opened = await ready;
      serving = client;
      return opened;
    } catch (error) {
      await client.destroy();
      throw error;
    }
  }

  /** A client keeps the number of shards that it started with, so a bot that has outgrown them needs a new one. */
  async function reshard(outgrown: Client): Promise<void> {
    serving = undefined;
    await outgrown.destroy().catch(warn("Could not close the connection to Discord"));
    while (!closing.signal.aborted) {
      try {
        const { ws } = await open();
        log.info({ shards: ws.shards.size }, "Connected to Discord again, with the shards that it asked for");
        return;
      } catch (error) {
        warn("Could not connect to Discord with more shards")(error);
        await sleep(RESHARD_PAUSE_MS, undefined, { signal: closing.signal }).catch(() => undefined);
      }
    }
  }

  return {
    open,
    hasLeft: (guildId) => serving !== undefined && !serving.guilds.cache.has(guildId),
    async close() {
      closing.abort();
      await latest?.destroy();
    },
  };
}
