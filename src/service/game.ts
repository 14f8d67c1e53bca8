import type { Logger } from "pino";
import type { Blockfrost } from "../chain/blockfrost/blockfrost.js";
import type { Blueprint } from "../chain/deploy/blueprint.js";
import type { Network } from "../chain/ledger/network.js";
import type { Preset } from "../game/preset.js";
import type { Random } from "../game/random.js";
import type { Store } from "../store/store.js";
import { Adventures } from "./adventures.js";
import { Cockpits } from "./autopilot/cockpits.js";
import { Delegate, type DelegateKey } from "./autopilot/delegate.js";
import { Flights } from "./autopilot/flights.js";
import { ChainClock } from "./following/chain-clock.js";
import { Follower } from "./following/follower.js";
import { Herald } from "./following/herald.js";
import { Lookout } from "./following/lookout.js";
import { Losses } from "./following/losses.js";
import { Reader } from "./following/reader.js";
import { Recorder } from "./following/recorder.js";
import { type Pace, Watch } from "./following/watch.js";
import { HOUSEKEEPING_MS, keepHouse } from "./housekeeping.js";
import { ChoreBuilder } from "./moderating/chore-builder.js";
import { Chores } from "./moderating/chores.js";
import { Imports } from "./moderating/imports.js";
import { Moderation } from "./moderating/moderation.js";
import { Openings } from "./moderating/openings.js";
import { Planner, type Tempo } from "./moderating/planner.js";
import { Navigator } from "./navigator.js";
import { Outbox } from "./outbox.js";
import { REAL_TIMERS, type Timers } from "./pacing/timers.js";
import { Buttons } from "./people/buttons.js";
import { Holders } from "./people/holders.js";
import { Identities } from "./people/identities.js";
import { Links } from "./people/links.js";
import { Players } from "./people/players.js";
import { Proofs } from "./people/proofs.js";
import { Registrants } from "./people/registrants.js";
import { Reminders } from "./people/reminders.js";
import { Pictures } from "./pictures/pictures.js";
import { Practice, type PracticeNetwork } from "./practice.js";
import { Allowance, Applications } from "./programs/applications.js";
import { Logins } from "./programs/logins.js";
import { Orders } from "./programs/orders.js";
import { ProgramBuilds } from "./programs/program-builds.js";
import { ProgramDrafts } from "./programs/program-drafts.js";
import { ProgramSubmits } from "./programs/program-submits.js";
import { Signals } from "./programs/signals.js";
import { Tracker } from "./programs/tracker.js";
import { UnsentBuilds } from "./programs/unsent-builds.js";
import { Records } from "./records.js";
import { Rounds } from "./rounds.js";
import { Builder } from "./signing/builder.js";
import { ChainFacts } from "./signing/chain-facts.js";
import { Drafts } from "./signing/drafts.js";
import { Outlook } from "./signing/outlook.js";
import { Relay } from "./signing/relay.js";
import { Submitter } from "./signing/submitter.js";
import { Turns } from "./signing/turns.js";
import { Workbench } from "./signing/workbench.js";
import { Transfers } from "./transfers.js";
import { Transitions } from "./transitions.js";

/** A wallet can claim any coins, and finding out that they are false costs requests. So each may fail this often. */
const FAILURES = { account: { burst: 10, refillMs: 120_000 }, key: { burst: 100, refillMs: 30_000 } };
const NO_NAMES: ReadonlyMap<string, string> = new Map();

/** What differs between practice mode and a real network. */
export interface NetworkOptions {
  readonly blockfrost: Blockfrost;
  readonly pace: Pace;
  /** The time that a player has to sign in their wallet, and the transaction to land. */
  readonly signingWindowMs: number;
  readonly tempo: Tempo;
  /** Without one, there is no autopilot. */
  readonly delegateKey?: DelegateKey | undefined;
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
  /** For how long a user's token for the HTTP API is valid. */
  readonly tokenMs: number;
  readonly wallMs: () => number;
  readonly timers?: Timers;
  readonly random: Random;
  readonly log: Logger;
  /** Told how long each successful build took. */
  readonly onBuilt?: (durationMs: number) => void;
}

/** The game service, which chat and HTTP share. */
export type Game = ReturnType<typeof createGame>;

