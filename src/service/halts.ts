import type { Halt } from "../game/autopilot.js";
import type { Flight } from "../store/autopilot.js";
import type { Store } from "../store/store.js";
import { type Outbox, toAccount, toChannel } from "./outbox.js";

/** Ends a flight. Tells where it was asked for and, since a channel pings nobody, in private too. */
export function haltFlight({ store, outbox }: { store: Store; outbox: Outbox }, flight: Flight, halt: Halt): void {
  const { roundId, accountId, ship, goal } = flight;
  const channel = store.channels.get(flight.channelId);
  const to = [
    toChannel(channel),
    ...(channel.communityId === undefined ? [] : [toAccount(store.accounts.get(accountId))]),
  ];
  store.atomically(() => {
    if (store.autopilot.removeFlight(flight))
      outbox.send({ to, notice: { type: "halted", roundId, accountId, ship, halt, goal } });
  });
}
