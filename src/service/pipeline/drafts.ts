import { createHash } from "node:crypto";
import { ifUnreachable } from "../../chain/blockfrost/unreachable.js";
import { boardOf } from "../../chain/objects.js";
import { type Action, isModeratorAction, type RaceAction } from "../../game/action.js";
import { cockpitOf } from "../../game/autopilot.js";
import { formatCell } from "../../game/cell.js";
import type { Legal } from "../../game/judge.js";
import { isRefusal } from "../../game/refusal.js";
import type { Transfer } from "../../game/transfer.js";
import { type Account, isApiUser } from "../../store/accounts.js";
import { type Intent, isUnsigned } from "../../store/intents.js";
import { toJson } from "../../store/json.js";
import type { Adventures, StrideReview } from "../adventures.js";
import type { DelegateWallet } from "../autopilot/delegate-wallet.js";
import { stopRoute } from "../autopilot/stop-route.js";
import type { ClientKeys } from "../clients/client-keys.js";
import type { Outbox } from "../core/outbox.js";
import type { Refusal } from "../core/refusal.js";
import type { Round, Rounds } from "../core/rounds.js";
import { LINK_MS, type SigningLinks } from "../core/signing-links.js";
import type { ChainSync } from "../following/chain-sync.js";
import type { Player } from "../people/players.js";
import { type Review, Reviewer, type ReviewerParts } from "../signing/reviewer.js";
import type { TransferReview, Transfers } from "../transfers.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { PendingUtxoView } from "./pending-utxo-view.js";
import type { Claim, SigningQueues } from "./signing-queues.js";

export type { Review };
export type AnyReview = Review | StrideReview | TransferReview;

interface Manner {
  /** For the delegate to sign. */
  readonly isFlown?: boolean;
  /** For a caller that asks again and again: its draft of the same action serves, if none has been built from it. */
  readonly reuses?: boolean;
}

interface Parts extends ReviewerParts {
  readonly rounds: Rounds;
  readonly adventures: Adventures;
  readonly delegate: DelegateWallet | undefined;
  readonly outbox: Outbox;
  readonly pendingView: PendingUtxoView;
  readonly links: SigningLinks;
  readonly chainSync: ChainSync;
  readonly transfers: Transfers;
  readonly transitions: IntentTransitions;
  readonly turns: SigningQueues;
  readonly clientKeys: ClientKeys;
  readonly wallMs: () => number;
}

/** Actions that the rules allow and nobody has signed yet. */
export class Drafts {
  readonly #reviewer: Reviewer;

  constructor(private readonly parts: Parts) {
    this.#reviewer = new Reviewer(parts);
  }

  /** Checks the action against the local view, and stores it. A channel that follows no round takes up the practice round by this. */
  async create(player: Player, round: Round, action: RaceAction, manner: Manner = {}): Promise<Intent | Refusal> {
    const { store } = this.parts;
    const { account, channel } = player;
    const verdict = await this.#judge(account, round, action);
    const marked = this.#marked(round, action);
    if (!manner.isFlown && (!isRefusal(verdict) || verdict.refused === "busy"))
      this.#takeControls(account, round, action);
    if (isRefusal(verdict)) return verdict;
    return store.atomically(() => {
      const isUnclaimed = channel.communityId !== undefined && store.channels.followed(channel.id).length === 0;
      if (isUnclaimed && !isApiUser(account) && !store.plans.get(round.id)) store.channels.follow(channel.id, round.id);
      return this.#add(player, round.id, marked, manner);
    });
  }

  createTransfer(player: Player, transfer: Transfer, manner: Manner = {}): Intent | Refusal {
    const review = this.parts.transfers.review(transfer);
    return isRefusal(review) ? review : this.#add(player, undefined, transfer, manner);
  }

