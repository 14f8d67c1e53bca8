import { z } from "zod";
import type { NetworkName } from "../../schemas/network-name.js";

const text = z.string().optional();
const whole = (min: number, max: number) => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number().min(min, error).max(max, error));
};
const url = z
  .url({ protocol: /^https?$/, error: "must be an address that starts with http:// or https://" })
  .refine((value) => !/[?#]/.test(value), "must have no ? or # part")
  .transform((value) => value.replace(/\/+$/, ""));

/** Fastify's names for the ranges that a proxy is usually in. */
const RANGES: ReadonlyMap<string, readonly string[]> = new Map([
  ["none", []],
  ["loopback", ["loopback"]],
  ["private", ["loopback", "uniquelocal"]],
]);
const addressOrRange = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]);
// Trusting every address would let each visitor choose their own.
const isProxy = (entry: string) =>
  RANGES.has(entry) || (addressOrRange.safeParse(entry).success && !entry.endsWith("/0"));
const proxies = z
  .string()
  .transform((value) => value.toLowerCase().split(/\s*,\s*/))
  .refine(
    (entries) => entries.every(isProxy),
    "must be none, loopback, private, or your proxies' addresses, as in 10.0.0.2,172.17.0.0/16",
  )
  .transform((entries) => entries.flatMap((entry) => RANGES.get(entry) ?? entry));

const REAL_NETWORKS = ["mainnet", "preprod", "preview"] as const;
const networkOf = (projectId: string) => REAL_NETWORKS.find((name) => projectId.startsWith(name));

const schema = z.object({
  DISCORD_TOKEN: text,
  TELEGRAM_TOKEN: text,
  BLOCKFROST_PROJECT_ID: text,
  BLOCKFROST_WEBHOOK_TOKEN: text,
  BLOCKFROST_DAILY_REQUESTS: whole(1000, 1_000_000_000).default(50_000),
  BLOCKFROST_REQUESTS_PER_SECOND: whole(0, 10_000).default(10),
  // The pages load their files from the root.
  PUBLIC_URL: url
    .refine((value) => !/\/\/.*\//.test(value), "must have no path, as in https://asteria.example.org")
    .optional(),
  BIND_ADDRESS: text,
  PORT: whole(0, 65_535).default(3000),
  LOCAL_PORT: whole(0, 65_535).default(3001),
  TRUST_PROXY: proxies.prefault("loopback"),
  METRICS_PORT: whole(0, 65_535).optional(),
  METRICS_ADDRESS: z.string().default("127.0.0.1"),
  DATA_DIR: z.string().default("./data"),
  DISCORD_API_URL: url.optional(),
  TELEGRAM_API_URL: url.optional(),
  BLOCKFROST_URL: url.optional(),
  DEVNET_BLOCK_MS: whole(10, 600_000).default(2000),
  SETTLE_DEPTH: whole(1, 2160).default(30),
  API_TOKEN_HOURS: whole(1, 720).default(24),
  AUTOPILOT_KEY_FILE: text,
  ASTERIA_BLUEPRINT: text,
  LOG_LEVEL: z
    .enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent")
    .default("info"),
});

/** `network` is "devnet" in practice mode, and undefined if only the API at BLOCKFROST_URL can tell. */
export type Settings = Readonly<z.output<typeof schema> & { network: NetworkName | undefined }>;

export type Environment = Readonly<Record<string, string | undefined>>;

/** Read by the commands that play against a bot, and not by the bot. */
export const PLAYER_SETTINGS = [
  "ASTERIA_URL",
  "ASTERIA_PUBLIC_URL",
  "ASTERIA_API_KEY",
  "ASTERIA_KEY_FILE",
  "ASTERIA_ROUND",
] as const;

export const SETTING_NAMES = Object.keys(schema.shape);

/**
 * Reads what it can. `faults` says by name what each wrong setting must be, and never gives its value. In `settings` a
 * wrong one counts as not set, as a blank one does.
 */
export function readSettings(env: Environment): { settings: Settings; faults: ReadonlyMap<string, string> } {
  const given = new Map(
    SETTING_NAMES.map((name) => [name, env[name]?.trim().replace(/^["“'](.*)["”']$/, "$1") || undefined]),
  );
  const issues = schema.safeParse(Object.fromEntries(given)).error?.issues ?? [];
  const faults = new Map<string, string>();
  for (const { path, message } of issues) if (!faults.has(String(path[0]))) faults.set(String(path[0]), message);
  const [projectId, hasOwnApi] = [given.get("BLOCKFROST_PROJECT_ID"), given.get("BLOCKFROST_URL") !== undefined];
  const network = networkOf(projectId ?? "") ?? (hasOwnApi ? undefined : "devnet");
  if (projectId && network === "devnet")
    faults.set("BLOCKFROST_PROJECT_ID", "must start with mainnet, preprod or preview");
  const data = schema.parse(Object.fromEntries([...given].filter(([name]) => !faults.has(name))));
  return { settings: { ...data, network }, faults };
}

/** Throws an error that names each wrong setting. */
export function parseSettings(env: Environment): Settings {
  const { settings, faults } = readSettings(env);
  if (faults.size > 0) throw new Error([...faults].map(([name, must]) => `${name} ${must}.`).join("\n"));
  return settings;
}
