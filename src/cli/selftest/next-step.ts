// What the self-test does next. It is worked out from the chain and the bot's intents, so no restart repeats a step.

import { closable } from "../../chain/actions/close-round.js";
import type { Ship } from "../../game/board-types.js";
import { ASTERIA } from "../../game/cell.js";
import { isRefusal } from "../../game/refusal.js";
import type { RaceAction } from "../../schemas/race-actions.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Round } from "../../service/core/round-views.js";
import type { RunningGame } from "../../service/create-game-service.js";
import { type Intent, isSent } from "../../store/intents.js";
import type { RoundPlan } from "../../store/round-plans.js";
import type { TestWallet } from "./test-wallet.js";
import { CELLS, PELLET_FUEL } from "./tiny-round.js";

/** Far more than one test signs, with all its tries. */
const MOST_INTENTS = 500;
/** The blocks that must follow the last transaction. By then a rollback is unlikely, and the API lists its outputs. */
const FINAL_BLOCKS = 2;

export type Step =
  /** `name` completes "Could not …". */
  | { readonly is: "send"; readonly name: string; send(): Promise<Refusal | undefined> }
  /** `what` completes "Waiting for …". */
  | { readonly is: "wait"; readonly what: string; readonly untilMs?: number }
  | { readonly is: "fail"; readonly why: string }
  | { readonly is: "done" };

const FOR_A_BLOCK: Step = { is: "wait", what: "a block" };
const OUT_OF_TIME: Step = { is: "fail", why: "The round's time ran out before the play was through." };

export class TestSteps {
  constructor(
    private readonly game: RunningGame,
    private readonly wallet: TestWallet,
    private readonly plan: RoundPlan,
  ) {}

  /** What the wallet and autopilot have signed in the round, oldest first. Some may not have landed. */
  signed(): Intent[] {
    const intents = this.game.store.intents.signedBy(this.wallet.player.account, MOST_INTENTS);
    return intents.filter(({ roundId }) => roundId === this.plan.roundId).reverse();
  }

  /** Whether the play is through. */
  hasMined(): boolean {
    return this.signed().some((intent) => isSent(intent) && intent.action.type === "mine");
  }

  /** Once the test has failed, only the steps that take back what is locked are left. */
  next(hasFailed: boolean): Step {
    const sent = this.signed().filter(isSent);
    const round = this.game.rounds.find(this.plan.roundId);
    // As on the signing page, the opening is built on the founding while that is still pending.
    const deploying = hasFailed ? undefined : this.#deploy(sent);
    if (deploying) return deploying;
    if (!round) return { is: "done" };
    if (hasFailed) this.#stopAutopilot(round, sent);
    if (sent.some(({ state }) => state === "pending")) return FOR_A_BLOCK;
    return hasFailed || this.hasMined() ? this.#takeBack(round, sent) : this.#play(round, sent);
  }