  /** Gives an unsigned draft another action of its round, or another transfer. What was built for the old one is void. */
  async amend(seen: Intent, action: RaceAction | Transfer): Promise<Intent | Refusal> {
    const { store, rounds, transfers, transitions, turns } = this.parts;
    const verdict =
      this.closed(seen) ??
      (action.type === "transfer"
        ? transfers.review(action)
        : await this.#judge(this.playerOf(seen).account, rounds.get(seen.roundId ?? ""), action));
    const intent = store.intents.get(seen.id) ?? seen;
    const refusal = this.closed(intent) ?? (isRefusal(verdict) ? verdict : undefined);
    if (refusal) return refusal;
    turns.leave(intent.id);
    const marked = action.type === "transfer" ? action : this.#marked(rounds.get(intent.roundId ?? ""), action);
    if (action.type !== "transfer")
      this.#takeControls(this.playerOf(intent).account, rounds.get(intent.roundId ?? ""), action);
    return (
      transitions.apply(intent, { state: "draft", action: marked, tx: undefined, txHash: undefined }) ?? {
        refused: "already-signed",
      }
    );
  }

  /** Cancelling twice, or after its time, is harmless. */
  cancel(intent: Intent): Intent | Refusal {
    if (!isUnsigned(intent) || this.isRegistered(intent)) return { refused: "already-signed" };
    if (intent.failure) return intent;
    this.parts.turns.leave(intent.id);
    return (
      this.parts.transitions.apply(intent, { state: "expired", failure: "cancelled" }) ?? { refused: "already-signed" }
    );
  }

  /** By the local view, as it stands. */
  check(account: Account, round: Round, action: RaceAction): Legal | Refusal {
    return this.#reviewer.check(account.id, round, this.parts.rounds.board(round), action);
  }

  async #judge(account: Account, round: Round, action: RaceAction): Promise<Legal | Refusal> {
    const verdict = this.check(account, round, action);
    if (!isRefusal(verdict) || (verdict.refused !== "not-ready" && verdict.refused !== "not-started")) return verdict;
    // While nothing is pending the tip is looked at seldom, and the wait may be over.
    await this.parts.chainSync.freshen(round.id).catch(ifUnreachable(undefined));
    return this.check(account, round, action);
  }

