// The chat platforms' tokens. Every call only reads: none logs in, or takes a running bot's updates.

import { z } from "zod";
import { about, blocked, type CheckContext, type Finding } from "./finding.js";
import { ask, bodyOf, type HttpAnswer, isSendable } from "./http-get.js";

/** Discord allows 1,000 logins a day. A healthy bot uses only a few. */
const FEW_LOGINS = 200;

const gatewaySchema = z.object({ session_start_limit: z.object({ remaining: z.number(), total: z.number() }) });
const meSchema = z.object({ result: z.object({ username: z.string().regex(/^\w{1,64}$/) }) });
const webhookSchema = z.object({ result: z.object({ url: z.string() }) });
const refusalSchema = z.object({ error_code: z.union([z.literal(401), z.literal(404)]) });

/** The finding for an answer that does not show whether the token is valid. `ending` adds advice on the URL setting. */
function unusable(platform: string, url: string | undefined, answer: HttpAnswer | string, ending = ""): Finding {
  const { wrong } = about(`${platform.toUpperCase()}_${url === undefined ? "TOKEN" : "API_URL"}`);
  const fix = url === undefined ? "Check this machine's connection." : `Correct it${ending}, or unset it.`;
  if (typeof answer === "string") return wrong(`${platform} cannot be reached: ${answer}.`, fix);
  return answer.status === 429 || answer.status >= 500
    ? wrong(`${platform} answered ${answer.status}, so the token is unchecked.`, "Try again in a few minutes.")
    : wrong(`The answer, with status ${answer.status}, is not ${platform}'s.`, fix);
}

export async function checkDiscord(context: CheckContext): Promise<Finding[]> {
  const { DISCORD_TOKEN, DISCORD_API_URL } = context.settings;
  if (DISCORD_TOKEN === undefined) return [];
  const skipped = blocked(context, "DISCORD_TOKEN", "DISCORD_API_URL");
  if (skipped) return skipped;
  const { ok, warning, wrong } = about("DISCORD_TOKEN");
  const reset = "Reset the token on the Bot page of the Developer Portal, and copy it whole.";
  // As discord.js does.
  const token = DISCORD_TOKEN.replace(/^(Bot|Bearer)\s*/i, "");
  if (!isSendable(token)) return [wrong("It has a space or a strange character in it.", reset)];

  const headers = { authorization: `Bot ${token}`, "user-agent": "DiscordBot (asteria-bot, doctor)" };
  const base = DISCORD_API_URL ?? "https://discord.com/api";
  const answer = await ask(`${base}/v10/gateway/bot`, context.timeoutMs, headers);
  if (typeof answer !== "string" && answer.status === 401) return [wrong("Discord refuses it.", reset)];
  const logins = bodyOf(gatewaySchema, answer)?.session_start_limit;
  if (!logins) return [unusable("Discord", DISCORD_API_URL, answer, " so that it ends in /api")];
  if (logins.remaining >= FEW_LOGINS) return [ok("Discord accepts it.")];
  const text = `Discord accepts it, but only ${logins.remaining} of today's ${logins.total} logins are left.`;
  return [warning(text, "Find what keeps restarting the bot. Discord resets the token when none is left.")];
}

export async function checkTelegram(context: CheckContext): Promise<Finding[]> {
  const { TELEGRAM_TOKEN, TELEGRAM_API_URL } = context.settings;
  if (TELEGRAM_TOKEN === undefined) return [];
  const skipped = blocked(context, "TELEGRAM_TOKEN", "TELEGRAM_API_URL");
  if (skipped) return skipped;
  const { ok, warning, wrong } = about("TELEGRAM_TOKEN");
  const copy = "Copy it again from @BotFather.";
  if (!/^\d+:[\w-]+$/.test(TELEGRAM_TOKEN)) return [wrong("It is not a number, a colon and a key.", copy)];

  const call = (method: string) =>
    ask(`${TELEGRAM_API_URL ?? "https://api.telegram.org"}/bot${TELEGRAM_TOKEN}/${method}`, context.timeoutMs);

  const [me, hook] = await Promise.all([call("getMe"), call("getWebhookInfo")]);
  if (bodyOf(refusalSchema, me)) return [wrong("Telegram refuses it.", copy)];
  const name = bodyOf(meSchema, me)?.result.username;
  if (name === undefined) return [unusable("Telegram", TELEGRAM_API_URL, me)];

  const accepted = `Telegram accepts it, as @${name}`;
  const hookUrl = bodyOf(webhookSchema, hook)?.result.url;
  if (hookUrl === undefined) return [ok(`${accepted}, but did not say whether it has a webhook.`)];
  if (hookUrl === "") return [ok(`${accepted}.`)];
  // The address is not shown, since it is often another program's secret.
  const fix =
    "Give this bot a token of its own. Or start it anew, which removes the webhook and cuts that program off.";
  return [warning(`${accepted}, but sends its messages to a webhook, so another program may be using it.`, fix)];
}
