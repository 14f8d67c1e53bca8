import { createHash } from "node:crypto";
import { ifUnreachable } from "../../chain/blockfrost/chain-unreachable-error.js";
import { isRefusal } from "../../game/refusal.js";
import type { Action } from "../../schemas/all-actions.js";
import type { Intent } from "../../store/intents.js";
import { isSent, isUnsigned } from "../../store/intents.js";
import { toJson } from "../../store/json-columns.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Player } from "../core/player.js";
import type { Refusal } from "../core/refusal.js";
import { isTooEarly } from "../core/refusal.js";
import type { Round } from "../core/round-views.js";
import { LINK_MS } from "../core/signing-links.js";
import type { GroupOf } from "../limits/chain-request-allowance.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { Draft, Kinds, Review } from "./kind-interface.js";
import type { Claim, SigningQueues } from "./pot-and-pellet-queues.js";

interface DraftOptions {
  /** Stored with the intent, for its kind: the bot's own key signs it. */
  readonly isFlown?: boolean;
  /** For a caller that asks repeatedly: returns its earlier draft of the same action, if nothing was built from that. */
  readonly reuses?: boolean;
}

interface Parts extends Uses<"store" | "links" | "freshen" | "wallMs"> {
  readonly kinds: Kinds;
  readonly transitions: IntentTransitions;
  readonly queues: SigningQueues;
  readonly groupOf: GroupOf;
}

const ALREADY_SIGNED = { refused: "already-signed" } as const;

function draftOf({ account, channel }: Player, round: Round | undefined, action: Action): Draft {
  return { roundId: round?.id, accountId: account.id, channelId: channel.id, action };
}

/** The first stage: actions that are allowed, and that nobody has signed yet. */
export class Drafts {
  constructor(private readonly parts: Parts) {}

  /** Judges the action by the local view, and stores it. */
  async create(
    player: Player,
    round: Round | undefined,
    action: Action,
    options: DraftOptions = {},
  ): Promise<Intent | Refusal> {
    const { store, kinds, links, wallMs } = this.parts;
    const asked = { ...draftOf(player, round, action), isFlown: options.isFlown };
    const refusal = await this.#judge(asked);
    return store.atomically(() => {
      const draft = { ...asked, action: kinds.of(action).onDraft?.(asked, refusal) ?? action };
      if (refusal) return refusal;
      const earlier = options.reuses ? store.intents.idleDraft(draft) : undefined;
      if (earlier && links.leftMs(earlier) > LINK_MS / 2) return earlier;
      return store.intents.add(draft, wallMs());
    });
  }

  /** Gives an unsigned draft another action. A transaction that was built for the old action can no longer be sent. */
  async amend(seen: Intent, asked: Action): Promise<Intent | Refusal> {
    const { kinds, transitions, queues } = this.parts;
    const draft = { roundId: seen.roundId, accountId: seen.accountId, channelId: seen.channelId, action: asked };
    const verdict = this.whyClosed(seen) ?? (await this.#judge(draft));
    const intent = this.find(seen.id) ?? seen;
    const refusal = this.whyClosed(intent) ?? verdict;
    if (refusal) return refusal;
    queues.leave(intent.id);
    const action = kinds.of(asked).onDraft?.(draft, undefined) ?? asked;
    return transitions.apply(intent, { state: "draft", action, tx: undefined, txHash: undefined }) ?? ALREADY_SIGNED;
  }

  /** Cancelling twice, or after the draft has expired, is harmless. */
  cancel(intent: Intent): Intent | Refusal {
    if (!isUnsigned(intent) || this.isRegistered(intent)) return ALREADY_SIGNED;
    if (intent.failure) return intent;
    this.parts.queues.leave(intent.id);
    return this.parts.transitions.apply(intent, { state: "expired", failure: "cancelled" }) ?? ALREADY_SIGNED;
  }

  /** Why `create` would refuse the action, by the local view as it stands. Stores nothing. */
  check(player: Player, round: Round | undefined, action: Action): Refusal | undefined {
    return this.#check(draftOf(player, round, action));
  }

  /** Judges a stored draft again, since the chain may have changed. */
  review(intent: Intent): Review | Refusal {
    return this.whyClosed(intent) ?? this.parts.kinds.of(intent.action).review(intent, { countsPending: false });
  }

  find(id: number): Intent | undefined {
    return this.parts.store.intents.get(id);
  }

  /** The intent or, if it was lost and drafted again, the newest draft that replaces it. */
  latest(id: number): Intent | undefined {
    const intent = this.find(id);
    const next = intent?.state === "failed" ? this.parts.store.intents.replacing(id) : undefined;
    return next ? this.latest(next.id) : intent;
  }

  /** Its entry in a signing queue. Nothing if it contends for no output. */
  claimOf(intent: Intent): Claim | undefined {
    const { id: intentId, accountId, action } = intent;
    const output = this.parts.kinds.of(action).contendsFor?.(intent);
    return output === undefined ? undefined : { output, accountId, intentId, groupId: this.parts.groupOf(accountId) };
  }

  /** Whether its wallet is said to have sent its transaction, which the bot now looks for. */
  isRegistered(intent: Intent): boolean {
    return this.parts.store.registered.holds(intent);
  }

  /** Changes when the draft is amended. */
  digestOf({ action }: Intent): string {
    return createHash("sha256").update(toJson(action)).digest("hex");
  }

  /** A refusal if the action is no longer the one that was shown with this digest. */
  changedSince(intent: Intent, digest: string | undefined): Refusal | undefined {
    return digest === undefined || digest === this.digestOf(intent) ? undefined : { refused: "action-changed" };
  }

  /** Why the intent cannot be signed, whatever the chain says. Nothing if it can. */
  whyClosed(intent: Intent): Refusal | undefined {
    if (intent.state === "failed" || intent.state === "expired") return { refused: "link-expired" };
    if (isSent(intent) || this.isRegistered(intent)) return ALREADY_SIGNED;
    return this.parts.links.leftMs(intent) > 0 ? undefined : { refused: "link-expired" };
  }

  #check(draft: Draft): Refusal | undefined {
    const review = this.parts.kinds.of(draft.action).review(draft, { countsPending: false });
    return isRefusal(review) ? review : undefined;
  }

  async #judge(draft: Draft): Promise<Refusal | undefined> {
    const refusal = this.#check(draft);
    if (!refusal || !isTooEarly(refusal)) return refusal;
    // The tip is read seldom while nothing is pending, so the wait may be over already.
    await this.parts.freshen(draft.roundId).catch(ifUnreachable(undefined));
    return this.#check(draft);
  }
}
