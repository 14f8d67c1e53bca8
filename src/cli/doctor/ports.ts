// The ports, and whether the public address leads to the first of them.

import { randomUUID } from "node:crypto";
import { isIPv6 } from "node:net";
import { isPrivate } from "../../http/server/ip-addresses.js";
import { BOT_ID_HEADER, CannotListen, type Listener, listen } from "../../http/server/listen.js";
import { about, blocked, type CheckContext, type Finding, type FolderState } from "./finding.js";
import { ask } from "./http-get.js";

interface Port {
  readonly setting: "PORT" | "LOCAL_PORT" | "METRICS_PORT";
  readonly port: number;
  readonly host: string | undefined;
}

const SET_UP = "Put an HTTPS proxy or tunnel in front of PORT, and set PUBLIC_URL to its address.";

/** Whether no phone on the internet could reach a URL's host. */
export function isLocalHost(hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$|\.$/g, "");
  if (isPrivate(host)) return true;
  return !isIPv6(host) && (!host.includes(".") || /\.(localhost|local|internal|lan|home\.arpa)$/.test(host));
}

function portsOf({ settings, faults }: CheckContext): Port[] {
  const { PORT, BIND_ADDRESS, LOCAL_PORT, METRICS_PORT, METRICS_ADDRESS, network } = settings;
  const ports: Port[] = [{ setting: "PORT", port: PORT, host: BIND_ADDRESS }];
  if (network === "devnet" && !faults.has("BLOCKFROST_PROJECT_ID")) {
    ports.push({ setting: "LOCAL_PORT", port: LOCAL_PORT, host: "127.0.0.1" });
  }
  if (METRICS_PORT !== undefined) ports.push({ setting: "METRICS_PORT", port: METRICS_PORT, host: METRICS_ADDRESS });
  return ports.filter(({ setting }) => !faults.has(setting));
}

async function isBotsOwn({ port, host }: Port, { isRunning, botId }: FolderState, timeoutMs: number): Promise<boolean> {
  if (!isRunning) return false;
  const own = host === undefined || host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  const answer = await ask(`http://${isIPv6(own) ? `[${own}]` : own}:${port}/healthz`, timeoutMs);
  const id = typeof answer === "string" ? null : answer.headers.get(BOT_ID_HEADER);
  // If the database cannot be read, the bot's id is unknown, so any id is accepted.
  return id !== null && id === (botId ?? id);
}

/** Gives the listener too if the port was free. It answers as the bot with that id would while starting. */
async function take(
  wanted: Port,
  botId: string,
  folderState: FolderState,
  context: CheckContext,
): Promise<[Finding, Listener?]> {
  const { setting, port, host } = wanted;
  const { ok, warning, wrong } = about(setting);
  try {
    const listener = await listen(setting, port, host, { botId });
    if (port === 0) return [ok("It is 0, so the bot picks a free port."), listener];
    const unused = warning(`The running bot does not listen on port ${port}.`, "Restart it, to use these settings.");
    return [folderState.isRunning ? unused : ok(`Port ${port} is free.`), listener];
  } catch (error) {
    if (!(error instanceof CannotListen)) throw error;
    if (await isBotsOwn(wanted, folderState, context.timeoutMs)) return [ok(`The bot is listening on port ${port}.`)];
    return [wrong(error.problem, error.advice)];
  }
}

/** `ids` are the bot ids to accept. If there are none, no listener of ours is running for the address to reach. */
async function checkPublicUrl(context: CheckContext, ids: readonly string[]): Promise<Finding[]> {
  const { PUBLIC_URL, PORT, DISCORD_TOKEN, TELEGRAM_TOKEN, network } = context.settings;
  const skipped = blocked(context, "PUBLIC_URL");
  if (skipped) return skipped;
  const { ok, warning, wrong } = about("PUBLIC_URL");
  const isReal = network !== "devnet" || context.faults.has("BLOCKFROST_PROJECT_ID");
  if (PUBLIC_URL === undefined) {
    const text = "Not set, so signing links open only on this machine.";
    if (isReal) return [wrong(text, SET_UP)];
    const practice = `${text} The practice button needs none.`;
    return [DISCORD_TOKEN || TELEGRAM_TOKEN ? warning(practice, SET_UP) : ok(practice)];
  }

  const { hostname, protocol, origin } = new URL(PUBLIC_URL);
  const isLocal = isLocalHost(hostname);
  const isOpen = !isLocal && protocol !== "https:";
  const unsafe = `${origin} is not https, so anyone on the way could change what players are asked to sign.`;
  if (isReal && isLocal) return [wrong(`${origin} is a local address, which players cannot reach.`, SET_UP)];
  if (isReal && isOpen) return [wrong(unsafe, SET_UP)];
  if (ids.length === 0) return [about("PUBLIC_URL").skipped("Not tried until PORT is right.")];

  const answer = await ask(`${PUBLIC_URL}/healthz`, context.timeoutMs);
  const forward = `have the proxy or tunnel pass every path on to port ${PORT} of this machine.`;
  if (typeof answer === "string") {
    return [wrong(`${origin} does not answer from here: ${answer}.`, `Check the address, and ${forward}`)];
  }
  const id = answer.headers.get(BOT_ID_HEADER);
  if (id !== null && ids.includes(id)) {
    return [isOpen ? warning(unsafe, SET_UP) : ok(`${origin} leads to this bot's port.`)];
  }
  if (answer.status >= 300 && answer.status < 400) {
    const fix = "Set PUBLIC_URL to where it leads, or take away the login in front of the bot.";
    return [wrong(`${origin} answers with a redirect (${answer.status}).`, fix)];
  }
  const who = id === null ? `something other than this bot, with status ${answer.status}` : "another asteria-bot";
  return [wrong(`${origin} is answered by ${who}.`, `Check the address, and ${forward}`)];
}

/** If the bot is stopped, a temporary listener takes its port, so that the reverse proxy can still be tested. */
export async function checkPorts(context: CheckContext, folderState: FolderState): Promise<Finding[]> {
  const standInId = randomUUID();
  const ids = folderState.isRunning && folderState.botId ? [folderState.botId] : [];
  const findings: Finding[] = [];
  const listeners: Listener[] = [];
  const ports = portsOf(context);
  try {
    for (const wanted of ports) {
      const { setting, port } = wanted;
      const first = ports.find((other) => other.port === port);
      if (port !== 0 && first && first !== wanted) {
        findings.push(about(setting).wrong(`${first.setting} is ${port} too.`, "Give each its own port."));
        continue;
      }
      const [finding, listener] = await take(wanted, standInId, folderState, context);
      findings.push(finding);
      if (listener) listeners.push(listener);
      if (listener && setting === "PORT") ids.push(standInId);
    }
    return [...findings, ...(await checkPublicUrl(context, ids))];
  } finally {
    await Promise.all(listeners.map((listener) => listener.close()));
  }
}
