import type { Cost } from "../../chain/actions/build.js";
import { closable } from "../../chain/actions/close.js";
import type { Blockfrost } from "../../chain/blockfrost/blockfrost.js";
import { spendable } from "../../chain/build/complete.js";
import type { Funds } from "../../chain/build/plan.js";
import type { KeyAddress } from "../../chain/ledger/address.js";
import { partsOf } from "../../chain/ledger/envelope.js";
import { type Network, slotStartMs } from "../../chain/ledger/network.js";
import { decodeUtxo, distinct, type Utxo } from "../../chain/ledger/utxo.js";
import { afterGameTxs, boardOf, readObjects } from "../../chain/objects.js";
import { isRefusal } from "../../game/refusal.js";
import { entriesOf } from "../../game/tournament.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { ModeratorJob } from "../../store/moderator-jobs.js";
import type { Rounds } from "../core/rounds.js";
import { readAddress } from "../core/wallet-report.js";
import type { ChainSync } from "../following/chain-sync.js";
import type { ChoreBuilder } from "../moderating/chore-builder.js";
import type { Moderation } from "../moderating/moderation.js";
import type { ModeratorJobs } from "../moderating/moderator-jobs.js";
import type { Openings } from "../moderating/openings.js";
import type { Player } from "../people/players.js";
import type { Builder } from "../pipeline/builder.js";
import type { Drafts } from "../pipeline/drafts.js";
import type { PendingUtxoView } from "../pipeline/pending-utxo-view.js";
import type { SigningQueues } from "../pipeline/signing-queues.js";
import type { ModeratorOrder, PlayerOrder } from "../programs/orders.js";
import type { ClientDrafts } from "./client-drafts.js";
import { Allowance, type ClientKeys } from "./client-keys.js";
import type { ClientRefusal } from "./client-refusal.js";

/** Of 100 outputs each. Any address can be named, an exchange's too. */
const LOOKUP_PAGES = 5;
/** Under a quota: the builds that cost requests of their own. */
const LOOKUPS = { account: { burst: 60, refillMs: 20_000 }, key: { burst: 300, refillMs: 15_000 } };

export interface WalletReport {
  readonly changeAddress: string;
  /** As CIP-30's `getUtxos` gives them. Without them, those at the change address are looked up. */
  readonly utxos?: readonly string[] | undefined;
  /** Outputs that must be spent: each in the same form, or as `<hash>#<index>` if it is among the wallet's. */
  readonly requiredInputs?: readonly string[] | undefined;
  /** As CIP-30's `getCollateral` gives them. */
  readonly collateral?: readonly string[] | undefined;
}

export type BuildRequest = WalletReport & {
  /** For a player's action: the time allowed for signing and landing, if not the usual. */
  readonly windowMs?: number | undefined;
} & (
    | { readonly draftId: number }
    | { readonly round: string | undefined; readonly order: PlayerOrder | ModeratorOrder }
  );

export interface Build extends ReturnType<typeof partsOf> {
  readonly hash: string;
  readonly cost: Cost;
  /** The key hashes that must sign. */
  readonly signers: readonly string[];
  /** It must be in a block before this. */
  readonly expiresMs: number;
  readonly intent: Intent;
  /** Of a moderator's order: about how many transactions follow this one. It is 0 only for the last. */
  readonly remaining?: number;
}

interface Parts {
  readonly network: Network;
  readonly blockfrost: Blockfrost;
  readonly chainSync: ChainSync;
  readonly rounds: Rounds;
  readonly pendingView: PendingUtxoView;
  readonly drafts: Drafts;
  readonly clientDrafts: ClientDrafts;
  readonly builder: Builder;
  readonly moderation: Moderation;
  readonly openings: Openings;
  readonly jobs: ModeratorJobs;
  readonly choreBuilder: ChoreBuilder;
  readonly turns: SigningQueues;
  readonly clientKeys: ClientKeys;
  readonly wallMs: () => number;
}

type Wallet = () => Promise<Funds | ClientRefusal>;

const SHIPLESS: readonly ClientRefusal["refused"][] = ["no-ship", "has-won", "not-admitted"];

const isModerators = (order: PlayerOrder | ModeratorOrder): order is ModeratorOrder =>
  ["open", "deploy", "admit", "close"].includes(order.type);

/** Builds transactions for programs, by the same builders and in the same lines as for the signing page. */
export class ClientBuilds {
  readonly #lookups: Allowance;

  constructor(private readonly parts: Parts) {
    this.#lookups = new Allowance(parts, LOOKUPS);
  }

  async build(player: Player, request: BuildRequest): Promise<Build | ClientRefusal> {
    const { network, clientDrafts } = this.parts;
    const address = readAddress(network, request.changeAddress);
    if (isRefusal(address)) return address;
    let asked: Promise<Funds | ClientRefusal> | undefined;
    const wallet: Wallet = () => (asked ??= this.#fundsOf(player, address, request));
    if ("draftId" in request) return this.#buildDraft(clientDrafts.own(player, request.draftId), wallet, request);
    const { round, order } = request;
    if (isModerators(order)) return this.#buildChore(await this.#choreOf(player, round, order), wallet);

    // A program asks again and again while it waits, so its own wallet is looked up only for a ship that is not listed.
    if (!request.utxos && address.paymentKey === player.account.wallet?.key) {
      const draft = await clientDrafts.add(player, round, order, { changeAddress: address.bech32, utxos: [] });
      if (!isRefusal(draft) || !SHIPLESS.includes(draft.refused)) return this.#buildDraft(draft, wallet, request);
    }
    const funds = await wallet();
    if (isRefusal(funds)) return funds;
    return this.#buildDraft(await clientDrafts.add(player, round, order, funds), wallet, request);
  }

  async #buildDraft(
    draft: Intent | ClientRefusal,
    wallet: Wallet,
    { windowMs }: BuildRequest,
  ): Promise<Build | ClientRefusal> {
    const { clientDrafts, builder, drafts, turns } = this.parts;
    if (isRefusal(draft)) return draft;
    const unfit = clientDrafts.closed(draft) ?? builder.outOfTurn(draft);
    if (unfit) return unfit;
    const funds = await wallet();
    if (isRefusal(funds)) {
      turns.leave(draft.id);
      return funds;
    }
    const tx = await builder.build(draft.id, funds, windowMs ?? builder.windowFor(draft));
    if (isRefusal(tx)) return tx;
    if (tx.hash !== draft.txHash) clientDrafts.replaced(draft);
    return this.#describe(drafts.find(draft.id) ?? draft, tx);
  }

