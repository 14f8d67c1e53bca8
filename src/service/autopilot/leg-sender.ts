import type { Logger } from "pino";
import { ChainUnreachable } from "../../chain/blockfrost/unreachable.js";
import type { Flyable } from "../../game/autopilot.js";
import { isRefusal } from "../../game/refusal.js";
import type { ActiveRoute } from "../../store/autopilot.js";
import type { Intent } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import type { ChainClock } from "../core/chain-clock.js";
import { type Refusal, unreachable } from "../core/refusal.js";
import type { Rounds } from "../core/rounds.js";
import type { Builder } from "../pipeline/builder.js";
import type { Drafts } from "../pipeline/drafts.js";
import type { Submitter } from "../pipeline/submitter.js";
import type { AutopilotAccess } from "./autopilot-access.js";
import type { DelegateWallet } from "./delegate-wallet.js";

/** A ship's idle time counts toward its flight, so waiting brings a landing within the ledger's horizon. */
const HORIZON_WAIT_MS = 10 * 60_000;

export interface SenderParts {
  readonly store: Store;
  readonly rounds: Rounds;
  readonly clock: ChainClock;
  readonly cockpits: AutopilotAccess;
  readonly delegate: DelegateWallet | undefined;
  readonly drafts: Drafts;
  readonly builder: Builder;
  readonly submitter: Submitter;
  readonly log: Logger;
}

type ShipId = Pick<ActiveRoute, "roundId" | "ship">;

const keyOf = ({ roundId, ship }: ShipId): string => `${roundId} ${ship}`;

/** Builds one leg of a flight, signs it with the delegate's key, and submits it. */
export class LegSender {
  readonly #inHand = new Map<string, Promise<unknown>>();
  readonly #restsUntilMs = new Map<string, number>();

  constructor(private readonly parts: SenderParts) {}

  /** Whether a transaction is being built or sent for the ship. */
  isSending(ship: ShipId): boolean {
    return this.#inHand.has(keyOf(ship));
  }

  /** Until the tip reaches this time, another try would only meet the last one's refusal. */
  restsUntilMs(ship: ShipId): number {
    return this.#restsUntilMs.get(keyOf(ship)) ?? 0;
  }

  async drained(): Promise<void> {
    await Promise.allSettled(this.#inHand.values());
  }

  send(activeRoute: ActiveRoute, index: number, action: Flyable): Promise<Intent | Refusal> {
    const key = keyOf(activeRoute);
    this.#restsUntilMs.delete(key);
    const sending = this.#send(activeRoute, index, action)
      .catch((error: unknown) => {
        if (error instanceof ChainUnreachable) return unreachable(error);
        throw error;
      })
      .finally(() => this.#inHand.delete(key));
    this.#inHand.set(key, sending);
    return sending;
  }

  async #send(activeRoute: ActiveRoute, index: number, action: Flyable): Promise<Intent | Refusal> {
    const { store, rounds, clock, drafts, builder, submitter, delegate, log } = this.parts;
    if (!delegate) return { refused: "autopilot", why: "no-delegate" };
    const player = {
      account: store.accounts.get(activeRoute.accountId),
      channel: store.channels.get(activeRoute.channelId),
    };
    const intent = await drafts.create(player, rounds.get(activeRoute.roundId), action, {
      isFlown: true,
      reuses: true,
    });
    if (isRefusal(intent)) return intent;
    const tx = await builder.build(intent.id, await delegate.funds(), delegate.windowMs);
    if (isRefusal(tx)) {
      if (tx.refused === "beyond-horizon") this.#restsUntilMs.set(keyOf(activeRoute), clock.tipMs + HORIZON_WAIT_MS);
      if (tx.refused === "autopilot" && tx.why === "no-collateral") {
        delegate.doubt();
        log.error("The delegate key has no collateral, so autopilot cannot fly. Run asteria-bot doctor.");
      }
      return tx;
    }
    const change = this.#changeSince(activeRoute, index);
    if (change) {
      drafts.cancel(drafts.find(intent.id) ?? intent);
      return change;
    }
    const tries = activeRoute.triedLeg === index ? activeRoute.tries + 1 : 1;
    store.autopilot.saveActiveRoute({ ...activeRoute, isDone: false, triedLeg: index, tries });
    const refusal = await submitter.submit(intent.id, tx.hash, delegate.sign(tx.hash));
    if (!refusal) return drafts.find(intent.id) ?? intent;
    delegate.doubt();
    // What is in the way is mostly a rival's transaction in the mempool, which only the next block shows.
    this.#restsUntilMs.set(keyOf(activeRoute), clock.tipMs + 1);
    return refusal;
  }

  /** Building read the chain again, and meanwhile the pilot or a moderator may have called the flight off. */
  #changeSince(activeRoute: ActiveRoute, index: number): Refusal | undefined {
    const { store, rounds, cockpits } = this.parts;
    const { id, roundId, ship, accountId } = activeRoute;
    const isDue =
      store.autopilot.activeRoute(roundId, ship)?.id === id && store.autopilot.actionsSince(activeRoute) === index;
    if (!isDue) return { refused: "stale-build", cause: "overtaken" };
    return cockpits.hindrance(store.accounts.get(accountId), rounds.get(roundId), ship);
  }
}
