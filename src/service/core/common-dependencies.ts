import type { EventEmitter } from "node:events";
import type { Logger } from "pino";
import type { Blockfrost } from "../../chain/blockfrost/blockfrost-client.js";
import type { Blueprint } from "../../chain/blueprint.js";
import type { Network } from "../../chain/ledger/networks-and-slots.js";
import type { Random } from "../../game/random.js";
import type { Store } from "../../store/open-all-tables.js";
import type { Timers } from "../limits/monotonic-clock.js";
import type { ChainClock } from "./chain-clock.js";
import type { ChainDataCache } from "./chain-data-cache.js";
import type { Outbox } from "./outbox.js";
import type { Rounds } from "./round-views.js";
import type { SigningLinks } from "./signing-links.js";

/** What the service is started with, and every layer of it may use. */
export interface BasicOptions {
  readonly network: Network;
  readonly blueprint: Blueprint;
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly publicUrl: string;
  /** The time that a player has to sign in their wallet, and the transaction to land. */
  readonly signingWindowMs: number;
  /** A transaction this many blocks deep is settled, and no longer checked. */
  readonly settleDepth: number;
  readonly wallMs: () => number;
  readonly random: Random;
  readonly log: Logger;
}

interface Basics extends BasicOptions {
  readonly timers: Timers;
  readonly clock: ChainClock;
  readonly chainData: ChainDataCache;
  readonly rounds: Rounds;
  readonly outbox: Outbox;
  readonly links: SigningLinks;
  /** Emits a transaction's hash when its state may have changed. */
  readonly txChanges: EventEmitter;
  /** Brings a round's view, or with no round only the tip, up to date. Under a quota, a recent poll counts as that. */
  readonly freshen: (roundId: string | undefined) => Promise<void>;
}

/** The basics that a class is given. */
export type Uses<Name extends keyof Basics> = Pick<Basics, Name>;