export function createGame(options: GameOptions) {
  const { network, store, blockfrost, wallMs, log } = options;
  const clock = new ChainClock(network, blockfrost, wallMs);
  const rounds = new Rounds(store, options.blueprint);
  const signals = new Signals();
  const outbox = new Outbox(store, wallMs);
  const registrants = new Registrants(store);
  const applications = new Applications(store);
  const core = {
    ...options,
    timers: options.timers ?? REAL_TIMERS,
    clock,
    rounds,
    outbox,
    registrants,
    signals,
    delegate: options.delegateKey && new Delegate(options.delegateKey, blockfrost, wallMs),
    navigator: new Navigator({ rounds, clock, pace: options.tempo.play }),
    reminders: new Reminders({ store, rounds, clock, outbox, wallMs }),
    outlook: new Outlook(store, rounds, wallMs),
    sending: new Set<number>(),
    turns: new Turns(wallMs),
    applications,
    failures: new Allowance({ applications, blockfrost, wallMs }, FAILURES),
    facts: new ChainFacts(blockfrost, wallMs),
    links: new Links(store, options.publicUrl, wallMs),
    transitions: new Transitions(store, outbox, signals, wallMs),
    identities: new Identities(store, outbox, wallMs),
    players: new Players(store, rounds, registrants, options.practice?.roundId),
  };
  const holders: Holders = new Holders(core, (round, tx) => recorder.confirmed(round, tx));
  const [losses, herald, relay] = [new Losses(core), new Herald(core), new Relay(core)];
  const recorder = new Recorder({ ...core, holders, losses });
  const reader = new Reader({ ...core, recorder, losses });
  const lookout = new Lookout({ ...core, losses });
  const follower = new Follower({ ...core, reader, recorder, lookout, losses, herald });
  const base = {
    ...core,
    holders,
    herald,
    relay,
    reader,
    lookout,
    follower,
    adventures: new Adventures(core),
    transfers: new Transfers(core),
    cockpits: new Cockpits(core),
  };
  const drafts = new Drafts(base);
  const proofs = new Proofs(base);
  const chores = new Chores(base);
  const moderation = new Moderation(base);
  const workbench = new Workbench(base);
  const hurry = (): void => watch.hurry();
  const tracker = new Tracker(base, hurry);
  const unsent = new UnsentBuilds(base);
  const builder = new Builder({ ...base, drafts, workbench, unsent });
  const submitter = new Submitter({ ...base, drafts, losses, tracker, unsent }, hurry);
  const choreBuilder = new ChoreBuilder({ ...base, recorder, chores, drafts, workbench, submitter });
  const flights = new Flights({ ...base, drafts, builder, submitter }, hurry);
  const watch: Watch = new Watch({ ...base, tracker, flights });
  const planner = new Planner({ ...base, moderation });
  const openings = new Openings({ ...base, planner, chores });
  const programDrafts = new ProgramDrafts({ ...base, drafts, orders: new Orders(base) });
  let housekeeper: NodeJS.Timeout | undefined;

  return {
    network,
    signingWindowMs: options.signingWindowMs,
    delegateHash: base.delegate?.hash,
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
    planner,
    openings,
    navigator: base.navigator,
    transfers: base.transfers,
    cockpits: base.cockpits,
    flights,
    tracker,
    applications,
    logins: new Logins(base),
    programDrafts,
    programBuilds: new ProgramBuilds({
      ...base,
      drafts,
      programDrafts,
      builder,
      moderation,
      openings,
      chores,
      choreBuilder,
    }),
    programSubmits: new ProgramSubmits({ ...base, programDrafts, submitter, choreBuilder, tracker }),
    imports: new Imports({ ...base, watch }),
    budget: blockfrost.budget,
    records: new Records(store, rounds),
    chores,
    choreBuilder,
    drafts,
    adventures: base.adventures,
    reminders: base.reminders,
    proofs,
    builder,
    submitter,
    relay,
    turns: base.turns,
    holders,
    follower,
    watch,
    outbox,
    buttons: new Buttons(store, wallMs),
    pictures: new Pictures(store, rounds, wallMs, (roundId) => store.pilots.names(roundId)),
    /** For strangers. The chain tells whose wallet flies a ship, so a chat name beside it would tell whose wallet that is. */
    namelessPictures: new Pictures(store, rounds, wallMs, () => NO_NAMES),
    practice:
      options.practice && new Practice(options.practice.network, { ...base, builder, choreBuilder, submitter, proofs }),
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
      await Promise.all([flights.stop(), watch.stop()]);
      await Promise.all([follower.drained(), relay.drained()]);
    },
  };
}
