import { integer, list, record } from "../ledger/cbor-writer.js";
import type { Parameters } from "../ledger/parameters.js";

/** The ledger counts languages from 0 here. */
const PLUTUS_V3 = 2;

const written = new WeakMap<readonly number[], string>();

/** The prices of Plutus V3's steps, as the ledger hashes them into a transaction and as the evaluator takes them. */
export function writeCostModel({ costModels }: Parameters): string {
  const costs = costModels[PLUTUS_V3];
  const cbor = written.get(costs) ?? record([[PLUTUS_V3, list(costs.map(integer))]]);
  written.set(costs, cbor);
  return cbor;
}
