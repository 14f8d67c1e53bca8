import type { Logger } from "pino";
import type { Blockfrost } from "../chain/blockfrost.js";
import type { Blueprint } from "../chain/deploy/blueprint.js";
import type { Network } from "../chain/network.js";
import type { Preset } from "../game/preset.js";
import type { Random } from "../game/random.js";
import type { Store } from "../store/store.js";
import { Builder } from "./builder.js";
import { Buttons } from "./buttons.js";
import { ChainClock } from "./chain-clock.js";
import { ChainFacts } from "./chain-facts.js";
import { ChoreBuilder } from "./chore-builder.js";
import { Chores } from "./chores.js";
import { Drafts } from "./drafts.js";
import { Follower } from "./follower.js";
import { Herald } from "./herald.js";
import { HOUSEKEEPING_MS, keepHouse } from "./housekeeping.js";
import { Identities } from "./identities.js";
import { Imports } from "./imports.js";
import { Links } from "./links.js";
import { Moderation } from "./moderation.js";
import { Outbox } from "./outbox.js";
import { Outlook } from "./outlook.js";
import { Pictures } from "./pictures.js";
import { Planner, type Tempo } from "./planner.js";
import { Players } from "./players.js";
import { Practice, type PracticeNetwork } from "./practice.js";
import { Proofs } from "./proofs.js";
import { Recorder } from "./recorder.js";
import { Records } from "./records.js";
import { Registrants } from "./registrants.js";
import { Rounds } from "./rounds.js";
import { Submitter } from "./submitter.js";
import { Transitions } from "./transitions.js";
import { type Pace, Watch } from "./watch.js";
import { Workbench } from "./workbench.js";

/** What differs between practice mode and a real network. */
export interface NetworkOptions {
  readonly blockfrost: Blockfrost;
  readonly pace: Pace;
  /** The time that a player has to sign in their wallet, and the transaction to land. */
  readonly signingWindowMs: number;
  readonly tempo: Tempo;
  readonly practice: { readonly network: PracticeNetwork; readonly roundId: string } | undefined;
}

export interface GameOptions extends NetworkOptions {
  readonly network: Network;
  readonly store: Store;
  readonly blueprint: Blueprint;
  readonly presets: ReadonlyMap<string, Preset>;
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
  const registrants = new Registrants(store);
  const base = {
    ...options,
    clock,
    rounds,
    outbox,
    registrants,
    outlook: new Outlook(store, rounds, wallMs),
    sending: new Set<number>(),
    facts: new ChainFacts(blockfrost, wallMs),
    links: new Links(store, options.publicUrl, wallMs),
    transitions: new Transitions(store, outbox, wallMs),
    identities: new Identities(store, outbox, wallMs),
    players: new Players(store, rounds, registrants, options.practice?.roundId),
  };
  const drafts = new Drafts(base);
  const proofs = new Proofs(base);
  const chores = new Chores(base);
  const moderation = new Moderation(base);
  const herald = new Herald(base);
  const follower = new Follower({ ...base, herald, recorder: new Recorder(base) });
  const workbench = new Workbench({ ...base, follower });
  const builder = new Builder({ ...base, drafts, workbench });
  const submitter = new Submitter(base, () => watch.hurry());
  const choreBuilder = new ChoreBuilder({ ...base, chores, workbench, submitter });
  const watch: Watch = new Watch({ ...base, follower, submitter, herald });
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
    presets: options.presets,
    registrants,
    moderation,
    planner: new Planner({ ...base, moderation }),
    imports: new Imports({ ...base, watch }),
    budget: blockfrost.budget,
    records: new Records(store, rounds),
    chores,
    choreBuilder,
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
      options.practice &&
      new Practice(options.practice.network, { ...base, follower, builder, choreBuilder, submitter, proofs }),
    /** Stores all of the work in one write, or none of it. */
    atomically: store.atomically,

    /** Catches up with the chain, and then keeps following it. */
    async start(): Promise<void> {
      await base.facts.refresh();
      await follower.sync();
      watch.hurry();
      const tidy = (): void => {
        try {
          keepHouse(store, base, wallMs());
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