  #add({ account, channel }: Player, roundId: string | undefined, action: Action, { isFlown, reuses }: Manner): Intent {
    const { store, links, wallMs } = this.parts;
    const draft = { roundId, accountId: account.id, channelId: channel.id, action, isFlown };
    const idle = reuses ? store.intents.idleDraft(draft) : undefined;
    return idle && links.leftMs(idle) > LINK_MS / 2
      ? idle
      : store.intents.add({ ...draft, txHash: undefined, createdMs: wallMs() });
  }

  /** The owner cannot sign for a cockpit that the bot keeps spending, so asking to sign ends the ship's flight. */
  #takeControls(account: Account, round: Round, action: RaceAction): void {
    const { store, rounds, cockpits } = this.parts;
    const cockpit = "ship" in action ? cockpitOf(rounds.board(round), action.ship) : undefined;
    const activeRoute = cockpit && store.autopilot.activeRoute(round.id, cockpit.ship);
    if (!activeRoute || !cockpits.isOwner(account, round, cockpit)) return;
    // In the chat the reply says so, but a program's answer does not reach the pilot.
    if (isApiUser(account) && !activeRoute.isDone) stopRoute(this.parts, activeRoute, { why: "taken-over" });
    else store.autopilot.removeActiveRoute(activeRoute);
  }

  /** Marks a top-up as one while the old cockpit and its flight are still there to be seen. */
  #marked(round: Round, action: RaceAction): RaceAction {
    if (action.type !== "engage") return action;
    const { store, rounds, delegate } = this.parts;
    const cockpit = cockpitOf(rounds.board(round), action.ship);
    if (!cockpit || cockpit.delegate !== delegate?.hash) return action;
    const activeRoute = store.autopilot.activeRoute(round.id, action.ship);
    const stopped = activeRoute?.isDone ? undefined : activeRoute;
    return { ...action, topUp: { stopsFlight: stopped !== undefined, goal: stopped?.goal } };
  }

  find(id: number): Intent | undefined {
    return this.parts.store.intents.get(id);
  }

  /** The intent or, if it fell through another's doing, the one that stands in for it. */
  latest(id: number): Intent | undefined {
    const intent = this.find(id);
    const next = intent?.state === "failed" ? this.parts.store.intents.replacing(id) : undefined;
    return next ? this.latest(next.id) : intent;
  }

  /** What it spends that others may want at the same time, if anything. */
  claimOf(intent: Intent): Claim | undefined {
    const { id: intentId, accountId } = intent;
    const thing = this.#thingOf(intent);
    return thing === undefined ? undefined : { thing, accountId, intentId, keyId: this.parts.clientKeys.of(accountId) };
  }

  #thingOf({ roundId, action }: Intent): string | undefined {
    if (action.type === "create" || action.type === "mine") return `${roundId} pot`;
    if (action.type === "adventure" && action.startId !== undefined) return `adventure ${action.startId}`;
    if (action.type !== "gather" || roundId === undefined) return undefined;
    const { rounds } = this.parts;
    const ship = rounds.board(rounds.get(roundId)).ships.find(({ name }) => name === action.ship);
    return ship && `${roundId} ${formatCell(ship.cell)}`;
  }

  /** The outputs of the game, or of the adventure, that the intent could spend once what is pending has landed. */
  spendableBy(intent: Intent): string[] {
    const { rounds, pendingView, adventures } = this.parts;
    const { roundId, action } = intent;
    if (roundId !== undefined) return pendingView.objects(rounds.get(roundId)).map(({ utxo }) => utxo.ref);
    const adventure = action.type === "adventure" ? adventures.find(this.playerOf(intent), action.isShared) : undefined;
    return adventure ? [adventure.track.utxo.ref] : [];
  }

  /** Whether its transaction counts as sent by its wallet, and is being looked for. */
  isRegistered(intent: Intent): boolean {
    return this.parts.store.registered.holds(intent);
  }

  /** Tells its action from any that it is amended to. */
  digestOf({ action }: Intent): string {
    return createHash("sha256").update(toJson(action)).digest("hex");
  }

  /** A refusal if the action is no longer the one that was shown with this digest. */
  changedSince(intent: Intent, digest: string | undefined): Refusal | undefined {
    return digest === undefined || digest === this.digestOf(intent) ? undefined : { refused: "action-changed" };
  }

  /** Why the intent cannot be signed, whatever the board says. Nothing if it can. */
  closed(intent: Intent): Refusal | undefined {
    if (intent.state === "failed" || intent.state === "expired") return { refused: "link-expired" };
    if ((intent.state !== "draft" && intent.state !== "built") || this.isRegistered(intent))
      return { refused: "already-signed" };
    return this.parts.links.leftMs(intent) > 0 ? undefined : { refused: "link-expired" };
  }

  /** Judges a draft again, since the board may have changed since its command. */
  review(intent: Intent, { countsPending = false } = {}): AnyReview | Refusal {
    const { rounds, pendingView, adventures, transfers } = this.parts;
    const { action, roundId } = intent;
    if (action.type === "adventure") return this.closed(intent) ?? adventures.review(this.playerOf(intent), action);
    if (action.type === "transfer") return this.closed(intent) ?? transfers.review(action);
    if (isModeratorAction(action) || roundId === undefined) throw new Error("A chore's step is no draft.");
    const round = rounds.get(roundId);
    const board = countsPending ? boardOf(pendingView.objects(round)) : rounds.board(round);
    return this.closed(intent) ?? this.#reviewer.review(intent, round, board, action);
  }

  /** Of an intent that began with a command. */
  playerOf({ id, accountId, channelId }: Intent): Player {
    const { accounts, channels } = this.parts.store;
    if (accountId === undefined || channelId === undefined) throw new Error(`Nobody asked for the intent ${id}.`);
    return { account: accounts.get(accountId), channel: channels.get(channelId) };
  }
}
