import type { StopReason } from "../../game/autopilot-limits-and-legs.js";
import type { ActiveRoute } from "../../store/autopilot-routes-and-signers.js";
import type { Store } from "../../store/open-all-tables.js";
import { type Outbox, toAccount, toChannel } from "../core/outbox.js";

/** Tells the channel where the route was asked for and, since a channel pings nobody, the pilot in private too. */
export function announceStop(store: Store, outbox: Outbox, activeRoute: ActiveRoute, halt: StopReason): void {
  const { roundId, accountId, ship, goal } = activeRoute;
  const channel = store.channels.get(activeRoute.channelId);
  const to = [
    toChannel(channel),
    ...(channel.communityId === undefined ? [] : [toAccount(store.accounts.get(accountId))]),
  ];
  outbox.send({ to, notice: { type: "halted", roundId, accountId, ship, halt, goal } });
}

/** Ends a route, and says so. */
export function stopRoute(store: Store, outbox: Outbox, activeRoute: ActiveRoute, halt: StopReason): void {
  store.atomically(() => {
    if (store.autopilot.removeActiveRoute(activeRoute)) announceStop(store, outbox, activeRoute, halt);
  });
}
