// What the pipeline needs to know about a kind of transaction. docs/architecture.md says how to add one.

import type { BuiltAction, TxCost } from "../../chain/actions/build-action-tx.js";
import type { Funds } from "../../chain/build/tx-plan.js";
import type { GameEvent } from "../../game/board-types.js";
import type { Payee } from "../../game/transfer-limits.js";
import { isFormFor } from "../../schemas/action-schema.js";
import type { Action, AnySchema, PlayerRequest } from "../../schemas/all-actions.js";
import type { Failure, Intent, IntentTx, NewIntent } from "../../store/intents.js";
import type { Text } from "../../text/formatted-text.js";
import type { CommandButton } from "../core/command-button.js";
import type { AddressedNotice } from "../core/outbox.js";
import type { Player } from "../core/player.js";
import type { Refusal } from "../core/refusal.js";

/** An action, and who asks for it. It has an id once it is stored as an intent. */
export interface Draft<A extends Action = Action> extends NewIntent {
  readonly id?: number;
  readonly action: A;
}

export type IntentOf<A extends Action> = Intent & { readonly action: A };

/** A draft that is allowed as things stand. */
export interface Review {
  /** Before any wallet is known. */
  readonly estimate: TxCost;
  /** What follows from signing, warnings first. The chat's version may be read by a group. */
  details(where: "chat" | "page"): Text[];
  /** Other choices, shown in the chat beside the signing link. */
  buttons?(): CommandButton[];
  /** The units of the tokens that the wallet must give. */
  readonly tokens?: readonly string[];
  /** `windowMs` is the time allowed for signing and for reaching a block. */
  build(funds: Funds, windowMs: number): BuiltAction | Refusal;
}

/** A transaction was found in a block or, with `isUndone`, a rollback removed it. */
export interface TxOutcome {
  readonly isUndone: boolean;
  /** What it did to ships. */
  readonly events: readonly GameEvent[];
}

export type LossCause = Extract<Failure, "timed-out" | "overtaken" | "orphaned">;

/** Such as "Tip 5 ADA", and " to Bob". */
export interface ActionTitle {
  readonly text: string;
  readonly toWhom?: Text;
}

/** A post in a channel. A button is its author's alone unless it is for `anyone`. */
export interface OutcomePost {
  readonly text: Text;
  readonly buttons?: readonly (CommandButton & { readonly anyone?: boolean })[];
  readonly roundId?: string;
}

/** Who makes a request through the API. `funds` are given when the transaction is built at once. */
export interface Requester {
  readonly player: Player;
  readonly roundId: string | undefined;
  readonly funds: Funds | undefined;
  /** The payment keys of the addresses that the request names as its wallet's. They prove nothing. */
  readonly namedKeys: readonly string[];
}

export interface Kind<A extends Action = Action, Request = PlayerRequest> {
  /** Whether it belongs to a round, which a request must then name. */
  readonly isInRound: boolean;
  /** The time allowed for signing and for reaching a block, if not the network's usual. */
  readonly windowMs?: number;
  /** Set if a client may not change its drafts. */
  readonly isFixed?: boolean;

  /** Makes every choice that a client's request leaves open. A job's actions have no request of their own. */
  fromRequest?(request: Request, requester: Requester): A | Refusal;
  /** Judges the draft. With `countsPending`, this bot's pending transactions count as done. */
  review(draft: Draft<A>, options: { readonly countsPending: boolean }): Review | Refusal;
  /** Runs when the action is asked for, also if it is refused. Returns the action to store. */
  onDraft?(draft: Draft<A>, refusal: Refusal | undefined): A;
  /** Reads from the chain what the local view may lack. Runs before each build. */
  refresh?(draft: Draft<A>): Promise<void>;

  /** Names the output that it spends and that others may want too. Drafts with the same name take turns. */
  contendsFor?(draft: Draft<A>): string | undefined;
  /** The outputs that it may spend and that others may spend too. By default, those of its round. */
  sharedOutputs?(draft: Draft<A>): string[];
  /** The first slot in which it is valid. A signature that comes earlier is refused, and can be sent again later. */
  validFromSlot?(action: A): number | undefined;
  /** Why a signed transaction must not be sent, although the node would take it. */
  checkSigned?(intent: IntentOf<A>, tx: IntentTx): Refusal | undefined;
  /** A clearer refusal than `missing-signature`, if there is one. `hasSigned` is asked with a key hash. */
  whyUnsigned?(intent: IntentOf<A>, hasSigned: (key: string) => boolean): Refusal | undefined;

  /**
   * What happens when a sent transaction can no longer land. `tell` posts a button that asks for it again. `redraft`
   * also stores a new draft at once, unless the time ran out. Never redraft what could be paid twice.
   */
  ifLost(intent: IntentOf<A>, cause: LossCause): "redraft" | "tell" | "silent";
  /** What it acts on, such as a ship. Sending an action withdraws any redraft of the same kind and subject. */
  subjectOf?(action: A): string | undefined;
  /** Sent after the posts about what happened to ships, which every transaction of a round gets. */
  notices?(intent: IntentOf<A>, outcome: TxOutcome): AddressedNotice[];
  /** The words for a notice that holds only `intentId` and `isUndone`. */
  post?(intent: IntentOf<A>, isUndone: boolean): OutcomePost | undefined;

  title(action: A): ActionTitle;
  /** A button that asks for the same action again. */
  retry(action: A, nowMs: number): CommandButton;
  /** Completes "comes back when you", about its deposit. */
  readonly depositReturns?: string;
  /** Who receives what, for the signing page. */
  payees?(action: A): (Payee & { readonly name?: string | undefined })[];
  /** The help to offer under a refusal, if not the game's. */
  readonly helpTopic?: "tipping";
}

/** The kinds that this bot serves. */
export class Kinds {
  readonly #entries: { readonly schema: AnySchema; readonly kind: Kind }[] = [];

  add(schema: AnySchema, kind: Kind): void {
    this.#entries.push({ schema, kind });
  }

  get schemas(): AnySchema[] {
    return this.#entries.map(({ schema }) => schema);
  }

  of(action: Action): Kind {
    return this.#find("stored", action).kind;
  }

  forRequest(request: PlayerRequest): Kind {
    return this.#find("request", request).kind;
  }

  #find(form: "stored" | "request", { type }: { readonly type: string }) {
    const entry = this.#entries.find(({ schema }) => isFormFor(schema[form], type));
    if (!entry) throw new Error(`No kind of transaction is defined for "${type}".`);
    return entry;
  }
}
