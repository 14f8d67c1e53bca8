import type { Output } from "../../chain/ledger/utxo.js";
import { lovelaceOf, tokensOf } from "../../chain/ledger/value.js";
import type { Cell } from "../../game/cell.js";
import { ada } from "../../words/format-amounts-and-names.js";
import { demand, unsafe } from "./unsafe-tx-error.js";

/** Several times what the ledger asks of a ship, a cockpit, a registration or a pellet with prizes. */
export const MOST_DEPOSIT_LOVELACE = 10_000_000n;

/** What an output is, by its address and its datum. */
export type OutputRole =
  | { readonly is: "pot" | "scripts" | "adventure" | "payee" | "pilot" }
  | { readonly is: "ship"; readonly ship: string; readonly cell: Cell }
  | { readonly is: "pellet" | "registration"; readonly cell: Cell }
  | { readonly is: "cockpit"; readonly ship: string; readonly delegate: string; readonly expiresMs: number };

export type Payment = Output & OutputRole;

/** The outputs that are not the wallet's. Each must be accounted for by the action. */
export class OutputChecklist {
  readonly #left: Output[];
  readonly #taken: Payment[] = [];

  constructor(outputs: readonly Output[]) {
    this.#left = [...outputs];
  }

  /** Those that nothing has accounted for yet. */
  get left(): readonly Output[] {
    return [...this.#left];
  }

  /** The first that is left at this address. */
  at(address: string | undefined, what: string): Output {
    return this.#left.find((output) => output.address === address) ?? unsafe(`has no output for ${what}`);
  }

  /** Accounts for one, which may hold these tokens and no others. Gives its ADA. */
  take(output: Output, role: OutputRole, units: readonly string[]): bigint {
    demand(
      [...tokensOf(output.value).keys()].every((unit) => units.includes(unit)),
      `sends tokens that do not belong there to ${output.address}`,
    );
    this.#left.splice(this.#left.indexOf(output), 1);
    this.#taken.push({ ...output, ...role });
    return lovelaceOf(output.value);
  }

  /** Refuses if any is left. */
  close(): Payment[] {
    const [stray] = this.#left;
    if (stray) unsafe(`sends ${ada(lovelaceOf(stray.value))} to ${stray.address}, which is no part of what you asked`);
    return this.#taken;
  }
}
