import { z } from "zod";
import type { Edition, RoundSetup } from "../chain/deploy/validator-edition-types.js";
import { type Manifest, parseManifest, stringifyManifest } from "../chain/manifest.js";
import type { Rules } from "../game/rules.js";
import { openDatabase, Queries } from "../store/sqlite-open-and-query.js";
import { deployGenesis } from "./deploy-practice-round.js";
import { Ledger } from "./ledger.js";
import { DEVNET_MIGRATIONS } from "./migrations.js";
import { announce, type WebhookTarget } from "./send-webhooks.js";
import { Wallets } from "./wallets.js";

export interface DevnetOptions {
  readonly path: string;
  readonly blockMs: number;
  readonly wallMs: () => number;
  /** Used on the first start alone, to deploy the practice round. */
  readonly genesis: { readonly rules: Rules; readonly editionFor: (setup: RoundSetup) => Edition };
}

const genesisRow = z.object({ manifest: z.string(), height: z.number() });

/** The practice network: a ledger with its faucet and its first round. */
export class Devnet {
  readonly ledger: Ledger;
  readonly wallets: Wallets;
  readonly genesis: Manifest;
  /** No rollback may go below this block, which starts the practice round. */
  readonly genesisHeight: number;
  readonly #sql: Queries;
  readonly #stopped = new AbortController();
  #webhook: WebhookTarget | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly options: DevnetOptions) {
    const { path, blockMs, wallMs, genesis } = options;
    const sql = new Queries(openDatabase(path, DEVNET_MIGRATIONS));
    this.#sql = sql;
    this.ledger = new Ledger(sql, {
      blockMs,
      wallMs,
      onBlock: (block) => {
        if (this.#webhook) void announce(this.ledger, block, this.#webhook, wallMs, this.#stopped.signal);
      },
    });
    this.wallets = new Wallets(sql, this.ledger);

    const deploy = () => {
      const manifest = stringifyManifest(deployGenesis(this.ledger, this.wallets, genesis.rules, genesis.editionFor));
      return sql.one(genesisRow, "INSERT INTO genesis VALUES (1, ?, ?) RETURNING *", manifest, this.ledger.tip.height);
    };
    try {
      const { manifest, height } = sql.first(genesisRow, "SELECT * FROM genesis") ?? sql.atomically(deploy);
      this.genesis = parseManifest(manifest);
      this.genesisHeight = height;
    } catch (error) {
      sql.close();
      throw error;
    }
  }

  /** Begins to forge blocks, and to announce those with transactions. */
  start(webhook: WebhookTarget | undefined, onError: (error: unknown) => void): void {
    this.#webhook = webhook;
    this.#timer = setInterval(() => {
      try {
        this.ledger.forge();
      } catch (error) {
        onError(error);
      }
    }, this.options.blockMs);
  }

  /** Forges a last block, because transactions left in the mempool would expire while the devnet is stopped. */
  stop(): void {
    clearInterval(this.#timer);
    this.#stopped.abort();
    this.ledger.advance(0);
    this.#sql.close();
  }
}
