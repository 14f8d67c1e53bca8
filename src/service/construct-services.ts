// Constructs the service's classes, and gives each what it uses.

import { EventEmitter } from "node:events";
import type { Preset } from "../game/round-options.js";
import { isApiUser } from "../store/accounts.js";
import type { Intent } from "../store/intents.js";
import { Adventures } from "./active-adventures.js";
import { Autopilot } from "./autopilot/autopilot.js";
import { AutopilotAccess } from "./autopilot/autopilot-access.js";
import type { DelegateKey } from "./autopilot/delegate-wallet.js";
import { DelegateWallet } from "./autopilot/delegate-wallet.js";
import { LegSender } from "./autopilot/leg-sender.js";
import { ClientKeys } from "./clients/api-key-of-user.js";
import { ClientRoutes } from "./clients/client-autopilot-routes.js";
import { ClientBuilds } from "./clients/client-builds.js";
import { ClientDrafts } from "./clients/client-drafts.js";
import { ClientHistory } from "./clients/client-history.js";
import { ClientSubmits } from "./clients/client-submits.js";
import { Logins } from "./clients/logins.js";
import { RegisteredTxs } from "./clients/registered-transactions.js";
import { LookupSchedule } from "./clients/tx-lookup-schedule.js";
import { UnsentBuilds } from "./clients/unsent-build-limit.js";
import { RoutePlanner } from "./core/cached-route-planner.js";
import { ChainClock } from "./core/chain-clock.js";
import { ChainDataCache } from "./core/chain-data-cache.js";
import type { BasicOptions, Uses } from "./core/common-dependencies.js";
import { Outbox } from "./core/outbox.js";
import { Rounds } from "./core/round-views.js";
import { SigningLinks } from "./core/signing-links.js";
import { ChainPoller } from "./following/chain-poller.js";
import type { PollIntervals } from "./following/chain-sync.js";
import { ChainSync } from "./following/chain-sync.js";
import { MilestoneAnnouncer } from "./following/milestone-announcer.js";
import { PilotRecorder } from "./following/pilot-recorder.js";
import { RoundReader } from "./following/round-reader.js";
import { TxRecorder } from "./following/tx-recorder.js";
import { RequestAllowance } from "./limits/chain-request-allowance.js";
import type { Timers } from "./limits/monotonic-clock.js";
import { REAL_TIMERS } from "./limits/monotonic-clock.js";
import { ModeratorJobs } from "./moderating/moderator-jobs.js";
import { Moderation } from "./moderating/moderator-powers.js";
import type { Timing } from "./moderating/round-creator.js";
import { RoundCreator } from "./moderating/round-creator.js";
import { Imports } from "./moderating/round-imports.js";
import { Players } from "./people/find-player-and-round.js";
import { Leaderboards } from "./people/leaderboards.js";
import { PilotTokenTracker } from "./people/pilot-token-tracker.js";
import { Registrants } from "./people/registration-owners.js";
import { Reminders } from "./people/reminders.js";
import { Buttons } from "./people/stored-buttons.js";
import { WalletLinks } from "./people/wallet-links.js";
import { Pictures } from "./pictures/request-board-pictures.js";
import { BuildContextLoader } from "./pipeline/build-context-loader.js";
import { Builder } from "./pipeline/builder.js";
import { Drafts } from "./pipeline/drafts.js";
import { IntentTransitions } from "./pipeline/intent-transitions.js";
import { Kinds } from "./pipeline/kind-interface.js";
import { LostTransactions } from "./pipeline/lost-transactions.js";
import { NodeSender } from "./pipeline/node-sender.js";
import { PendingUtxoView } from "./pipeline/pending-utxo-view.js";
import { SigningQueues } from "./pipeline/pot-and-pellet-queues.js";
import type { SubmitListener } from "./pipeline/submitter.js";
import { Submitter } from "./pipeline/submitter.js";
import { Tracker } from "./pipeline/tracker.js";
import type { PracticeNetwork } from "./practice-wallets-and-time-skip.js";
import { Practice } from "./practice-wallets-and-time-skip.js";
import { Signing } from "./signing-link-steps.js";
import { Transfers } from "./transfer-from-request.js";

/** A wallet can claim any coins, and finding out that they are false costs requests. So each may fail this often. */
const FAILURES = { account: { burst: 10, refillMs: 120_000 }, group: { burst: 100, refillMs: 30_000 } };
const NO_NAMES: ReadonlyMap<string, string> = new Map();

/** What differs between practice mode and a real network. */
export interface NetworkOptions extends Uses<"blockfrost" | "signingWindowMs"> {
  readonly pollIntervals: PollIntervals;

