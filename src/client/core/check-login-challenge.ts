import { AsteriaError } from "./error.js";

const CHALLENGE = /^Log in to Asteria at ([\w.:[\]-]{1,48})\. Code [0-9a-f]{24}$/;
const THIS_MACHINE = /^(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/;

/**
 * The challenge in hex, if it is a login to this bot and nothing else. A dishonest bot could otherwise have any text
 * signed, or pass on another bot's challenge and log in there. A bot on this machine may go by any public name, and one
 * that has no public name calls itself by the loopback address.
 */
export function payloadOf(challenge: string, botUrls: readonly string[]): string {
  const [, named] = CHALLENGE.exec(challenge) ?? [];
  if (named === undefined) {
    const message = "The bot asked to have a text signed that is no login. Nothing was signed.";
    throw new AsteriaError("unsafe-challenge", message);
  }
  const hosts = botUrls.map((url) => new URL(url).host);
  if (!THIS_MACHINE.test(named) && !hosts.some((host) => named === host.slice(-48) || THIS_MACHINE.test(host))) {
    const message = `The bot at ${hosts[0]} asked for a login to ${named}. Nothing was signed.`;
    throw new AsteriaError("unsafe-challenge", message, { details: { host: named } });
  }
  return [...challenge].map((character) => character.charCodeAt(0).toString(16)).join("");
}
