import { z } from "zod";
import type { NetworkName } from "../chain/network.js";

const text = z.string().optional();
const whole = (min: number, max: number, byDefault: number) => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d+$/, error)
    .transform(Number)
    .pipe(z.number().min(min, error).max(max, error))
    .default(byDefault);
};
const url = z
  .url({ protocol: /^https?$/, error: "must be an address that starts with http:// or https://" })
  .refine((value) => !/[?#]/.test(value), "must have no ? or # part")
  .transform((value) => value.replace(/\/+$/, ""));

const REAL_NETWORKS = ["mainnet", "preprod", "preview"] as const;
const networkOf = (projectId: string) => REAL_NETWORKS.find((name) => projectId.startsWith(name));

const schema = z
  .object({
    DISCORD_TOKEN: text,
    TELEGRAM_TOKEN: text,
    BLOCKFROST_PROJECT_ID: z.string().refine(networkOf, "must start with mainnet, preprod or preview").optional(),
    BLOCKFROST_WEBHOOK_TOKEN: text,
    BLOCKFROST_DAILY_REQUESTS: whole(1000, 1_000_000_000, 50_000),
    // The pages load their files from the root.
    PUBLIC_URL: url
      .refine((value) => !/\/\/.*\//.test(value), "must have no path, as in https://asteria.example.org")
      .optional(),
    BIND_ADDRESS: text,
    PORT: whole(0, 65_535, 3000),
    LOCAL_PORT: whole(0, 65_535, 3001),
    DATA_DIR: z.string().default("./data"),
    DISCORD_API_URL: url.optional(),
    TELEGRAM_API_URL: url.optional(),
    BLOCKFROST_URL: url.optional(),
    DEVNET_BLOCK_MS: whole(10, 600_000, 2000),
    SETTLE_DEPTH: whole(1, 2160, 30),
    ASTERIA_BLUEPRINT: text,
    LOG_LEVEL: z
      .enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent")
      .default("info"),
  })
  .refine((settings) => !settings.BLOCKFROST_URL || settings.BLOCKFROST_PROJECT_ID, {
    path: ["BLOCKFROST_URL"],
    error: "needs BLOCKFROST_PROJECT_ID too, whose first word picks the network",
  });

export type Settings = Readonly<z.output<typeof schema> & { network: NetworkName }>;

export const SETTING_NAMES = Object.keys(schema.shape);

/** A blank setting counts as not set. An error names each wrong setting, and never its value. */
export function parseSettings(env: Readonly<Record<string, string | undefined>>): Settings {
  const given = SETTING_NAMES.map((name) => [name, env[name]?.trim().replace(/^["“'](.*)["”']$/, "$1") || undefined]);
  const { data, error } = schema.safeParse(Object.fromEntries(given));
  if (!data) throw new Error(error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`).join("\n"));
  return { ...data, network: networkOf(data.BLOCKFROST_PROJECT_ID ?? "") ?? "devnet" };
}
