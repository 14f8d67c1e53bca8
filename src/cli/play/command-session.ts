import { z } from "zod";
import type { Arguments } from "../../chat/command-definition.js";
import { AsteriaClient, type KeyWallet } from "../../client/core/client.js";
import { AsteriaError } from "../../client/core/error.js";
import type { StatusAnswer } from "../../schemas/login-draft-and-tx-answers.js";
import type { MeAnswer } from "../../schemas/round-answers.js";
import { type Environment, type PLAYER_SETTINGS, readSettings, type Settings } from "../settings/settings.js";
import { usageError } from "./exit-codes.js";
import type { Result, Terminal } from "./terminal.js";

const [text, flag] = [z.string().optional(), z.boolean().default(false)];

export const flagsSchema = z.object({
  url: text,
  apiKey: text,
  key: text,
  publicUrl: text,
  yes: flag,
  whenReady: flag,
  wait: z.boolean().default(true),
  allowUnverified: flag,
});

/** What runs each command of a group, by the command's name. */
export type Handlers = Readonly<Record<string, (session: Session) => Promise<Result>>>;

/** One command's bot and wallet. Each is asked for only when the command needs it. */
export class Session {
  readonly client: AsteriaClient;
  /** This machine's, for its ports. */
  readonly settings: Settings;
  /** What has been learnt so far, for the hint under an error. `opening` is a round whose deployment has begun. */
  readonly known: { address?: string; practice?: boolean; opening?: string } = {};

  #status: Promise<StatusAnswer> | undefined;
  #wallet: Promise<KeyWallet> | undefined;

  constructor(
    readonly args: Arguments,
    /** The path that the option `file` names. */
    readonly file: string | undefined,
    readonly flags: z.output<typeof flagsSchema>,
    private readonly env: Environment,
    readonly terminal: Terminal,
    readonly signal: AbortSignal,
  ) {
    const { settings, faults } = readSettings(env);
    this.settings = settings;
    const url = flags.url ?? this.#setting("ASTERIA_URL");
    if (url === undefined && faults.has("PORT")) throw usageError(`PORT ${faults.get("PORT")}.`);
    this.client = new AsteriaClient({
      url: url ?? `http://127.0.0.1:${settings.PORT}`,
      apiKey: this.#apiKey,
      publicUrl: flags.publicUrl ?? this.#setting("ASTERIA_PUBLIC_URL"),
      signal,
    });
  }

  /** The round that the user names, if any. */
  get wantedRound(): string | undefined {
    return this.args.text("round") ?? this.#setting("ASTERIA_ROUND");
  }

  get hasCredentials(): boolean {
    return this.#apiKey !== undefined && this.#keyFile !== undefined;
  }

  /** As it was when first asked for. */
  async status(): Promise<StatusAnswer> {
    this.#status ??= this.client.status();
    const status = await this.#status;
    this.known.practice = status.practice;
    return status;
  }

  /** Logged in. */
  wallet(): Promise<KeyWallet> {
    this.#wallet ??= this.#logIn();
    return this.#wallet;
  }

  async me(): Promise<MeAnswer> {
    await this.wallet();
    return this.client.me();
  }

  async #logIn(): Promise<KeyWallet> {
    const missing = [
      this.#keyFile === undefined &&
        "Give your key file with --key or ASTERIA_KEY_FILE. To make one: asteria-bot key new pilot.skey",
      this.#apiKey === undefined &&
        "Give an API key with ASTERIA_API_KEY or --api-key. The bot's operator makes one: asteria-bot apikey create NAME",
    ].filter(Boolean);
    if (this.#keyFile === undefined || missing.length > 0) {
      throw new AsteriaError(this.#keyFile === undefined ? "no-key-file" : "no-api-key", missing.join("\n"));
    }
    const { readKeyRing, signerOf } = await import("../../client/key-wallet/key-signer.js");
    const wallet = signerOf(await readKeyRing(this.#keyFile), (await this.status()).network);
    this.known.address = wallet.address;
    await this.client.login(wallet);
    return wallet;
  }

  get #apiKey(): string | undefined {
    return this.flags.apiKey?.trim() || this.#setting("ASTERIA_API_KEY");
  }

  get #keyFile(): string | undefined {
    return this.flags.key ?? this.#setting("ASTERIA_KEY_FILE");
  }

  #setting(name: (typeof PLAYER_SETTINGS)[number]): string | undefined {
    return this.env[name]?.trim() || undefined;
  }
}
