import type { Blockfrost } from "../chain/blockfrost.js";
import type { Blueprint } from "../chain/deploy/blueprint.js";
import type { Network } from "../chain/network.js";
import type { Store } from "../store/store.js";
import type { ChainClock } from "./chain-clock.js";
import type { Outbox } from "./outbox.js";
import type { Rounds } from "./rounds.js";
import type { Watch } from "./watch.js";

interface Parts {
  readonly network: Network;
  readonly blueprint: Blueprint;
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly clock: ChainClock;
  readonly rounds: Rounds;
  readonly outbox: Outbox;
  readonly watch: Watch;
  readonly wallMs: () => number;
}

/** Brings in rounds that were deployed elsewhere. */
export class Imports {
  constructor(readonly parts: Parts) {}
}
