import type { StopReason } from "../../game/autopilot.js";
import type { ActiveRoute } from "../../store/autopilot.js";
import type { Store } from "../../store/store.js";
import { type Outbox, toAccount, toChannel } from "../core/outbox.js";

/** Ends a flight. Tells where it was asked for and, since a channel pings nobody, in private too. */
export function stopRoute(
  { store, outbox }: { store: Store; outbox: Outbox },
  activeRoute: ActiveRoute,
  halt: StopReason,
): void {
  const { roundId, accountId, ship, goal } = activeRoute;
  const channel = store.channels.get(activeRoute.channelId);
  const to = [
    toChannel(channel),
    ...(channel.communityId === undefined ? [] : [toAccount(store.accounts.get(accountId))]),
  ];
  store.atomically(() => {
    if (store.autopilot.removeActiveRoute(activeRoute))
      outbox.send({ to, notice: { type: "halted", roundId, accountId, ship, halt, goal } });
  });
}
