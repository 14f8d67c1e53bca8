// The Blockfrost API, in two requests: which chain is behind it, and how fresh that is.

import { z } from "zod";
import { genesisSchema, networkServed } from "../../chain/ledger/network-from-genesis.js";
import { isPrivateNetwork, type NetworkName } from "../../schemas/network-name.js";
import { duration, networkName } from "../../words/format-amounts-and-names.js";
import { messageOf } from "../settings/logger.js";
import { about, blocked, type CheckContext, type Finding, type FolderState } from "./finding.js";
import { ask, bodyOf, type HttpAnswer, isSendable } from "./http-get.js";

/** A block is never from the future, but a slow clock spoils only countdowns at first. */
const SLOW_CLOCK_MS = 60_000;
/** Beyond this, webhooks are refused as stale. No natural gap between blocks is as long. */
const FAR_MS = 10 * 60_000;
const SET_THE_CLOCK = "Set this machine's clock, best with NTP.";
const WAIT_FOR_QUOTA =
  "Wait until 00:00 UTC, or buy more. Keep BLOCKFROST_DAILY_REQUESTS within the plan, less what other programs use.";
const STOP_OTHERS = "Stop whatever else uses the project or this machine's address, and wait.";
const COPY_AGAIN = "Copy the project's id again from Blockfrost's dashboard.";

const tipSchema = z.object({ height: z.number(), slot: z.number(), time: z.number() });
const id = about("BLOCKFROST_PROJECT_ID");
const url = about("BLOCKFROST_URL");

export function askBlockfrost({ settings, timeoutMs }: CheckContext, path: string): Promise<HttpAnswer | string> {
  const { BLOCKFROST_PROJECT_ID: projectId } = settings;
  const base = settings.BLOCKFROST_URL ?? `https://cardano-${settings.network}.blockfrost.io/api/v0`;
  return ask(base + path, timeoutMs, projectId ? { project_id: projectId } : {});
}

function unusable({ settings }: CheckContext, answer: HttpAnswer | string): Finding {
  const isHosted = settings.BLOCKFROST_URL === undefined;
  const { wrong } = isHosted ? id : url;
  const fix = isHosted
    ? "Check this machine's connection."
    : "Give the API's whole base, as in https://example.org/api/v0, or unset it.";
  if (typeof answer === "string") return wrong(`Blockfrost cannot be reached: ${answer}.`, fix);
  const { status } = answer;
  if (status === 403 && !settings.BLOCKFROST_PROJECT_ID)
    return id.wrong("Not set, and the API asks for one (403).", "Set it.");
  if (status === 403) return id.wrong(`Blockfrost refuses it for ${settings.network ?? "this API"} (403).`, COPY_AGAIN);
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

function judgeNetwork({ settings }: CheckContext, folder: FolderState, served: NetworkName, height: number): Finding {
  const { network } = settings;
  const name = isPrivateNetwork(served) ? networkName(served) : served;
  if (network === served) return id.ok(`Blockfrost accepts it, and serves ${network} at block ${height}.`);
  if (network) {
    const fix = `Point BLOCKFROST_URL at an API for ${network}, or use a project id for the network that you mean.`;
    return id.wrong(`It is for ${network}, but the API serves ${name}.`, fix);
  }
  if ((folder.network ?? served) === served) return url.ok(`It serves ${name} at block ${height}.`);
  const text = `It serves ${served}, but the data folder holds games on ${folder.network}.`;
  return url.wrong(text, "Give each network its own DATA_DIR, or correct BLOCKFROST_URL.");
}

/** `served` is the API's network, if it is the right one. */
export async function checkBlockfrost(
  context: CheckContext,
  folder: FolderState,
): Promise<{ findings: Finding[]; served?: NetworkName }> {
  const { BLOCKFROST_PROJECT_ID: projectId, network } = context.settings;
  const skipped = blocked(context, "BLOCKFROST_PROJECT_ID", "BLOCKFROST_URL");
  if (skipped) return { findings: skipped };
  if (network === "devnet") return { findings: [id.ok("Not set, so the bot is in practice mode.")] };
  if (projectId !== undefined && !isSendable(projectId))
    return { findings: [id.wrong("It has a space or a strange character in it.", COPY_AGAIN)] };

  // One after the other, because asking on after a refusal is what gets a client banned.
  const latest = await askBlockfrost(context, "/blocks/latest");
  const tip = bodyOf(tipSchema, latest);
  if (!tip) return { findings: [unusable(context, latest)] };
  const answer = await askBlockfrost(context, "/genesis");
  const genesis = bodyOf(genesisSchema, answer);
  if (!genesis) return { findings: [unusable(context, answer)] };

  try {
    const served = networkServed(genesis, tip);
    const finding = judgeNetwork(context, folder, served, tip.height);
    if (finding.verdict !== "ok") return { findings: [finding] };
    return { findings: [finding, ...judgeClock(context.wallMs() - tip.time * 1000)], served };
  } catch (error) {
    return { findings: [url.wrong(messageOf(error), "Use another network.")] };
  }
}
