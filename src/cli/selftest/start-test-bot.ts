// The self-test's own bot. It has the operator's settings for the chain, and shares nothing else with a running bot.

import { join } from "node:path";
import type { Logger } from "pino";
import { z } from "zod";
import type { KeyRing } from "../../chain/keys/key-from-key-file.js";
import type { GameOptions } from "../../service/create-game-service.js";
import { duration } from "../../words/format-amounts-and-names.js";
import { createLog } from "../settings/logger.js";
import type { Settings } from "../settings/settings.js";
import { loadKinds } from "../start/load-kinds.js";
import { type Bot, startBot } from "../start/start-bot.js";
import type { Times } from "./tiny-round.js";

/** A bot waits for the chain for ever, but a command must end. */
const START_MS = 60_000;

export const isPractice = ({ network }: Settings): boolean => network === "devnet";

/** A folder belongs to one network, and a practice run must not block a real one. */
export function folderFor(settings: Settings): string {
  return join(settings.DATA_DIR, isPractice(settings) ? "selftest-practice" : "selftest");
}

function ownSettings(settings: Settings): Settings {
  return {
    ...settings,
    DATA_DIR: folderFor(settings),
    BIND_ADDRESS: "127.0.0.1",
    PORT: 0,
    LOCAL_PORT: 0,
    METRICS_PORT: undefined,
    PUBLIC_URL: undefined,
    DISCORD_TOKEN: undefined,
    TELEGRAM_TOKEN: undefined,
    BLOCKFROST_WEBHOOK_TOKEN: undefined,
    AUTOPILOT_KEY_FILE: undefined,
  };
}

/** The usual times are for a person at a phone, on 20-second blocks. The test's key signs at once, for autopilot too. */
function forTest(options: GameOptions, ring: KeyRing, { blockMs, pollMs, windowMs }: Times): GameOptions {
  return {
    ...options,
    delegateKey: { key: ring.key, address: ring.addressOn(options.network), windowMs },
    signingWindowMs: windowMs,
    pollIntervals: { ...options.pollIntervals, quickMs: pollMs },
    timing: { play: { leastLegMs: windowMs, actionMs: blockMs }, deployMs: 0, deployTxMs: 0 },
  };
}

const logLine = z.object({
  msg: z.string(),
  cause: z.string().optional(),
  detail: z.string().optional(),
  err: z.object({ message: z.string() }).optional(),
});

/** Passes on the bot's warnings and errors as sentences. They hold what a node said, which no refusal does. */
function logTo(settings: Settings, warn: (text: string) => void): Logger {
  return createLog({ ...settings, LOG_LEVEL: "warn" }, (line) => {
    const { msg, cause, detail, err } = logLine.parse(JSON.parse(line));
    warn([msg, cause ?? detail ?? err?.message ?? []].flat().join(": "));
  });
}

export async function startOwnBot(
  settings: Settings,
  ring: KeyRing,
  times: Times,
  warn: (text: string) => void,
): Promise<Bot> {
  const definitions = {
    commands: [],
    kinds: await loadKinds(),
    adjustGame: (options: GameOptions) => forTest(options, ring, times),
  };
  const tooLate = AbortSignal.timeout(START_MS);
  return startBot(ownSettings(settings), logTo(settings, warn), Date.now, tooLate, definitions).catch(
    (error: unknown) => {
      throw tooLate.aborted ? new Error(`The chain could not be read for ${duration(START_MS)}.`) : error;
    },
  );
}
