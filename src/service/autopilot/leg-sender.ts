import { ChainUnreachable } from "../../chain/blockfrost/chain-unreachable-error.js";
import { isRefusal } from "../../game/refusal.js";
import type { Flyable } from "../../game/route-planner.js";
import type { ActiveRoute } from "../../store/autopilot-routes-and-signers.js";
import type { Intent } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import { type Refusal, unreachable } from "../core/refusal.js";
import type { Builder } from "../pipeline/builder.js";
import type { Drafts } from "../pipeline/drafts.js";
import type { Submitter } from "../pipeline/submitter.js";
import type { AutopilotAccess } from "./autopilot-access.js";
import type { DelegateWallet } from "./delegate-wallet.js";

/** A ship's idle time counts toward its flight, so waiting brings a landing within the ledger's horizon. */
const HORIZON_WAIT_MS = 10 * 60_000;

interface Parts extends Uses<"store" | "clock" | "rounds" | "log"> {
  readonly access: AutopilotAccess;
  readonly delegate: DelegateWallet | undefined;
  readonly drafts: Drafts;
  readonly builder: Builder;
  readonly submitter: Submitter;
}

type ShipId = Pick<ActiveRoute, "roundId" | "ship">;

const keyOf = ({ roundId, ship }: ShipId): string => `${roundId} ${ship}`;

/** Builds one leg of a route, signs it with the delegate's key, and submits it. */
export class LegSender {
  readonly #sending = new Map<string, Promise<unknown>>();
  readonly #retryAtMs = new Map<string, number>();

  constructor(private readonly parts: Parts) {}

  /** Whether a transaction is being built or sent for the ship. */
  isSending(ship: ShipId): boolean {
    return this.#sending.has(keyOf(ship));
  }

  /** Until the tip reaches this time, another try would be refused like the last. */
  retryAtMs(ship: ShipId): number {
    return this.#retryAtMs.get(keyOf(ship)) ?? 0;
  }

  async drained(): Promise<void> {
    await Promise.allSettled(this.#sending.values());
  }

  send(activeRoute: ActiveRoute, index: number, action: Flyable): Promise<Intent | Refusal> {
    const key = keyOf(activeRoute);
    this.#retryAtMs.delete(key);
    const sending = this.#send(activeRoute, index, action)
      .catch((error: unknown) => {
        if (error instanceof ChainUnreachable) return unreachable(error);
        throw error;
      })
      .finally(() => this.#sending.delete(key));
    this.#sending.set(key, sending);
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
      if (tx.refused === "beyond-horizon") this.#retryAtMs.set(keyOf(activeRoute), clock.tipMs + HORIZON_WAIT_MS);
      if (tx.refused === "autopilot" && tx.why === "no-collateral") {
        delegate.invalidate();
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
    delegate.invalidate();
    // The cause is usually a rival's transaction in the mempool, which only the next block shows.
    this.#retryAtMs.set(keyOf(activeRoute), clock.tipMs + 1);
    return refusal;
  }

  /** Building read the chain again, and meanwhile the pilot or a moderator may have stopped the route. */
  #changeSince(activeRoute: ActiveRoute, index: number): Refusal | undefined {
    const { store, rounds, access } = this.parts;
    const { id, roundId, ship, accountId } = activeRoute;
    const isDue =
      store.autopilot.activeRoute(roundId, ship)?.id === id && store.autopilot.actionsSince(activeRoute) === index;
    if (!isDue) return { refused: "stale-build", cause: "overtaken" };
    return access.whyNotFlown(store.accounts.get(accountId), rounds.get(roundId), ship);
  }
}
