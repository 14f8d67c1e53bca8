// The prices of a Plutus program's steps. A transaction hashes them, so their order must be the ledger's.
import { z } from "zod";

const prices = z.array(z.number()).min(1);

/** Plutus V3 added this price after those of V2. Sorted by name, it would come much earlier. */
const FIRST_V3_PRICE = { name: "cekConstrCost-exBudgetCPU", index: 193 };

function isInLedgerOrder(named: Record<string, number>): boolean {
  const names = Object.keys(named);
  const { name, index } = FIRST_V3_PRICE;
  return names[index] === name || (names.length > index && names.every((key, at) => key === String(at)));
}

const namedPrices = z
  .record(z.string(), z.number())
  .refine(isInLedgerOrder)
  .transform((named) => Object.values(named));

/** From Blockfrost's `cost_models_raw`, or from its older `cost_models` if that is in the ledger's order. */
export function plutusV3Prices(raw: unknown, named: unknown): number[] | undefined {
  const schema = z.object({ PlutusV3: z.union([prices, namedPrices]) });
  return (schema.safeParse(raw).data ?? schema.safeParse(named).data)?.PlutusV3;
}
