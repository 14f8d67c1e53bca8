// Taking a deposit back runs a script, so it needs collateral from the wallet. The deposit itself cannot serve as that.
import { isRefusal } from "../../game/refusal.js";
import { writeTokens } from "../ledger/output-cbor.js";
import { minLovelace, type Parameters } from "../ledger/protocol-parameters.js";
import type { Utxo } from "../ledger/utxo.js";
import { coin, lovelaceOf, totalValue } from "../ledger/value.js";
import { chooseCollateral, collateralFor } from "./collateral.js";
import type { Balance, Funds, TxPlan } from "./tx-plan.js";

/** How much more ADA the wallet needs, so that after this transaction it can still afford the plan's exit. */
export function missingForExit(
  parameters: Parameters,
  { exitFeeLovelace, isExitPaidByDeposit }: TxPlan,
  { changeAddress, utxos, collateral = [] }: Funds,
  { inputs, change }: Pick<Balance, "inputs" | "change">,
): bigint {
  if (exitFeeLovelace === undefined) return 0n;
  const spare = change.at(-1) ?? { address: changeAddress, value: coin(0n) };
  // The tokens that lie with the spare ADA will be written twice: in the change, and in the collateral's return.
  const tokenBytes = (writeTokens(spare.value)?.length ?? 0) / 2;
  const feeLovelace = exitFeeLovelace + BigInt(2 * tokenBytes * parameters.feePerByte);
  const missingLovelace =
    collateralFor(parameters, feeLovelace) + minLovelace(parameters, spare) - lovelaceOf(spare.value);
  if (missingLovelace <= 0n) return 0n;

  const spent = new Set(inputs.map(({ ref }) => ref));
  const isLeft = ({ ref }: Utxo): boolean => !spent.has(ref);
  const made = change.map((output, index) => ({ ...output, ref: `change#${index}` }));
  const after = { changeAddress, utxos: [...utxos.filter(isLeft), ...made], collateral: collateral.filter(isLeft) };
  const pledge = chooseCollateral(parameters, after, [], feeLovelace);
  if (isRefusal(pledge)) return missingLovelace;
  // An output that must be pledged whole is too small to pay a fee and leave change.
  const isPledgedWhole = pledge.lovelace === lovelaceOf(totalValue(pledge.inputs));
  return isPledgedWhole && !isExitPaidByDeposit ? missingLovelace : 0n;
}
