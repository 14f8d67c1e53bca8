import type { TxCost } from "../../chain/actions/build-action-tx.js";
import type { Funds } from "../../chain/build/tx-plan.js";
import type { KeyAddress } from "../../chain/ledger/address.js";
import { slotStartMs } from "../../chain/ledger/networks-and-slots.js";
import { txFormsOf } from "../../chain/ledger/untrusted-tx.js";
import { isRefusal } from "../../game/refusal.js";
import type { RoundOptions } from "../../game/round-options.js";
import type { PlayerRequest } from "../../schemas/all-actions.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { ModeratorJob } from "../../store/moderator-jobs.js";
import type { Uses } from "../core/common-dependencies.js";
import { readAddress } from "../core/parse-wallet-report.js";
import type { Player } from "../core/player.js";
import type { GroupOf } from "../limits/chain-request-allowance.js";
import type { ModeratorJobs } from "../moderating/moderator-jobs.js";
import type { Moderation } from "../moderating/moderator-powers.js";
import type { RoundCreator } from "../moderating/round-creator.js";
import type { Builder } from "../pipeline/builder.js";
import type { Drafts } from "../pipeline/drafts.js";
import type { PendingUtxoView } from "../pipeline/pending-utxo-view.js";
import type { SigningQueues } from "../pipeline/pot-and-pellet-queues.js";
import type { ClientDrafts } from "./client-drafts.js";
import type { WalletReport } from "./client-funds.js";
import { fundsOf } from "./client-funds.js";
import type { ClientRefusal } from "./client-refusal.js";
import { keysOf, readUsedAddresses } from "./used-addresses.js";
import { type Lookup, WalletLookups } from "./wallet-lookups.js";

/** Each may take several transactions, which are built one at a time. `resume` continues what `round-create` began. */
export type ModeratorRequest =
  { readonly type: "round-create"; readonly options: RoundOptions } | { readonly type: "resume" | "admit" | "close" };

type ClientBuildRequest = WalletReport & {
  /** For a player's action: the time allowed for signing and landing, if not the usual. */
  readonly windowMs?: number | undefined;
} & (
    | { readonly draftId: number }
    | { readonly round: string | undefined; readonly action: PlayerRequest | ModeratorRequest }
  );

export interface Build extends ReturnType<typeof txFormsOf> {
  readonly hash: string;
  readonly cost: TxCost;
  /** The key hashes that must sign. */
  readonly signers: readonly string[];
  /** It must be in a block before this. */
  readonly expiresMs: number;
  readonly intent: Intent;
  /** Of a moderator's request: about how many transactions follow this one. It is 0 only for the last. */
  readonly remaining?: number;
}

interface Parts extends Uses<"network" | "blockfrost" | "freshen" | "wallMs"> {
  readonly pendingView: PendingUtxoView;
  readonly drafts: Drafts;
  readonly clientDrafts: ClientDrafts;
  readonly builder: Builder;
  readonly queues: SigningQueues;
  readonly moderation: Moderation;
  readonly roundCreator: RoundCreator;
  readonly jobs: ModeratorJobs;
  readonly keyOf: GroupOf;
}

type Wallet = () => Promise<Funds | ClientRefusal>;

const SHIPLESS: readonly ClientRefusal["refused"][] = ["no-ship", "has-won", "not-admitted"];
/** Each says what a wallet holds or lacks, so it may be false if only a part of the wallet was read. */
const SHORTAGES: readonly ClientRefusal["refused"][] = [
  "too-little-ada",
  "missing-token",
  "no-collateral",
  "no-pilot",
  "no-ship",
  "bad-required-input",
  "too-large",
];

const isModerators = (request: PlayerRequest | ModeratorRequest): request is ModeratorRequest =>
  ["round-create", "resume", "admit", "close"].includes(request.type);

/** Builds transactions for clients, by the same builder and in the same queues as for the signing page. */
export class ClientBuilds {
  readonly #lookups: WalletLookups;

  constructor(private readonly parts: Parts) {
    this.#lookups = new WalletLookups(parts);
  }

