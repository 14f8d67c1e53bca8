import type { Logger } from "pino";
import type { Blockfrost } from "../chain/blockfrost.js";
import type { Network } from "../chain/network.js";
import type { Random } from "../game/random.js";
import type { Store } from "../store/store.js";
import { Builder } from "./builder.js";
import { Buttons } from "./buttons.js";
import { ChainClock } from "./chain-clock.js";
import { ChainFacts } from "./chain-facts.js";
import { Drafts } from "./drafts.js";
import { Follower } from "./follower.js";
import { HOUSEKEEPING_MS, keepHouse } from "./housekeeping.js";
import { Identities } from "./identities.js";
import { Links } from "./links.js";
import { Outbox } from "./outbox.js";
import { Pictures } from "./pictures.js";
import { Players } from "./players.js";
import { Practice, type PracticeNetwork } from "./practice.js";
import { Proofs } from "./proofs.js";
import { Recorder } from "./recorder.js";
import { Rounds } from "./rounds.js";
import { Submitter } from "./submitter.js";
import { Transitions } from "./transitions.js";
import { type Pace, Watch } from "./watch.js";

/** What differs between practice mode and a real network. */
export interface NetworkOptions {
  readonly blockfrost: Blockfrost;
  readonly pace: Pace;
  /** The time that a player has to sign in their wallet, and the transaction to land. */
  readonly signingWindowMs: number;
  readonly practice: { readonly network: PracticeNetwork; readonly roundId: string } | undefined;
}

export interface GameOptions extends NetworkOptions {
  readonly network: Network;
  readonly store: Store;
  readonly publicUrl: string;
  readonly webhookToken: string | undefined;
  readonly settleDepth: number;
  readonly wallMs: () => number;
  readonly random: Random;
  readonly log: Logger;
}

/** The game service, which chat and HTTP share. */
export type Game = ReturnType<typeof createGame>;

export function createGame(options: GameOptions) {
  const { network, store, blockfrost, wallMs, log } = options;
  const clock = new ChainClock(network, blockfrost, wallMs);
  const rounds = new Rounds(store);
  const outbox = new Outbox(store, wallMs);
  const base = {
    ...options,
    clock,
    rounds,
    sending: new Set<number>(),
    facts: new ChainFacts(blockfrost, wallMs),
    links: new Links(store, options.publicUrl, wallMs),
    transitions: new Transitions(store, outbox, wallMs),
    identities: new Identities(store, outbox, wallMs),
    players: new Players(store, rounds, options.practice?.roundId),
  };
  const drafts = new Drafts(base);
  const proofs = new Proofs(base);
  const follower = new Follower({ ...base, recorder: new Recorder(base) });
  const builder = new Builder({ ...base, drafts, follower });
  const submitter = new Submitter(base, () => watch.hurry());
  const watch: Watch = new Watch({ ...base, follower, submitter });
  let housekeeper: NodeJS.Timeout | undefined;

  return {
    network,
    signingWindowMs: options.signingWindowMs,
    wallMs,
    random: options.random,
    clock,
    rounds,
    players: base.players,
    identities: base.identities,
    links: base.links,
    drafts,
    proofs,
    builder,
    submitter,
    follower,
    watch,
    outbox,
    buttons: new Buttons(store, wallMs),
    pictures: new Pictures(store, rounds),
    practice:
      options.practice && new Practice(options.practice.network, { ...base, follower, builder, submitter, proofs }),
    /** Stores all of the work in one write, or none of it. */
    atomically: store.atomically,

    /** Catches up with the chain, and then keeps following it. */
    async start(): Promise<void> {
      await follower.sync();
      watch.hurry();
      const tidy = (): void => {
        try {
          keepHouse(store, base.links, base.transitions, wallMs());
        } catch (error) {
          log.error({ err: error }, "Housekeeping failed");
        }
      };
      tidy();
      housekeeper = setInterval(tidy, HOUSEKEEPING_MS);
    },

    /** Resolves once nothing is using the store any more. */
    async stop(): Promise<void> {
      clearInterval(housekeeper);
      await watch.stop();
      await Promise.all([follower.drained(), submitter.drained()]);
    },
  };
}
