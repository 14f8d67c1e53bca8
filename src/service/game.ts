import type { Logger } from "pino";
import type { Blockfrost } from "../chain/blockfrost/blockfrost.js";
import type { Blueprint } from "../chain/deploy/blueprint.js";
import type { Network } from "../chain/ledger/network.js";
import type { Preset } from "../game/preset.js";
import type { Random } from "../game/random.js";
import type { Store } from "../store/store.js";
import { Adventures } from "./adventures.js";
import { Autopilot } from "./autopilot/autopilot.js";
import { AutopilotAccess } from "./autopilot/autopilot-access.js";
import { type DelegateKey, DelegateWallet } from "./autopilot/delegate-wallet.js";
import { ClientBuilds } from "./clients/client-builds.js";
import { ClientDrafts } from "./clients/client-drafts.js";
import { Allowance, ClientKeys } from "./clients/client-keys.js";
import { ClientSubmits } from "./clients/client-submits.js";
import { Logins } from "./clients/logins.js";
import { Tracker } from "./clients/registered-transactions.js";
import { UnsentBuilds } from "./clients/unsent-builds.js";
import { ChainClock } from "./core/chain-clock.js";
import { ChainDataCache } from "./core/chain-data-cache.js";
import { Outbox } from "./core/outbox.js";
import { Rounds } from "./core/rounds.js";
import { SigningLinks } from "./core/signing-links.js";
import { ChainPoller, type Pace } from "./following/chain-poller.js";
import { ChainSync } from "./following/chain-sync.js";
import { MilestoneAnnouncer } from "./following/milestone-announcer.js";
import { RoundReader } from "./following/round-reader.js";
import { TxRecorder } from "./following/tx-recorder.js";
import { HOUSEKEEPING_MS, keepHouse } from "./housekeeping.js";
import { REAL_TIMERS, type Timers } from "./limits/timers.js";
import { ChoreBuilder } from "./moderating/chore-builder.js";
import { Imports } from "./moderating/imports.js";
import { Moderation } from "./moderating/moderation.js";
import { ModeratorJobs } from "./moderating/moderator-jobs.js";
import { Openings } from "./moderating/openings.js";
import { RoundCreator, type Tempo } from "./moderating/round-creator.js";
import { Buttons } from "./people/buttons.js";
import { Leaderboards } from "./people/leaderboards.js";
import { PilotTokenTracker } from "./people/pilot-token-tracker.js";
import { Players } from "./people/players.js";
import { Proofs } from "./people/proofs.js";
import { Registrants } from "./people/registrants.js";
import { Reminders } from "./people/reminders.js";
import { WalletLinks } from "./people/wallet-links.js";
import { Pictures } from "./pictures/pictures.js";
import { BuildContextLoader } from "./pipeline/build-context-loader.js";
import { Builder } from "./pipeline/builder.js";
import { Drafts } from "./pipeline/drafts.js";
import { IntentTransitions } from "./pipeline/intent-transitions.js";
import { LostTransactions } from "./pipeline/lost-transactions.js";
import { NodeSender } from "./pipeline/node-sender.js";
import { PendingUtxoView } from "./pipeline/pending-utxo-view.js";
import { SigningQueues } from "./pipeline/signing-queues.js";
import { Submitter } from "./pipeline/submitter.js";
import { Lookout } from "./pipeline/tracker.js";
import { Practice, type PracticeNetwork } from "./practice.js";
import { Orders } from "./programs/orders.js";
import { Signals } from "./programs/signals.js";
import { RoutePlanner } from "./route-planner.js";
import { Transfers } from "./transfers.js";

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
  const clientKeys = new ClientKeys(store);
  const core = {
    ...options,
    timers: options.timers ?? REAL_TIMERS,
    clock,
    rounds,
    outbox,
    registrants,
    signals,
    delegate: options.delegateKey && new DelegateWallet(options.delegateKey, blockfrost, wallMs),
    routePlanner: new RoutePlanner({ rounds, clock, pace: options.tempo.play }),
    reminders: new Reminders({ store, rounds, clock, outbox, wallMs }),
    pendingView: new PendingUtxoView(store, rounds, wallMs),
    sending: new Set<number>(),
    turns: new SigningQueues(wallMs),
    clientKeys,
    failures: new Allowance({ clientKeys, blockfrost, wallMs }, FAILURES),
    chainData: new ChainDataCache(blockfrost, wallMs),
    links: new SigningLinks(store, options.publicUrl, wallMs),
    transitions: new IntentTransitions(store, outbox, signals, wallMs),
    wallets: new WalletLinks(store, outbox, wallMs),
    players: new Players(store, rounds, registrants, options.practice?.roundId),
  };
  const pilotTokens: PilotTokenTracker = new PilotTokenTracker(core, (round, tx) => recorder.confirmed(round, tx));
  const [lostTxs, announcer, sender] = [new LostTransactions(core), new MilestoneAnnouncer(core), new NodeSender(core)];
  const recorder = new TxRecorder({ ...core, pilotTokens, lostTxs });
  const reader = new RoundReader({ ...core, recorder, lostTxs });
  const lookout = new Lookout({ ...core, lostTxs });
  const chainSync = new ChainSync({ ...core, reader, recorder, lookout, lostTxs, announcer });
  const base = {
    ...core,
    pilotTokens,
    announcer,
    sender,
    reader,
    lookout,
    chainSync,
    adventures: new Adventures(core),
    transfers: new Transfers(core),
    cockpits: new AutopilotAccess(core),
  };
  const drafts = new Drafts(base);
  const proofs = new Proofs(base);
  const jobs = new ModeratorJobs(base);
  const moderation = new Moderation(base);
  const contexts = new BuildContextLoader(base);
  const hurry = (): void => poller.hurry();
  const tracker = new Tracker(base, hurry);
  const unsent = new UnsentBuilds(base);
  const builder = new Builder({ ...base, drafts, contexts, unsent });
  const submitter = new Submitter({ ...base, drafts, lostTxs, tracker, unsent }, hurry);
  const choreBuilder = new ChoreBuilder({ ...base, recorder, jobs, drafts, contexts, submitter });
  const flights = new Autopilot({ ...base, drafts, builder, submitter }, hurry);
  const poller: ChainPoller = new ChainPoller({ ...base, tracker, flights });
  const planner = new RoundCreator({ ...base, moderation });
  const openings = new Openings({ ...base, planner, jobs });
  const clientDrafts = new ClientDrafts({ ...base, drafts, orders: new Orders(base) });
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
    wallets: base.wallets,
    links: base.links,
    presets: options.presets,
    registrants,
    moderation,
    planner,
    openings,
    routePlanner: base.routePlanner,
    transfers: base.transfers,
    autopilotAccess: base.cockpits,
    autopilot: flights,
    tracker,
    clientKeys,
    logins: new Logins(base),
    clientDrafts,
    clientBuilds: new ClientBuilds({
      ...base,
      drafts,
      clientDrafts,
      builder,
      moderation,
      openings,
      jobs,
      choreBuilder,
    }),
    clientSubmits: new ClientSubmits({ ...base, clientDrafts, submitter, choreBuilder, tracker }),
    imports: new Imports({ ...base, poller }),
    budget: blockfrost.budget,
    leaderboards: new Leaderboards(store, rounds),
    jobs,
    choreBuilder,
    drafts,
    adventures: base.adventures,
    reminders: base.reminders,
    proofs,
    builder,
    submitter,
    sender,
    turns: base.turns,
    pilotTokens,
    chainSync,
    poller,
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
      await base.chainData.refresh();
      await chainSync.sync();
      poller.hurry();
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
      await Promise.all([flights.stop(), poller.stop()]);
      await Promise.all([chainSync.drained(), sender.drained()]);
    },
  };
}