  readonly timing: Timing;
  /** Without one, there is no autopilot. */
  readonly delegateKey?: DelegateKey | undefined;
  readonly practice: { readonly network: PracticeNetwork; readonly roundId: string } | undefined;
}

export interface ServiceOptions extends NetworkOptions, BasicOptions {
  readonly presets: ReadonlyMap<string, Preset>;

  readonly webhookToken: string | undefined;

  /** For how long a user's token for the HTTP API is valid. */
  readonly tokenMs: number;

  readonly timers?: Timers;

  /** Gets the time that each transaction took to build, without the requests to the chain. */
  readonly onBuilt?: (durationMs: number) => void;
}

export type Services = ReturnType<typeof createServices>;

/** `kinds` is filled afterwards, since each kind uses these services. */
export function createServices(options: ServiceOptions) {
  const { network, store, blueprint, blockfrost, presets, publicUrl, settleDepth, signingWindowMs, timing } = options;
  const { pollIntervals: intervals, timers = REAL_TIMERS, wallMs, random, log } = options;
  const { budget } = blockfrost;

  // The lower layers get these as functions, since they are constructed before the classes that do the work.
  const freshen = (roundId: string | undefined): Promise<void> => chainSync.freshen(roundId);
  const syncAll = (): Promise<void> => chainSync.sync();
  const pollSoon = (): void => poller.pollSoon();

  const clock = new ChainClock(network, blockfrost, wallMs);
  const chainData = new ChainDataCache(blockfrost, wallMs);
  const rounds = new Rounds(store, blueprint);
  const outbox = new Outbox(store, wallMs);
  const links = new SigningLinks(store, publicUrl, wallMs);
  const txChanges = new EventEmitter().setMaxListeners(0);
  const clientKeys = new ClientKeys(store);
  const keyOf = clientKeys.of;

  const registrants = new Registrants(store);
  const players = new Players(store, rounds, registrants, options.practice?.roundId);
  const wallets = new WalletLinks({ network, store, outbox, links, wallMs });
  const reminders = new Reminders({ store, rounds, clock, outbox, wallMs });
  const pilotTokens: PilotTokenTracker = new PilotTokenTracker(
    { store, blockfrost, rounds, outbox, wallMs },
    (round, tx) => recorder.confirmed(round, tx),
  );

  const kinds = new Kinds();
  const failures = new RequestAllowance({ groupOf: keyOf, budget, wallMs }, FAILURES);
  const queues = new SigningQueues(wallMs);
  const transitions = new IntentTransitions({ store, outbox, txChanges, wallMs });
  const pendingView = new PendingUtxoView(store, rounds, wallMs);
  const sender = new NodeSender({ blockfrost, pendingView, transitions, wallMs, timers, log });
  const lostTxs = new LostTransactions({ store, kinds, pendingView, transitions, sender, wallMs });
  const tracker = new Tracker({ store, kinds, pendingView, lostTxs, transitions, settleDepth, wallMs });
  const schedule = new LookupSchedule({ groupOf: keyOf, budget, wallMs });
  const registered = new RegisteredTxs({
    store,
    clock,
    pendingView,
    tracker,
    schedule,
    txChanges,
    transitions,
    keyOf,
    wallMs,
    onPending: pollSoon,
  });
  const unsent = new UnsentBuilds({ store, keyOf, transitions, queues });
  const drafts = new Drafts({ store, kinds, links, transitions, queues, groupOf: keyOf, freshen, wallMs });
  const contexts = new BuildContextLoader({
    network,
    store,
    blockfrost,
    kinds,
    chainData,
    clock,
    rounds,
    pendingView,
    failures,
    freshen,
  });
  const onBuilt = (intent: Intent, durationMs: number): void => {
    unsent.add(intent);
    options.onBuilt?.(durationMs);
  };
  const builder = new Builder({
    store,
    kinds,
    drafts,
    queues,
    contexts,
    pendingView,
    transitions,
    signingWindowMs,
    onBuilt,
  });
  const listener: SubmitListener = {
    onSigned({ accountId, isFlown }, { signerAddress }) {
      if (accountId !== undefined && !isFlown) wallets.linkFirst(accountId, signerAddress);
    },
    onPending: pollSoon,
    onSent: ({ id }) => unsent.remove(id),
    maySendItself: ({ accountId }) => accountId !== undefined && isApiUser(wallets.account(accountId)),
    onContested: (intent, tx) => registered.contest(intent, tx),
  };
  const submitter = new Submitter({
    network,
    store,
    blockfrost,
    kinds,
    drafts,
    queues,
    sender,
    chainData,
    clock,
    lostTxs,
    pendingView,
    transitions,
    failures,
    listener,
    log,
  });

  const delegate = options.delegateKey && new DelegateWallet(options.delegateKey, blockfrost, wallMs);
  const access = new AutopilotAccess({ store, rounds, chainData, clock, delegate });
  const legSender = new LegSender({ store, rounds, clock, access, delegate, drafts, builder, submitter, log });
  const autopilot = new Autopilot({
    store,
    rounds,
    clock,
    access,
    drafts,
    sender: legSender,
    players,
    outbox,
    timers,
    log,
    onWaiting: pollSoon,
  });

  const moderation = new Moderation({ store, rounds, players, clock, outbox });
  const jobs = new ModeratorJobs({
    store,
    rounds,
    pendingView,
    chainData,
    clock,
    builder,
    submitter,
    transitions,
    wallMs,
  });
  const roundCreator = new RoundCreator({
    store,
    rounds,
    moderation,
    chainData,
    clock,
    timing,
    presets,
    jobs,
    syncAll,
    random,
    wallMs,
  });
  const imports = new Imports({
    network,
    blueprint,
    store,
    blockfrost,
    clock,
    rounds,
    publicUrl,
    wallMs,
    onImported: pollSoon,
  });

  const pilots = new PilotRecorder({ store, pilotTokens, registrants });
  const recorder = new TxRecorder({ store, rounds, chainData, tracker, lostTxs, pilots, reminders, wallMs });
  const reader = new RoundReader({
    store,
    rounds,
    recorder,
    lostTxs,
    hasAutopilot: delegate !== undefined,
    settleDepth,
  });
  const announcer = new MilestoneAnnouncer({ store, rounds, clock, outbox, reminders });
  const chainSync: ChainSync = new ChainSync({
    blockfrost,
    clock,
    rounds,
    reader,
    recorder,
    tracker,
    announcer,
    intervals,
    timers,
  });
  const poller: ChainPoller = new ChainPoller({
    store,
    blockfrost,
    clock,
    rounds,
    reader,
    chainSync,
    tracker,
    registered,
    autopilot,
    sender,
    pilotTokens,
    announcer,
    intervals,
    webhookToken: options.webhookToken,
    wallMs,
    timers,
    log,
  });

  const routePlanner = new RoutePlanner({ rounds, clock, pace: timing.play });
  const clientDrafts = new ClientDrafts({ network, store, kinds, drafts, players, links });
  return {
    ...{ network, blueprint, store, blockfrost, budget, presets, signingWindowMs, wallMs, random },
    ...{ clock, chainData, rounds, outbox, links, registrants, players, wallets, reminders, pilotTokens },
    ...{ kinds, transitions, pendingView, sender, drafts, contexts, builder, submitter },
    ...{ autopilot, moderation, jobs, roundCreator, imports, recorder, chainSync, poller },
    ...{ clientKeys, clientDrafts, registered },
    autopilotAccess: access,
    delegateHash: delegate?.hash,
    signing: new Signing({ drafts, builder, submitter, queues, jobs }),
    practice: options.practice && new Practice(options.practice.network, { blockfrost, clock, syncAll, wallets }),
    logins: new Logins({ network, store, publicUrl, tokenMs: options.tokenMs, wallMs }),
    clientBuilds: new ClientBuilds({
      network,
      blockfrost,
      pendingView,
      drafts,
      clientDrafts,
      builder,
      queues,
      moderation,
      roundCreator,
      jobs,
      freshen,
      keyOf,
      wallMs,
    }),
    clientSubmits: new ClientSubmits({
      network,
      store,
      sender,
      clock,
      freshen,
      submitter,
      clientDrafts,
      registered,
      failures,
    }),
    clientHistory: new ClientHistory({ network, store, rounds, pendingView, registered }),
    clientRoutes: new ClientRoutes({ store, clock, rounds, outbox, access, autopilot, routePlanner }),
    routePlanner,
    adventures: new Adventures({ network, store, blockfrost, pendingView }),
    transfers: new Transfers({ network, chainData }),
    leaderboards: new Leaderboards(store, rounds),
    buttons: new Buttons(store, wallMs),
    pictures: new Pictures(store, rounds, wallMs, (roundId) => store.pilots.names(roundId)),
    /** For strangers. The chain tells whose wallet flies a ship, so a chat name beside it would tell whose wallet that is. */
    namelessPictures: new Pictures(store, rounds, wallMs, () => NO_NAMES),
    /** Stores all of the work in one write, or none of it. */
    atomically: store.atomically,
  };
}
