import { once } from "node:events";
import { createServer, type Server } from "node:http";

const REQUEST_TIMEOUT_MS = 30_000;
const CLOSING_GRACE_MS = 2000;

export interface Listener {
  readonly server: Server;
  readonly port: number;
  /** Lets running requests finish. Closing twice is harmless. */
  close(): Promise<void>;
}

/** Takes a port at once, so that a clash shows before any slow set-up, and answers 503 until an app serves on it. */
export async function listen(setting: string, port: number, host: string | undefined): Promise<Listener> {
  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS }, (_request, response) => {
    response.writeHead(503, { "content-type": "application/json", "retry-after": "2" });
    response.end(
      JSON.stringify({ error: { code: "starting", message: "The bot is starting. Try again in a moment." } }),
    );
  });
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw new Error(`Cannot listen on port ${port} (${cause}). Set ${setting} to a free port.`);
  }
  const address = server.address();
  return {
    server,
    port: typeof address === "object" && address ? address.port : port,
    async close() {
      if (!server.listening) return;
      const closed = once(server.close(), "close");
      const impatience = setTimeout(() => server.closeAllConnections(), CLOSING_GRACE_MS);
      await closed;
      clearTimeout(impatience);
    },
  };
}
