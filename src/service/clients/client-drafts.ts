import type { Funds } from "../../chain/build/plan.js";
import type { RaceAction } from "../../game/action.js";
import { isRefusal } from "../../game/refusal.js";
import type { Transfer } from "../../game/transfer.js";
import type { Intent } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import type { Adventures } from "../adventures.js";
import type { Round } from "../core/rounds.js";
import type { SigningLinks } from "../core/signing-links.js";
import type { Player, Players } from "../people/players.js";
import type { Drafts } from "../pipeline/drafts.js";
import type { Orders, PlayerOrder } from "../programs/orders.js";
import type { Transfers } from "../transfers.js";
import type { ClientRefusal } from "./client-refusal.js";

const MOST_OPEN_DRAFTS = 50;
const KEPT_VOID = 10_000;

interface Parts {
  readonly store: Store;
  readonly players: Players;
  readonly orders: Orders;
  readonly drafts: Drafts;
  readonly transfers: Transfers;
  readonly adventures: Adventures;
  readonly links: SigningLinks;
}

/** A program's drafts. They are the same as the chat's, and take the same way to the chain. */
export class ClientDrafts {
  /** Oldest first. */
  readonly #void = new Set<string>();

  constructor(private readonly parts: Parts) {}

  /** For a person to sign by the link. Only its hash is kept, so it is given this once. */
  async create(
    player: Player,
    round: string | undefined,
    order: PlayerOrder,
  ): Promise<{ draft: Intent; link: string } | ClientRefusal> {
    if (this.open(player).length >= MOST_OPEN_DRAFTS) return { refused: "too-many-drafts", most: MOST_OPEN_DRAFTS };
    const draft = await this.add(player, round, order);
    return isRefusal(draft) ? draft : { draft, link: this.parts.links.issue({ kind: "intent", id: draft.id }) };
  }

  /** With `funds`, it is about to be built from them. */
  async add(
    player: Player,
    wanted: string | undefined,
    order: PlayerOrder,
    funds?: Funds,
  ): Promise<Intent | ClientRefusal> {
    const { orders, drafts, transfers, adventures } = this.parts;
    const manner = { reuses: funds !== undefined };
    if (order.type === "adventure") return adventures.draft(player, order.step, false);
    if (order.type === "transfer") {
      const transfer = transfers.read(order);
      return isRefusal(transfer) ? transfer : drafts.createTransfer(player, transfer, manner);
    }
    const round = this.#roundOf(player, wanted);
    if (isRefusal(round)) return round;
    const action = orders.actionOf(player.account, round, order, funds);
    return isRefusal(action) ? action : drafts.create(player, round, action, manner);
  }

  /** Those that can still be signed, oldest first. */
  open({ account }: Player): Intent[] {
    const { store } = this.parts;
    const all = [...store.intents.linkedDrafts(account.id), ...store.intents.unsignedStandIns(account.id)];
    return all.sort((a, b) => a.id - b.id).filter((draft) => !this.closed(draft));
  }

  /** If its transaction fell through another's doing, this is the draft that stands in for it, behind the same link. */
  own({ account }: Player, id: number): Intent | ClientRefusal {
    const draft = this.parts.drafts.latest(id);
    if (!draft || draft.jobId !== undefined) return { refused: "no-draft" };
    return draft.accountId === account.id ? draft : { refused: "not-your-draft" };
  }

  /** It keeps its link, its expiry and its round. */
  async amend(
    player: Player,
    id: number,
    wanted: string | undefined,
    order: PlayerOrder,
  ): Promise<Intent | ClientRefusal> {
    const { orders, transfers } = this.parts;
    const draft = this.own(player, id);
    if (isRefusal(draft)) return draft;
    const closed = this.closed(draft);
    if (closed) return closed;
    const isSameKind = order.type === "transfer" ? draft.action.type === "transfer" : draft.roundId !== undefined;
    if (!isSameKind || order.type === "adventure") return { refused: "other-kind" };
    if (order.type === "transfer") {
      const transfer = transfers.read(order);
      return isRefusal(transfer) ? transfer : this.#amend(draft, transfer);
    }
    const round = this.#roundOf(player, wanted ?? draft.roundId);
    if (!isRefusal(round) && round.id !== draft.roundId) return { refused: "other-kind" };
    const action = isRefusal(round) ? round : orders.actionOf(player.account, round, order);
    return isRefusal(action) ? action : this.#amend(draft, action);
  }

  cancel(player: Player, id: number): Intent | ClientRefusal {
    const draft = this.own(player, id);
    return isRefusal(draft) ? draft : this.parts.drafts.cancel(draft);
  }

  /** Why it can no longer be changed or built. */
  closed(draft: Intent): ClientRefusal | undefined {
    if (draft.failure === "cancelled") return { refused: "draft-cancelled" };
    return this.parts.drafts.closed(draft);
  }

  /** Notes that the draft, as it was before a change, holds a transaction that must not be sent any more. */
  replaced({ accountId, txHash }: Intent): void {
    if (txHash !== undefined) this.#void.add(`${accountId} ${txHash}`);
    const [oldest = ""] = this.#void;
    if (this.#void.size > KEPT_VOID) this.#void.delete(oldest);
  }

  isReplaced({ account }: Player, hash: string): boolean {
    return this.#void.has(`${account.id} ${hash}`);
  }

  async #amend(draft: Intent, action: RaceAction | Transfer): Promise<Intent | ClientRefusal> {
    const amended = await this.parts.drafts.amend(draft, action);
    if (!isRefusal(amended)) this.replaced(draft);
    return amended;
  }

  /** An id comes before a name, since a program must never end up in a round that was named after another's id. */
  #roundOf(player: Player, wanted: string | undefined): Round | ClientRefusal {
    const { players } = this.parts;
    if (wanted === undefined) return { refused: "round-needed" };
    const byId = players.wanted(`#${wanted}`);
    return players.roundOf(player, typeof byId === "string" ? wanted : byId);
  }
}