  async #choreOf(
    player: Player,
    roundId: string | undefined,
    order: ModeratorOrder,
  ): Promise<ModeratorJob | ClientRefusal> {
    const { openings, moderation, chainSync, jobs } = this.parts;
    if (order.type === "open") {
      const opening = this.#overLookups(player) ?? (await openings.request(player, order.wish));
      return isRefusal(opening) ? opening : opening.job;
    }
    if (roundId === undefined) return { refused: "round-needed" };
    const plan = moderation.planFor(player.account, roundId);
    if (isRefusal(plan)) return plan;
    // What there is to do depends on the latest block.
    await chainSync.freshen(roundId);
    return jobs.request(player, order.type, plan);
  }

  async #buildChore(job: ModeratorJob | ClientRefusal, wallet: Wallet): Promise<Build | ClientRefusal> {
    const { jobs, choreBuilder } = this.parts;
    if (isRefusal(job)) return job;
    const funds = await wallet();
    const tx = isRefusal(funds) ? funds : await choreBuilder.build(job, funds);
    if (isRefusal(tx)) return tx;
    const [intent, { work }] = [jobs.unsigned(job), jobs.progress(job)];
    if (!intent || isRefusal(work)) return { refused: "stale-build", cause: "overtaken" };
    return { ...this.#describe(intent, tx), remaining: this.#finishes(job, tx) ? 0 : Math.max(1, work.txs - 1) };
  }

  /** A batch shrinks until it fits, so an estimate could call a step the last that leaves the round half done. */
  #finishes({ type, roundId }: ModeratorJob, tx: IntentTx): boolean {
    const { rounds, pendingView } = this.parts;
    const round = rounds.get(roundId);
    const effect = { ...pendingView.effectOf(tx), needs: tx.needs };
    const after = afterGameTxs(pendingView.objects(round), [effect], (utxos) =>
      readObjects(round.manifest, utxos, round.layout),
    );
    if (type === "deploy") return boardOf(after).pot !== undefined;
    return (type === "admit" ? entriesOf(round.terms, boardOf(after)) : closable(after)).length === 0;
  }

  #describe(intent: Intent, { hash, cbor, cost, signers, upperSlot }: IntentTx): Build {
    return { ...partsOf(cbor), hash, cost, signers, expiresMs: slotStartMs(this.parts.network, upperSlot), intent };
  }

  #overLookups({ account }: Player): ClientRefusal | undefined {
    const isAllowed = !this.parts.blockfrost.budget.isLimited || this.#lookups.allows(account.id);
    return isAllowed ? undefined : { refused: "too-many-lookups", waitMs: this.#lookups.waitMs(account.id) };
  }

  async #fundsOf(
    player: Player,
    address: KeyAddress,
    { utxos: cbors, requiredInputs = [], collateral = [] }: WalletReport,
  ): Promise<Funds | ClientRefusal> {
    const { network, blockfrost, pendingView } = this.parts;
    const refusal = cbors ? undefined : this.#overLookups(player);
    if (refusal) return refusal;
    const utxos: Utxo[] = cbors ? [] : await blockfrost.utxosAt(address.bech32, LOOKUP_PAGES);
    for (const [index, cbor] of (cbors ?? []).entries()) {
      const utxo = decodeUtxo(cbor);
      if (!utxo) return { refused: "bad-utxo", index };
      utxos.push(utxo);
    }
    const pledges: Utxo[] = [];
    for (const [index, cbor] of collateral.entries()) {
      const utxo = decodeUtxo(cbor);
      if (!utxo) return { refused: "bad-collateral", index };
      pledges.push(utxo);
    }
    const unspent = new Set(
      pendingView.funds({ changeAddress: address.bech32, utxos: pledges }).utxos.map(({ ref }) => ref),
    );
    const given = requiredInputs.map((input) => (input.includes("#") ? input.toLowerCase() : decodeUtxo(input)));
    const wallet = {
      changeAddress: address.bech32,
      utxos: distinct([...utxos, ...given.filter((input) => typeof input === "object")]),
      collateral: pledges.filter(({ ref }) => unspent.has(ref)),
    };
    const isForeign = (text: string): boolean => text.startsWith(network.id === 1 ? "addr_test1" : "addr1");
    if ([...wallet.utxos, ...pledges].some((utxo) => isForeign(utxo.address)))
      return { refused: "wrong-network", network: network.name };
    if (given.length === 0) return wallet;

    // One that a pending transaction has spent is refused, and one that it makes will do.
    const there = spendable(pendingView.funds(wallet)).utxos;
    const required = new Set<Utxo>();
    for (const [index, input] of given.entries()) {
      const utxo = there.find(({ ref }) => ref === (typeof input === "object" ? input.ref : input));
      if (!utxo) return { refused: "bad-required-input", index };
      required.add(utxo);
    }
    return { ...wallet, required: [...required] };
  }
}