  #deploy(sent: readonly Intent[]): Step | undefined {
    const { rounds, pendingView, clock } = this.game;
    const round = rounds.find(this.plan.roundId);
    if (sent.some(({ action }) => action.type !== "deploy")) return undefined;
    const objects = round ? pendingView.objects(round) : [];
    if (objects.some(({ kind }) => kind === "pot")) return undefined;
    // It may be in a block already, and then the next would be paid for twice.
    if (pendingView.refusedIn(this.plan.roundId)) return FOR_A_BLOCK;
    if (clock.nowMs >= this.plan.terms.startMs)
      return { is: "fail", why: "The round's start came before its deployment was through." };
    return this.#job(objects.length === 0 ? "found the round" : "open the round", "deploy");
  }

  #play(round: Round, sent: readonly Intent[]): Step {
    const { clock, autopilot, autopilotAccess } = this.game;
    const isDoneByHand = (type: RaceAction["type"]): boolean =>
      sent.some(({ action, isFlown }) => action.type === type && !isFlown);
    // Autopilot would try it again, and a later success would hide the fault.
    const rejected = this.signed().find(({ failure }) => failure === "rejected");
    if (rejected) return { is: "fail", why: `The network rejected the transaction ${rejected.txHash}.` };
    if (clock.tipMs >= round.terms.endMs) return OUT_OF_TIME;

    const [byHand, onAutopilot] = this.#shipNames(sent);
    if (!byHand) return this.#action("create a ship", round, { type: "create", cell: CELLS.handStart });
    if (!onAutopilot) {
      const limits = autopilotAccess.limitsFor(round, {});
      const action = { type: "create", cell: CELLS.autopilotStart, autopilot: limits } as const;
      return this.#action("create a ship with autopilot", round, action);
    }

    // The wallet is also autopilot's collateral, so it spends nothing while autopilot flies.
    const name = isDoneByHand("move") ? onAutopilot : byHand;
    const ship = this.#onBoard(round, name);
    if (!ship) return { is: "fail", why: `${name} has left the board.` };
    if (clock.tipMs < ship.readyAtMs) {
      const what = clock.tipMs < round.terms.startMs ? "the round's start" : `${name} to be ready`;
      return { is: "wait", what, untilMs: ship.readyAtMs };
    }
    if (!isDoneByHand("gather"))
      return this.#action("gather", round, { type: "gather", ship: name, amount: PELLET_FUEL });
    if (name === byHand) return this.#action("move", round, { type: "move", ship: name, cell: CELLS.handGoal });
    return autopilot.of(round, ship) ? { is: "wait", what: "autopilot" } : this.#fly(round, ship);
  }

  #takeBack(round: Round, sent: readonly Intent[]): Step {
    const { rounds, clock, store } = this.game;
    // Quitting returns a ship's cockpit too.
    const ship = this.#shipNames(sent).find((name) => this.#onBoard(round, name));
    if (ship) return this.#action(`quit with ${ship}`, round, { type: "quit", ship });
    const { endMs } = round.terms;
    const left = closable(rounds.objects(round));
    const isLocked = clock.tipMs < endMs && !left.some(({ kind }) => kind === "unopened");
    if (left.length > 0)
      return isLocked ? { is: "wait", what: "the round's end", untilMs: endMs } : this.#job("close the round", "close");

    const last = store.view.tx(round.id, sent.at(-1)?.txHash ?? "");
    return last && clock.tip.height < last.height + FINAL_BLOCKS
      ? { is: "wait", what: `${FINAL_BLOCKS} more blocks` }
      : { is: "done" };
  }

  #stopAutopilot(round: Round, sent: readonly Intent[]): void {
    for (const ship of this.#shipNames(sent)) this.game.autopilot.cancel(this.wallet.player.account, round, ship);
  }

  /** In the order of their creation. Anyone can join a round, so the names cannot be known beforehand. */
  #shipNames(sent: readonly Intent[]): string[] {
    return sent
      .filter(({ action }) => action.type === "create")
      .flatMap(({ txHash = "" }) => this.game.store.view.tx(this.plan.roundId, txHash)?.events[0]?.ship ?? []);
  }

  #onBoard(round: Round, name: string): Ship | undefined {
    return this.game.rounds.board(round).ships.find((ship) => ship.name === name);
  }

  #job(name: string, type: "deploy" | "close"): Step {
    const { game, wallet, plan } = this;
    const send = async (): Promise<Refusal | undefined> => {
      const job = game.jobs.request(wallet.player, type, plan);
      return isRefusal(job) ? job : wallet.send(game.signing.ofJob(job));
    };
    return { is: "send", name, send };
  }

  #action(name: string, round: Round, action: RaceAction): Step {
    const { game, wallet } = this;
    const send = async (): Promise<Refusal | undefined> => {
      const intent = await game.drafts.create(wallet.player, round, action, { reuses: true });
      return isRefusal(intent) ? intent : wallet.send(game.signing.ofIntent(intent));
    };
    return { is: "send", name, send };
  }

  #fly(round: Round, ship: Ship): Step {
    const { game, wallet } = this;
    const planned = game.routePlanner.route(round, ship);
    if (planned.found === "too-late") return OUT_OF_TIME;
    if (planned.found !== "route") return { is: "fail", why: `${ship.name} has no route to Asteria.` };
    const send = async (): Promise<Refusal | undefined> => {
      const started = await game.autopilot.flyRoute(wallet.player, round, ship, planned.route, ASTERIA);
      return isRefusal(started) ? started : undefined;
    };
    return { is: "send", name: "fly on autopilot", send };
  }
}
