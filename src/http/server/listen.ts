import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";

/** Every answer names the bot that gave it, which is how `doctor` tells this one from whatever else is at an address. */
export const BOT_ID_HEADER = "asteria-bot-id";

export interface Timeouts {
  /** To send a request's headers, and to send all of it. */
  readonly headersMs: number;
  readonly requestMs: number;
  /** A connection on which nothing moves, as when an answer is never read, is cut after this. 0 is never. */
  readonly silenceMs: number;
}

export const TIMEOUTS: Timeouts = { headersMs: 10_000, requestMs: 30_000, silenceMs: 120_000 };

/** Leaves file handles for the database and for Blockfrost. */
const MOST_CONNECTIONS = 10_000;
const CLOSING_GRACE_MS = 2000;

export interface Listener {
  readonly server: Server;
  readonly port: number;
  /** Lets running requests finish. Closing twice is harmless. */
  close(): Promise<void>;
}

export class CannotListen extends Error {
  constructor(
    readonly problem: string,
    readonly advice: string,
  ) {
    super(`${problem} ${advice}`);
  }
}

export const answerStarting: RequestListener = (_request, response) => {
  response.writeHead(503, { "content-type": "application/json", "retry-after": "2" });
  response.end(JSON.stringify({ error: { code: "starting", message: "The bot is starting. Try again in a moment." } }));
};

/** Takes a port at once, so that a clash shows before any slow set-up, and answers 503 until an app serves on it. */
export async function listen(
  setting: string,
  port: number,
  host: string | undefined,
  { botId, timeouts = TIMEOUTS }: { readonly botId?: string; readonly timeouts?: Timeouts } = {},
): Promise<Listener> {
  const server = createServer({
    headersTimeout: timeouts.headersMs,
    requestTimeout: timeouts.requestMs,
    // Node looks for slow requests only every 30 seconds otherwise.
    connectionsCheckingInterval: Math.ceil(timeouts.headersMs / 5),
  });
  server.setTimeout(timeouts.silenceMs).maxConnections = MOST_CONNECTIONS;
  if (botId) server.on("request", (_request, response) => response.setHeader(BOT_ID_HEADER, botId));
  server.on("request", answerStarting);
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    const advice = /EADDRINUSE|EACCES/.test(cause)
      ? `Set ${setting} to a free port.`
      : `Set ${setting === "METRICS_PORT" ? "METRICS_ADDRESS" : "BIND_ADDRESS"} to an address of this machine.`;
    throw new CannotListen(`Cannot listen on port ${port} (${cause}).`, advice);
  }
  const address = server.address();
  return {
    server,
    port: typeof address === "object" && address ? address.port : port,
    async close() {
      if (!server.listening) return;
      const closed = once(server.close(), "close");
      const timer = setTimeout(() => server.closeAllConnections(), CLOSING_GRACE_MS);
      await closed;
      clearTimeout(timer);
    },
  };
}
