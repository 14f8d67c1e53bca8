// The memory and steps that a transaction allows each of its scripts.
import type { ExecutionUnits, Parameters } from "../ledger/protocol-parameters.js";

/** Each redeemer's budget, by `spend:<index>` or `mint:<index>`. */
export type Budgets = ReadonlyMap<string, ExecutionUnits>;

/** The node's evaluator may count a little more than ours, and then rejects a transaction that has no margin. */
const MARGIN = 0.01;

export function totalOf(budgets: Budgets): ExecutionUnits {
  const none: ExecutionUnits = { mem: 0, steps: 0 };
  return [...budgets.values()].reduce((a, b) => ({ mem: a.mem + b.mem, steps: a.steps + b.steps }), none);
}

export function covers(budgets: Budgets, wanted: Budgets): boolean {
  return [...wanted].every(([key, { mem, steps }]) => {
    const budget = budgets.get(key);
    return budget !== undefined && mem <= budget.mem && steps <= budget.steps;
  });
}

/** What the scripts used and 1% more, or as much more as a transaction may have. */
export function withMargin({ maxTxMemory, maxTxSteps }: Parameters, used: Budgets): Budgets {
  const total = totalOf(used);
  const raised = (units: number, all: number, most: number): number =>
    units + Math.floor(units * Math.max(0, Math.min(MARGIN, (most - all) / all)));
  return new Map(
    [...used].map(([key, { mem, steps }]) => [
      key,
      { mem: raised(mem, total.mem, maxTxMemory), steps: raised(steps, total.steps, maxTxSteps) },
    ]),
  );
}
