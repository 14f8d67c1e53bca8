// The next step after an error, in the command line's terms.

import type { AsteriaError } from "../../client/core/error.js";
import { duration } from "../../words/format-amounts-and-names.js";
import { PLAY_GROUPS } from "./command-list.js";
import type { Session } from "./command-session.js";

const PLAY_MONEY_LOVELACE = 1_000_000_000n;
const PATHS = PLAY_GROUPS.flatMap((group) => group.entries.map(({ name }) => `${group.name} ${name}`));
const CHAT_COMMAND = new RegExp(`(?<=^|\\s)/(${PATHS.join("|")})\\b`, "g");

/** The bot's refusals name chat commands, such as /ship create. This names the command line's instead. */
export function inCommandLineTerms(message: string): string {
  return message
    .replace(CHAT_COMMAND, "asteria-bot $1")
    .replace("/api/v1/rounds lists", "asteria-bot round list shows");
}

function devnetRequest({ LOCAL_PORT }: Session["settings"], route: string, body: object): string {
  return `curl -s http://127.0.0.1:${LOCAL_PORT}/devnet/${route} -H 'content-type: application/json' -d '${JSON.stringify(body)}'`;
}

function funding({ details }: AsteriaError, { known: { address, practice }, settings }: Session): string | undefined {
  if (!address) return undefined;
  if (!practice) return `Send ADA to ${address}`;
  const needed = /^\d+$/.test(String(details.neededLovelace)) ? BigInt(String(details.neededLovelace)) : 0n;
  const lovelace = String(needed + PLAY_MONEY_LOVELACE - (needed % PLAY_MONEY_LOVELACE));
  const fund = devnetRequest(settings, "fund", { address, lovelace });
  return `This is practice mode, so play money is free. On the bot's machine:\n  ${fund}`;
}

function waiting({ known: { practice }, settings }: Session): string {
  const skip = devnetRequest(settings, "advance", { seconds: 900 });
  return `Add --when-ready to wait for that.${practice ? ` In practice mode you can also skip ahead:\n  ${skip}` : ""}`;
}

function causeHint(error: AsteriaError, session: Session): string | undefined {
  const { code, status, details, retryAfterMs } = error;
  switch (code) {
    case "too-little-ada":
    case "no-collateral":
      return funding(error, session);
    case "not-ready":
    case "not-started":
      return waiting(session);
    case "unreachable":
      return "Start it with asteria-bot, or give its address with --url or ASTERIA_URL.";
    case "bad-api-key":
    case "revoked-api-key":
      return "The bot's operator makes one with: asteria-bot apikey create NAME";
    case "outcome-unknown":
      return `To look it up: asteria-bot tx wait ${details.hash}`;
    case "unsafe-challenge":
      return details.host ? `If that is the same bot, add --public-url https://${details.host}` : undefined;
    default:
      return status === 429 && retryAfterMs ? `Try again in ${duration(retryAfterMs)}.` : undefined;
  }
}

export function hintFor(error: AsteriaError, session: Session): string | undefined {
  const { opening } = session.known;
  const resume = `The round may be part deployed. Go on with asteria-bot round resume ${opening}, or get its deposits back with asteria-bot round close ${opening}`;
  return [causeHint(error, session), opening && resume].filter(Boolean).join("\n") || undefined;
}
