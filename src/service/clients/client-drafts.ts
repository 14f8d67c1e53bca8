import { LRUCache } from "lru-cache";
import { isRefusal } from "../../game/refusal.js";
import type { Action, PlayerRequest } from "../../schemas/all-actions.js";
import type { Intent } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Player } from "../core/player.js";
import type { Refusal } from "../core/refusal.js";
import type { Round } from "../core/round-views.js";
import type { Players } from "../people/find-player-and-round.js";
import type { Drafts } from "../pipeline/drafts.js";
import type { Kinds, Requester } from "../pipeline/kind-interface.js";
import type { ClientRefusal } from "./client-refusal.js";
import { keysOf, readUsedAddresses } from "./used-addresses.js";

const MOST_OPEN_DRAFTS = 50;
const KEPT_REPLACED = 10_000;

interface Parts extends Uses<"network" | "store" | "links"> {
  readonly kinds: Kinds;
  readonly drafts: Drafts;
  readonly players: Players;
}

/** A client's drafts. They are the same as the chat's, and take the same way to the chain. */
export class ClientDrafts {
  /** By account and hash. */
  readonly #replaced = new LRUCache<string, true>({ max: KEPT_REPLACED });

  constructor(private readonly parts: Parts) {}

  /** For a person to sign by the link. Only the link's hash is stored, so it is given just this once. */
  async create(
    player: Player,
    round: string | undefined,
    request: PlayerRequest,
    usedAddresses?: readonly string[],
  ): Promise<{ draft: Intent; link: string } | ClientRefusal> {
    if (this.open(player).length >= MOST_OPEN_DRAFTS) return { refused: "too-many-drafts", most: MOST_OPEN_DRAFTS };
    const used = readUsedAddresses(this.parts.network, usedAddresses);
    if (isRefusal(used)) return used;
    const draft = await this.add(player, round, request, { funds: undefined, namedKeys: keysOf(used) });
    return isRefusal(draft) ? draft : { draft, link: this.parts.links.issue({ kind: "intent", id: draft.id }) };
  }

  /** With `funds`, it is about to be built from them. */
  async add(
    player: Player,
    wanted: string | undefined,
    request: PlayerRequest,
    { funds, namedKeys }: Pick<Requester, "funds" | "namedKeys">,
  ): Promise<Intent | ClientRefusal> {
    const { kinds, drafts } = this.parts;
    const round = kinds.forRequest(request).isInRound ? this.#roundOf(player, wanted) : undefined;
    if (isRefusal(round)) return round;
    const action = this.#actionOf(request, { player, roundId: round?.id, funds, namedKeys });
    return isRefusal(action) ? action : drafts.create(player, round, action, { reuses: funds !== undefined });
  }

  /** Those that can still be signed, oldest first. */
  open({ account }: Player): Intent[] {
    const { store } = this.parts;
    const all = [...store.intents.linkedDrafts(account.id), ...store.intents.unsignedRedrafts(account.id)];
    return all.sort((a, b) => a.id - b.id).filter((draft) => !this.whyClosed(draft));
  }

  /** If its transaction was lost and drafted again, this is the new draft, which has the same link. */
  own({ account }: Player, id: number): Intent | ClientRefusal {
    const draft = this.parts.drafts.latest(id);
    if (!draft || draft.jobId !== undefined) return { refused: "no-draft" };
    return draft.accountId === account.id ? draft : { refused: "not-your-draft" };
  }

  /** It keeps its link and its expiry. In a round it can become any action of that round. Otherwise it keeps its kind. */
  async amend(
    player: Player,
    id: number,
    wanted: string | undefined,
    request: PlayerRequest,
    usedAddresses?: readonly string[],
  ): Promise<Intent | ClientRefusal> {
    const { network, kinds, drafts } = this.parts;
    const used = readUsedAddresses(network, usedAddresses);
    if (isRefusal(used)) return used;
    const draft = this.own(player, id);
    if (isRefusal(draft)) return draft;
    const closed = this.whyClosed(draft);
    if (closed) return closed;
    const kind = kinds.forRequest(request);
    const fits = kind.isInRound ? draft.roundId !== undefined : kind === kinds.of(draft.action);
    if (!fits || kind.isFixed) return { refused: "other-kind" };
    const round = kind.isInRound ? this.#roundOf(player, wanted ?? draft.roundId) : undefined;
    if (isRefusal(round)) return round;
    if (round?.id !== draft.roundId) return { refused: "other-kind" };

    const action = this.#actionOf(request, {
      player,
      roundId: draft.roundId,
      funds: undefined,
      namedKeys: keysOf(used),
    });
    const amended = isRefusal(action) ? action : await drafts.amend(draft, action);
    if (!isRefusal(amended)) this.noteReplaced(draft);
    return amended;
  }

  cancel(player: Player, id: number): Intent | ClientRefusal {
    const draft = this.own(player, id);
    return isRefusal(draft) ? draft : this.parts.drafts.cancel(draft);
  }

  /** Why it can no longer be changed or built. */
  whyClosed(draft: Intent): ClientRefusal | undefined {
    return draft.failure === "cancelled" ? { refused: "draft-cancelled" } : this.parts.drafts.whyClosed(draft);
  }

  /** Pass the draft as it was before a change. The transaction that it held must not be sent any more. */
  noteReplaced({ accountId, txHash }: Intent): void {
    if (txHash !== undefined) this.#replaced.set(`${accountId} ${txHash}`, true);
  }

  isReplaced({ account }: Player, hash: string): boolean {
    return this.#replaced.has(`${account.id} ${hash}`);
  }

  #actionOf(request: PlayerRequest, requester: Requester): Action | Refusal {
    const action = this.parts.kinds.forRequest(request).fromRequest?.(request, requester);
    if (!action) throw new Error(`The kind "${request.type}" takes no request.`);
    return action;
  }

  /** An id wins over a name, so that a client never ends up in a round that was named after another round's id. */
  #roundOf(player: Player, wanted: string | undefined): Round | ClientRefusal {
    const { players } = this.parts;
    if (wanted === undefined) return { refused: "round-needed" };
    const byId = players.wanted(`#${wanted}`);
    return players.roundOf(player, typeof byId === "string" ? wanted : byId);
  }
}
