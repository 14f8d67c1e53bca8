import type { AnySchema } from "../schemas/all-actions.js";
import { cleanUp, HOUSEKEEPING_MS } from "./clean-up-expired-records.js";
import type { ServiceOptions, Services } from "./construct-services.js";
import { createServices } from "./construct-services.js";
import type { Kind } from "./pipeline/kind-interface.js";

/** The default export of each file in src/kinds/. */
export interface KindDefinition {
  readonly schema: AnySchema;
  create(services: Services): Kind;
}

export interface GameOptions extends ServiceOptions {
  /** The store must have been opened with their schemas. */
  readonly kinds: readonly KindDefinition[];
}

export type RunningGame = ReturnType<typeof createGame>;

/** The game service, which the chat and HTTP share. Their views are in game-service-interfaces.ts. */
export function createGame(options: GameOptions) {
  const services = createServices(options);
  const { kinds, chainData, chainSync, poller, autopilot, sender, wallMs } = services;
  for (const { schema, create } of options.kinds) kinds.add(schema, create(services));

  let housekeeping: NodeJS.Timeout | undefined;
  function tidy(): void {
    try {
      cleanUp(services, wallMs());
    } catch (error) {
      options.log.error({ err: error }, "Housekeeping failed");
    }
  }

  return {
    ...services,

    /** Catches up with the chain, and then keeps following it. */
    async start(): Promise<void> {
      await chainData.refresh();
      await chainSync.sync();
      poller.pollSoon();
      tidy();
      housekeeping = setInterval(tidy, HOUSEKEEPING_MS);
    },

    /** Resolves once nothing is using the store any more. */
    async stop(): Promise<void> {
      clearInterval(housekeeping);
      await Promise.all([autopilot.stop(), poller.stop()]);
      await Promise.all([chainSync.drained(), sender.drained()]);
    },
  };
}
