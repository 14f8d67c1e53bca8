import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { parseAddress } from "../chain/ledger/address.js";
import type { Devnet } from "./devnet.js";

const MAX_SKIP_SECONDS = 366 * 24 * 3600;
/** The deepest rollback that Cardano allows. */
const MAX_ROLLBACK_BLOCKS = 2160;

const fundSchema = z.object({
  address: z
    .string()
    .refine((text) => text.startsWith("addr_test1") && parseAddress(text), "Expected an addr_test1… address"),
  lovelace: z
    .union([z.int(), z.string().regex(/^\d{1,20}$/)], "Expected a whole number of lovelace")
    .transform(BigInt)
    .pipe(z.bigint().min(1_000_000n).max(1_000_000_000_000n)),
});
const advanceSchema = z.object({ seconds: z.number().min(0).max(MAX_SKIP_SECONDS) });

/** Routes that control the practice chain, for people and tests. Each answers after `afterChange` has finished. */
export function controlRoutes(app: FastifyInstance, devnet: Devnet, afterChange: () => Promise<void>): void {
  const { ledger, wallets } = devnet;
  const tip = async () => {
    await afterChange();
    return ledger.tip;
  };

  app.post("/devnet/fund", ({ body }) => {
    const { address, lovelace } = fundSchema.parse(body);
    return { hash: wallets.fund(address, lovelace) };
  });

  app.post("/devnet/advance", ({ body }) => {
    ledger.advance(Math.ceil(advanceSchema.parse(body).seconds * 1000));
    return tip();
  });

  app.post("/devnet/rollback", ({ body }) => {
    const most = Math.min(MAX_ROLLBACK_BLOCKS, ledger.tip.height - devnet.genesisHeight);
    const { blocks, drop } = z
      .object({ blocks: z.int().min(1).max(most), drop: z.boolean().default(false) })
      .parse(body);
    ledger.rollback(blocks, drop);
    return tip();
  });
}