  async build(player: Player, request: ClientBuildRequest): Promise<Build | ClientRefusal> {
    const { network } = this.parts;
    const change = readAddress(network, request.changeAddress);
    if (isRefusal(change)) return change;
    const used = readUsedAddresses(network, request.usedAddresses);
    if (isRefusal(used)) return used;

    let whyPartial: ClientRefusal | undefined;
    const readFunds = async (): Promise<Funds | ClientRefusal> => {
      const addresses = [change, ...used].map(({ bech32 }) => bech32);
      const lookup: Lookup | ClientRefusal = request.utxos
        ? { utxos: [] }
        : await this.#lookups.read(player.account, addresses);
      if (isRefusal(lookup)) return lookup;
      whyPartial = lookup.whyPartial;
      return fundsOf(this.parts, change, request, lookup.utxos);
    };
    let asked: Promise<Funds | ClientRefusal> | undefined;
    const built = await this.#build(player, request, { change, used }, () => (asked ??= readFunds()));
    return whyPartial && isRefusal(built) && SHORTAGES.includes(built.refused) ? whyPartial : built;
  }

  async #build(
    player: Player,
    request: ClientBuildRequest,
    { change, used }: { readonly change: KeyAddress; readonly used: readonly KeyAddress[] },
    wallet: Wallet,
  ): Promise<Build | ClientRefusal> {
    const { clientDrafts } = this.parts;
    if ("draftId" in request) return this.#buildDraft(clientDrafts.own(player, request.draftId), wallet, request);
    const { round, action } = request;
    if (isModerators(action)) return this.#buildJob(await this.#jobOf(player, round, action), wallet);

    const add = (funds: Funds) =>
      clientDrafts.add(player, round, action, { funds, namedKeys: keysOf([change, ...used]) });
    // A client asks again and again while it waits, so its own wallet is looked up only for a ship that is not listed.
    if (!request.utxos && change.paymentKey === player.account.wallet?.key) {
      const draft = await add({ changeAddress: change.bech32, utxos: [] });
      if (!isRefusal(draft) || !SHIPLESS.includes(draft.refused)) return this.#buildDraft(draft, wallet, request);
    }
    const funds = await wallet();
    return isRefusal(funds) ? funds : this.#buildDraft(await add(funds), wallet, request);
  }

  async #buildDraft(
    draft: Intent | ClientRefusal,
    wallet: Wallet,
    { windowMs }: ClientBuildRequest,
  ): Promise<Build | ClientRefusal> {
    const { clientDrafts, builder, drafts, queues } = this.parts;
    if (isRefusal(draft)) return draft;
    const unfit = clientDrafts.whyClosed(draft) ?? builder.outOfTurn(draft);
    if (unfit) return unfit;
    const funds = await wallet();
    if (isRefusal(funds)) {
      queues.leave(draft.id);
      return funds;
    }
    const tx = await builder.build(draft.id, funds, windowMs);
    if (isRefusal(tx)) return tx;
    if (tx.hash !== draft.txHash) clientDrafts.noteReplaced(draft);
    return this.#describe(drafts.find(draft.id) ?? draft, tx);
  }

  async #jobOf(
    player: Player,
    roundId: string | undefined,
    action: ModeratorRequest,
  ): Promise<ModeratorJob | ClientRefusal> {
    const { roundCreator, moderation, freshen, jobs } = this.parts;
    if (action.type === "round-create") {
      const planned = this.#lookups.charge(player.account) ?? (await roundCreator.create(player, action.options));
      return isRefusal(planned) ? planned : planned.job;
    }
    if (roundId === undefined) return { refused: "round-needed" };
    const plan = moderation.planFor(player.account, roundId);
    if (isRefusal(plan)) return plan;
    // What there is to do depends on the latest block.
    await freshen(roundId);
    return jobs.request(player, action.type === "resume" ? "deploy" : action.type, plan);
  }

  async #buildJob(job: ModeratorJob | ClientRefusal, wallet: Wallet): Promise<Build | ClientRefusal> {
    const { jobs } = this.parts;
    if (isRefusal(job)) return job;
    const funds = await wallet();
    const tx = isRefusal(funds) ? funds : await jobs.build(job, funds);
    if (isRefusal(tx)) return tx;
    const [intent, { work }] = [jobs.unsigned(job), jobs.progress(job)];
    if (!intent || isRefusal(work)) return { refused: "stale-build", cause: "overtaken" };
    return { ...this.#describe(intent, tx), remaining: jobs.isFinishedBy(job, tx) ? 0 : Math.max(1, work.txs - 1) };
  }

  #describe(intent: Intent, { hash, cbor, cost, signers, upperSlot }: IntentTx): Build {
    return { ...txFormsOf(cbor), hash, cost, signers, expiresMs: slotStartMs(this.parts.network, upperSlot), intent };
  }
}
