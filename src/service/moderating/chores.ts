import type { Cost } from "../../chain/actions/build.js";
import { closable } from "../../chain/actions/close.js";
import {
  admittingTxs,
  closingTxs,
  estimateAdmitting,
  estimateClosing,
  estimateDeploying,
  placingTxs,
} from "../../chain/deploy/estimate.js";
import { unplaced } from "../../chain/deploy/steps.js";
import { lovelaceOf, sum } from "../../chain/ledger/value.js";
import { boardOf, type GameObject } from "../../chain/objects.js";
import type { Chore } from "../../game/action.js";
import type { Pot } from "../../game/board.js";
import type { Placement } from "../../game/field.js";
import { isRefusal } from "../../game/refusal.js";
import { type Entry, entriesOf } from "../../game/tournament.js";
import type { StoredChore } from "../../store/chores.js";
import { type Intent, isSent } from "../../store/intents.js";
import type { Plan } from "../../store/plans.js";
import type { Store } from "../../store/store.js";
import type { ChainClock } from "../following/chain-clock.js";
import type { Player } from "../people/players.js";
import type { Refusal } from "../refusal.js";
import type { Rounds } from "../rounds.js";
import type { ChainFacts } from "../signing/chain-facts.js";
import type { Outlook } from "../signing/outlook.js";

/** How long a chore's link can be signed. A large board takes many signatures. */
const CHORE_MS = 2 * 3_600_000;

/** What is left of a chore, counting this bot's pending transactions as done. */
export type Work = { readonly plan: Plan; readonly txs: number; readonly estimate: Cost } & (
  | { readonly type: "deploy"; readonly isFounded: boolean; readonly pellets: readonly Placement[] }
  | { readonly type: "admit"; readonly pot: Pot; readonly entries: readonly Entry[] }
  | { readonly type: "close"; readonly wasOpened: boolean; readonly pellets: number }
);

export interface Progress {
  /** The chore's transactions that are on their way or on the chain. A deployment counts those of earlier links too. */
  readonly sent: readonly Intent[];
  /** `nothing-to-do` once all is sent. */
  readonly work: Work | Refusal;
}

interface Parts {
  readonly store: Store;
  readonly rounds: Rounds;
  readonly outlook: Outlook;
  readonly facts: ChainFacts;
  readonly clock: ChainClock;
  readonly wallMs: () => number;
}

/** Deploying, admitting and closing. A chore keeps no count of its own, so any link takes up where another left off. */
export class Chores {
  constructor(private readonly parts: Parts) {}

  request({ account, channel }: Player, type: Chore["type"], plan: Plan): StoredChore | Refusal {
    const work = this.#workOf(type, plan);
    if (isRefusal(work)) return work;
    const origin = { roundId: plan.roundId, accountId: account.id, channelId: channel.id };
    return this.parts.store.chores.add({ ...origin, type, createdMs: this.parts.wallMs() });
  }

  find(id: number): StoredChore | undefined {
    return this.parts.store.chores.get(id);
  }

  nameOf({ roundId }: StoredChore): string {
    return this.parts.store.plans.get(roundId)?.name ?? roundId;
  }

  leftMs({ createdMs }: StoredChore): number {
    return Math.max(0, createdMs + CHORE_MS - this.parts.wallMs());
  }

  progress(chore: StoredChore): Progress {
    const { store } = this.parts;
    const sent = store.intents
      .ofChores(chore.roundId)
      .filter(
        (intent) =>
          isSent(intent) && (chore.type === "deploy" ? intent.action.type === "deploy" : intent.choreId === chore.id),
      );
    const plan = store.plans.get(chore.roundId);
    const work: Work | Refusal = plan ? this.#workOf(chore.type, plan) : { refused: "link-expired" };
    return { sent, work: isRefusal(work) || this.leftMs(chore) > 0 ? work : { refused: "link-expired" } };
  }

  /** The transaction that waits for a signature, if one has been built. */
  unsigned({ id, roundId }: StoredChore): Intent | undefined {
    return this.parts.store.intents
      .ofChores(roundId)
      .find((intent) => intent.choreId === id && intent.state === "built");
  }

  #workOf(type: Chore["type"], plan: Plan): Work | Refusal {
    const round = this.parts.rounds.find(plan.roundId);
    const objects = round ? this.parts.outlook.objects(round) : [];
    if (type === "deploy") return this.#deploying(plan, objects);
    return type === "admit" ? this.#admitting(plan, objects) : this.#closing(plan, objects);
  }

  #deploying(plan: Plan, objects: readonly GameObject[]): Work | Refusal {
    const { store, facts, clock } = this.parts;
    if (store.intents.ofChores(plan.roundId).some((intent) => isSent(intent) && intent.action.type === "close")) {
      return { refused: "round-closed" };
    }
    if (objects.some(({ kind }) => kind === "pot")) return { refused: "nothing-to-do", chore: "deploy" };
    const isFounded = objects.some(({ kind }) => kind === "unopened");
    if (clock.nowMs >= plan.terms.startMs) return { refused: "start-missed", isFounded };

    const pellets = unplaced(store.plans.pellets(plan.roundId), objects);
    const isTournament = plan.terms.tournament !== undefined;
    const estimate = estimateDeploying(facts.parameters, {
      pellets,
      potLovelace: plan.potLovelace,
      isTournament,
      isFounded,
    });
    return {
      type: "deploy",
      plan,
      isFounded,
      pellets,
      estimate,
      txs: placingTxs(pellets.length) + (isFounded ? 0 : 1),
    };
  }

  #admitting(plan: Plan, objects: readonly GameObject[]): Work | Refusal {
    const board = boardOf(objects);
    if (!plan.terms.tournament) return { refused: "no-tournament" };
    if (!board.pot) return { refused: "no-pot" };
    const entries = entriesOf(plan.terms, board);
    if (entries.length === 0) return { refused: "nothing-to-do", chore: "admit" };
    if (this.parts.clock.nowMs >= plan.terms.startMs) return { refused: "admission-over" };
    const { length } = entries;
    return {
      type: "admit",
      plan,
      pot: board.pot,
      entries,
      txs: admittingTxs(length),
      estimate: estimateAdmitting(length),
    };
  }

  #closing(plan: Plan, objects: readonly GameObject[]): Work | Refusal {
    const left = closable(objects);
    if (left.length === 0) return { refused: "nothing-to-do", chore: "close" };
    const wasOpened = !left.some(({ kind }) => kind === "unopened");
    if (wasOpened && this.parts.clock.tipMs < plan.terms.endMs) return { refused: "not-over", endMs: plan.terms.endMs };

    const { pot, pellets } = boardOf(left);
    const potLovelace = pot?.lovelace ?? 0n;
    const depositLovelace = lovelaceOf(sum(...left.map(({ utxo }) => utxo.value))) - potLovelace;
    const estimate = estimateClosing(pellets.length, potLovelace, depositLovelace);
    return { type: "close", plan, wasOpened, pellets: pellets.length, txs: closingTxs(pellets.length), estimate };
  }
}
