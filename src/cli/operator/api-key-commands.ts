import { existsSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import type { ApiKey } from "../../store/api-keys.js";
import { STORE_FILE } from "../../store/data-file-checks.js";
import { formatUtc } from "../../text/formatted-text.js";
import type { Settings } from "../settings/settings.js";
import { table } from "../shared/text-table.js";
import { storePathIn, withStore } from "./backup-restore-rebuild.js";
import { wholeUpTo } from "./number-flag.js";

const PER_MINUTE = { usual: 120, most: 100_000 };
const MOST_NAME_CHARACTERS = 40;
/** Never digits alone, which `revoke` takes for an id. */
const NAME = new RegExp(`^(?!\\d+$)[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N} ._@'-]{0,${MOST_NAME_CHARACTERS - 1}}$`, "u");
const NAME_RULE = `1 to ${MOST_NAME_CHARACTERS} letters, digits, spaces or . _ @ ' -, not digits alone`;

const tidy = (name: string): string => name.normalize("NFC").replace(/\s+/g, " ").trim();
const isLive = ({ revokedMs }: ApiKey): boolean => revokedMs === undefined;
const isNamed = (key: ApiKey, name: string): boolean => key.name.toLowerCase() === tidy(name).toLowerCase();

/** Does not create the data folder if it is missing. */
async function keysIn(settings: Settings): Promise<ApiKey[]> {
  return existsSync(join(settings.DATA_DIR, STORE_FILE)) ? withStore(settings, ({ apiKeys: keys }) => keys.all()) : [];
}

async function create(settings: Settings, typed: string, perMinute: number): Promise<void> {
  const name = tidy(typed);
  if (!NAME.test(name)) throw new Error(`A key's name has ${NAME_RULE}. It starts with a letter or a digit.`);
  const { key, secret } = await withStore(settings, ({ apiKeys: keys }) => {
    const taken = () => keys.all().find((one) => isLive(one) && isNamed(one, name));
    const made = taken() ? undefined : keys.add(name, perMinute, Date.now());
    // Of two that are made at the same moment, the first keeps the name.
    if (made && taken()?.id === made.key.id) return made;
    if (made) keys.revoke(made.key.id, Date.now());
    throw new Error(`There is a key named ${name} already. Choose another name, or revoke that one first.`);
  });
  console.error(
    `Made the API key ${key.name} (id ${key.id}) in ${settings.DATA_DIR}, for ${perMinute} requests a minute.`,
  );
  console.error("Only its hash is stored, so it is shown this once:");
  console.log(secret);
}

async function list(settings: Settings, asJson: boolean): Promise<void> {
  const keys = await keysIn(settings);
  const rows = keys.map(({ id, name, perMinute, createdMs, revokedMs }) => [
    String(id),
    String(perMinute),
    formatUtc(createdMs),
    revokedMs === undefined ? "-" : formatUtc(revokedMs),
    name,
  ]);
  if (asJson) console.log(JSON.stringify({ keys: keys.map((key) => ({ ...key, revokedMs: key.revokedMs ?? null })) }));
  else if (keys.length > 0) console.log(table([["Id", "Per minute", "Made", "Revoked", "Name"], ...rows]));
  else console.log(`There are no API keys in ${settings.DATA_DIR}. Make one with: asteria-bot apikey create NAME`);
}

async function revoke(settings: Settings, typed: string): Promise<void> {
  const named = (await keysIn(settings)).filter((key) => String(key.id) === typed.trim() || isNamed(key, typed));
  const key = named.find(isLive) ?? named.at(-1);
  // What was typed is not repeated, since it may be the key itself.
  if (!key) throw new Error(`No key in ${settings.DATA_DIR} has that name or id. See: asteria-bot apikey list`);
  await withStore(settings, ({ apiKeys: keys }) => keys.revoke(key.id, Date.now()));
  console.log(`The API key ${key.name} (id ${key.id}) ${isLive(key) ? "is revoked" : "was revoked already"}.`);
}

async function voidTokens(settings: Settings): Promise<void> {
  // Reporting success in the wrong folder would leave the leaked tokens valid.
  storePathIn(settings);
  await withStore(settings, ({ tokenSalt }) => tokenSalt.renew());
  console.log(`Every login token of ${settings.DATA_DIR} is void. API keys, buttons and signing links still work.`);
}

/** `asteria-bot apikey`. Its commands work on the data folder, whether the bot is running or not. */
export function apiKeyCommands(settings: () => Settings): Command {
  const apikey = new Command("apikey").description("make, list and revoke the keys with which programs call the API");
  apikey
    .command("create")
    .description("make a key, and print it this once")
    .argument("<name>", `whose it is: ${NAME_RULE}`)
    .option("--per-minute <requests>", "how often it may call", wholeUpTo(PER_MINUTE.most), PER_MINUTE.usual)
    .addHelpText("after", '\nExample:\n  export ASTERIA_API_KEY="$(asteria-bot apikey create my-pilot)"')
    .action((name: string, { perMinute }: { perMinute: number }) => create(settings(), name, perMinute));
  apikey
    .command("list")
    .description("list the keys, revoked ones too")
    .option("--json", "print {keys: [{id, name, perMinute, createdMs, revokedMs}]}")
    .addHelpText("after", "\nExample:\n  asteria-bot apikey list --json")
    .action(({ json }: { json?: true }) => list(settings(), json === true));
  apikey
    .command("revoke")
    .description("refuse a key from the next request on")
    .argument("<name-or-id>")
    .addHelpText("after", "\nExample:\n  asteria-bot apikey revoke my-pilot")
    .action((typed: string) => revoke(settings(), typed));
  apikey
    .command("void-tokens")
    .description("refuse every login token given so far, so that each wallet has to log in again")
    .addHelpText("after", "\nExample:\n  asteria-bot apikey void-tokens")
    .action(() => voidTokens(settings()));
  return apikey;
}
