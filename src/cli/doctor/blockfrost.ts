// The project id, in two requests: which chain is behind it, and how fresh that is.

import { z } from "zod";
import { duration } from "../../words/units.js";
import { about, blocked, type CheckContext, type Finding } from "./finding.js";
import { ask, bodyOf, type HttpAnswer, isSendable } from "./http-get.js";

const MAGICS: ReadonlyMap<number, string> = new Map([
  [764_824_073, "mainnet"],
  [1, "preprod"],
  [2, "preview"],
]);
/** A block is never from the future, but a slow clock spoils only countdowns at first. */
const SLOW_CLOCK_MS = 60_000;
/** Beyond this, webhooks are refused as stale. No natural gap between blocks is as long. */
const FAR_MS = 10 * 60_000;
const SET_THE_CLOCK = "Set this machine's clock, best with NTP.";
const WAIT_FOR_QUOTA =
  "Wait until 00:00 UTC, or buy more. Keep BLOCKFROST_DAILY_REQUESTS within the plan, less what other programs use.";
const STOP_OTHERS = "Stop whatever else uses the project or this machine's address, and wait.";
const COPY_AGAIN = "Copy the project's id again from Blockfrost's dashboard.";

const genesisSchema = z.object({ network_magic: z.number() });
const tipSchema = z.object({ height: z.number(), time: z.number() });
const id = about("BLOCKFROST_PROJECT_ID");

export function askBlockfrost({ settings, timeoutMs }: CheckContext, path: string): Promise<HttpAnswer | string> {
  const base = settings.BLOCKFROST_URL ?? `https://cardano-${settings.network}.blockfrost.io/api/v0`;
  return ask(base + path, timeoutMs, { project_id: settings.BLOCKFROST_PROJECT_ID ?? "" });
}

function unusable({ settings }: CheckContext, answer: HttpAnswer | string): Finding {
  const isHosted = settings.BLOCKFROST_URL === undefined;
  const { wrong } = isHosted ? id : about("BLOCKFROST_URL");
  const fix = isHosted
    ? "Check this machine's connection."
    : "Give the API's whole base, as in https://example.org/api/v0, or unset it.";
  if (typeof answer === "string") return wrong(`Blockfrost cannot be reached: ${answer}.`, fix);
  const { status } = answer;
  if (status === 403) return id.wrong(`Blockfrost refuses it for ${settings.network} (403).`, COPY_AGAIN);
  if (status === 402) return id.wrong("The project's requests for today are spent (402).", WAIT_FOR_QUOTA);
  if (status === 418) return id.wrong("Blockfrost has banned this client for asking too much (418).", STOP_OTHERS);
  return status === 429 || status >= 500
    ? id.wrong(`Blockfrost answered ${status}, so the id is unchecked.`, "Try again in a few minutes.")
    : wrong(`The answer, with status ${status}, is not Blockfrost's.`, fix);
}

function judgeClock(ageMs: number): Finding[] {
  const { warning, wrong } = about("Clock");
  if (ageMs < -SLOW_CLOCK_MS) {
    const judge = ageMs < -FAR_MS ? wrong : warning;
    return [judge(`The latest block is ${duration(-ageMs)} ahead of this machine's clock.`, SET_THE_CLOCK)];
  }
  if (ageMs <= FAR_MS) return [];
  const fix = `${SET_THE_CLOCK} If it is right, the API has fallen behind the chain.`;
  return [wrong(`The latest block is ${duration(ageMs)} behind this machine's clock.`, fix)];
}

export async function checkBlockfrost(context: CheckContext): Promise<Finding[]> {
  const { BLOCKFROST_PROJECT_ID: projectId, network } = context.settings;
  const skipped = blocked(context, "BLOCKFROST_PROJECT_ID", ...(projectId ? ["BLOCKFROST_URL"] : []));
  if (skipped) return skipped;
  if (projectId === undefined) return [id.ok("Not set, so the bot is in practice mode.")];
  if (!isSendable(projectId)) return [id.wrong("It has a space or a strange character in it.", COPY_AGAIN)];

  // One after the other, because asking on after a refusal is what gets a client banned.
  const latest = await askBlockfrost(context, "/blocks/latest");
  const tip = bodyOf(tipSchema, latest);
  if (!tip) return [unusable(context, latest)];
  const genesis = await askBlockfrost(context, "/genesis");
  const magic = bodyOf(genesisSchema, genesis)?.network_magic;
  if (magic === undefined) return [unusable(context, genesis)];

  const served = MAGICS.get(magic) ?? `the network with magic ${magic}`;
  if (served !== network) {
    const fix = `Point BLOCKFROST_URL at an API for ${network}, or use a project id for the network that you mean.`;
    return [id.wrong(`It is for ${network}, but the API serves ${served}.`, fix)];
  }
  return [
    id.ok(`Blockfrost accepts it, and serves ${network} at block ${tip.height}.`),
    ...judgeClock(context.wallMs() - tip.time * 1000),
  ];
}
