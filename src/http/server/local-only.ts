import type { FastifyInstance } from "fastify";
import { sendError } from "./create-base-app.js";

const FORWARDING_HEADERS = ["forwarded", "x-forwarded-for", "x-forwarded-host", "cf-connecting-ip"];

/** On the local listener anyone can be anyone, so it refuses other sites' pages, rebound DNS names and tunnels. */
export function refuseOutsiders(app: FastifyInstance, port: number): void {
  const hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  app.addHook("onRequest", async ({ headers }, reply) => {
    const isOwnHost = hosts.includes(headers.host?.toLowerCase() ?? "");
    const isOwnOrigin = headers.origin === undefined || hosts.some((host) => headers.origin === `http://${host}`);
    if (isOwnHost && isOwnOrigin && !FORWARDING_HEADERS.some((name) => name in headers)) return;
    return sendError(reply, 403, "not-local", `The playground answers only on its own machine, at http://${hosts[0]}.`);
  });
}
