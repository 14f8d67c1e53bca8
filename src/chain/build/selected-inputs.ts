import type { Utxo } from "../ledger/utxo.js";
import { LOVELACE, nameHexOf, policyOf, type Value, valueFrom } from "../ledger/value.js";

// Lower bounds on what each adds to a transaction, besides a token's name.
const INPUT_BYTES = 36;
const POLICY_BYTES = 31;
export const LEAST_TOKEN_BYTES = 2;

/** The inputs selected so far, and the value left for change. Adding one takes time in proportion to its own tokens. */
export class SelectedInputs {
  readonly inputs: Utxo[] = [];
  /** A lower bound on the transaction's size, since every token of the inputs must appear in an output. */
  leastBytes = 0;
  readonly #left: Map<string, bigint>;
  readonly #refs = new Set<string>();
  readonly #units = new Set([LOVELACE]);
  readonly #policies = new Set<string>();

  /** `start` has a negative amount of each unit that the inputs must provide. */
  constructor(start: Value) {
    this.#left = new Map(start);
  }

  get left(): Value {
    return valueFrom(this.#left);
  }

  amountOf(unit: string): bigint {
    return this.#left.get(unit) ?? 0n;
  }

  has({ ref }: Utxo): boolean {
    return this.#refs.has(ref);
  }

  take(utxo: Utxo): void {
    this.inputs.push(utxo);
    this.#refs.add(utxo.ref);
    this.leastBytes += INPUT_BYTES;
    for (const [unit, amount] of utxo.value) {
      this.#left.set(unit, this.amountOf(unit) + amount);
      if (this.#units.has(unit)) continue;
      const policyBytes = this.#policies.has(policyOf(unit)) ? 0 : POLICY_BYTES;
      this.leastBytes += policyBytes + LEAST_TOKEN_BYTES + nameHexOf(unit).length / 2;
      this.#units.add(unit);
      this.#policies.add(policyOf(unit));
    }
  }
}
