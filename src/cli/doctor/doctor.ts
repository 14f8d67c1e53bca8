// `asteria-bot doctor`: every check in one run. It changes nothing, and shows no secret.

import { WEBHOOK_PATH } from "../../http/server/webhook-route.js";
import { count, duration } from "../../words/format-amounts-and-names.js";
import { readEnvFile } from "../settings/env-file.js";
import { messageOf, scrubber } from "../settings/logger.js";
import { type Environment, PLAYER_SETTINGS, readSettings, SETTING_NAMES } from "../settings/settings.js";
import { readTxPipeBlueprint } from "../settings/txpipe-blueprint.js";
import { checkAutopilot } from "./autopilot-key.js";
import { checkBlockfrost } from "./blockfrost.js";
import { checkDiscord, checkTelegram } from "./chat-tokens.js";
import { checkFolder } from "./data-folder.js";
import { about, type CheckContext, type Finding, type FolderState } from "./finding.js";
import { checkPorts } from "./ports.js";

const TIMEOUT_MS = 8000;
/** A webhook that has been silent for this long may have been switched off. */
const SILENT_WEBHOOK_MS = 24 * 3_600_000;

export interface DoctorOptions {
  readonly envPath: string;
  /** What is set here wins over the file. */
  readonly env: Environment;
  readonly wallMs?: () => number;
  readonly timeoutMs?: number;
}

function checkEnvFile(path: string): { findings: Finding[]; env: Environment } {
  const { warning, wrong } = about(".env");
  const findings: Finding[] = [];
  try {
    const env = readEnvFile(path, (fault) => findings.push(wrong(fault, "Correct the line, or put # before it.")));
    // What does not look like a setting's name may be a pasted secret that ends in `=`.
    const unknownNames = Object.keys(env).filter(
      (name) => ![...SETTING_NAMES, ...PLAYER_SETTINGS].includes(name) && /^[A-Z]+(_[A-Z]+)+$/.test(name),
    );
    for (const name of unknownNames) {
      findings.push(warning(`${name} is not a setting, and is ignored.`, "Compare its spelling with .env.example."));
    }
    return { findings, env };
  } catch (error) {
    const text = `It cannot be read: ${messageOf(error)}.`;
    return { findings: [wrong(text, "Make it a file that this user can read.")], env: {} };
  }
}

function checkPlatforms({ settings }: CheckContext): Finding[] {
  if (settings.network === "devnet" || settings.DISCORD_TOKEN || settings.TELEGRAM_TOKEN) return [];
  const text = "Neither it nor TELEGRAM_TOKEN is set, so nobody can type a command.";
  return [about("DISCORD_TOKEN").warning(text, "Set one, as docs/discord.md or docs/telegram.md describes.")];
}

function checkWebhook({ settings, wallMs }: CheckContext, { lastWebhookMs }: FolderState): Finding[] {
  if (settings.network === "devnet") return [];
  const { ok, warning } = about("BLOCKFROST_WEBHOOK_TOKEN");
  const address = (settings.PUBLIC_URL ?? "PUBLIC_URL") + WEBHOOK_PATH;
  if (settings.BLOCKFROST_WEBHOOK_TOKEN === undefined) {
    if (settings.network === undefined) return [ok("Not set, so the bot only polls BLOCKFROST_URL.")];
    const fix = `For quicker posts, add a webhook for ${address} in Blockfrost's dashboard, and copy its auth token.`;
    return [warning("Not set, so every webhook is refused and the bot only polls.", fix)];
  }
  if (settings.BLOCKFROST_WEBHOOK_TOKEN === settings.BLOCKFROST_PROJECT_ID) {
    const fix = "Copy the auth token from the webhook's own page in Blockfrost's dashboard.";
    return [about("BLOCKFROST_WEBHOOK_TOKEN").wrong("It is the project id, which signs no webhook.", fix)];
  }
  const fix = `If ships have moved since, check in Blockfrost's dashboard that the webhook is enabled, goes to ${address}, and has this auth token.`;
  if (lastWebhookMs === undefined) return [warning("No genuine webhook has come since this folder was made.", fix)];
  const silenceMs = wallMs() - lastWebhookMs;
  const text = `The last genuine webhook came ${duration(silenceMs)} ago.`;
  return [silenceMs > SILENT_WEBHOOK_MS ? warning(text, fix) : ok(text)];
}

function checkBlueprint({ settings }: CheckContext): Finding[] {
  if (settings.ASTERIA_BLUEPRINT === undefined || settings.network !== "devnet") return [];
  const { ok, wrong } = about("ASTERIA_BLUEPRINT");
  try {
    readTxPipeBlueprint(settings.ASTERIA_BLUEPRINT);
    return [ok("It is a blueprint in TxPipe's edition.")];
  } catch (error) {
    return [wrong(messageOf(error), "Correct it, or unset it to play on the bot's own validators.")];
  }
}

async function checkChain(context: CheckContext, folderState: FolderState): Promise<Finding[]> {
  const { findings, served } = await checkBlockfrost(context, folderState);
  return [...findings, ...(await checkAutopilot(context, served))];
}

function report(findings: readonly Finding[]): string {
  const lines = findings.flatMap(({ verdict, subject, text, fix }) => [
    `${(verdict === "wrong" ? "WRONG" : verdict).padEnd(8)} ${subject}: ${text}`,
    ...(fix ? [`${"".padEnd(8)} Fix: ${fix}`] : []),
  ]);
  const total = (wanted: Finding["verdict"]) => findings.filter(({ verdict }) => verdict === wanted).length;
  const [wrong, warnings] = [total("wrong"), total("warning")];
  const ending = wrong > 0 ? `${count(wrong, "thing")} to fix.` : "Nothing is wrong.";
  return [...lines, "", warnings > 0 ? `${ending} ${count(warnings, "warning")}.` : ending].join("\n");
}

/** Gives what to print, and the exit code: 1 if anything is wrong. A warning alone leaves it 0. */
export async function doctor(options: DoctorOptions): Promise<{ text: string; exitCode: 0 | 1 }> {
  const { wallMs = Date.now, timeoutMs = TIMEOUT_MS } = options;
  const file = checkEnvFile(options.envPath);
  const { settings, faults } = readSettings({ ...file.env, ...options.env });
  const context: CheckContext = { settings, faults, wallMs, timeoutMs };
  // These two block, so they come before any server's time starts to run.
  const { findings: folder, folderState } = checkFolder(context);
  const blueprint = checkBlueprint(context);
  const asked = await Promise.all([
    checkChain(context, folderState),
    checkDiscord(context),
    checkTelegram(context),
    checkPorts(context, folderState),
  ]);
  const findings = [
    ...file.findings,
    ...[...faults].map(([name, must]) =>
      about(name).wrong(`It ${must}.`, `Correct it ${name in options.env ? "in the environment" : "in .env"}.`),
    ),
    ...folder,
    ...blueprint,
    ...asked.flat(),
    ...checkPlatforms(context),
    ...checkWebhook(context, folderState),
  ];
  const exitCode = findings.some(({ verdict }) => verdict === "wrong") ? 1 : 0;
  return { text: scrubber(settings)(report(findings)), exitCode };
}
