// Mesh's builder does not choose collateral, and does not check that its return holds the ledger's least ADA.

import { minLovelace, type Parameters } from "../ledger/protocol-parameters.js";
import { distinct, type Utxo } from "../ledger/utxo.js";
import { lovelaceOf, MOST_TOKEN_AMOUNT, totalValue } from "../ledger/value.js";
import { freeLovelace } from "./change-outputs.js";
import { LEAST_TOKEN_BYTES } from "./selected-inputs.js";
import type { Balance, BuildRefusal, Funds } from "./tx-plan.js";

/** Sizing an output is slow, so only this many are tried alone. After that, the richest are tried together. */
const MOST_SIZED = 50;

type Collateral = NonNullable<Balance["collateral"]>;

export function collateralFor({ collateralPercent }: Parameters, feeLovelace: bigint): bigint {
  return (feeLovelace * BigInt(collateralPercent) + 99n) / 100n;
}

/**
 * Collateral is taken only if a script fails on chain. Everything above the pledged amount is returned, unless that is
 * too little for an output.
 */
export function chooseCollateral(
  parameters: Parameters,
  funds: Funds,
  inputs: readonly Utxo[],
  feeLovelace: bigint,
): Collateral | BuildRefusal {
  const lovelace = collateralFor(parameters, feeLovelace);
  const neededWith = (utxos: readonly Utxo[]): bigint =>
    lovelace + minLovelace(parameters, { address: funds.changeAddress, value: totalValue(utxos) });
  const leastLovelace = neededWith([]);
  const mayCover = ({ value }: Utxo): boolean => lovelaceOf(value) >= leastLovelace;
  const mayBeReturned = ({ value }: Utxo): boolean => value.size * LEAST_TOKEN_BYTES <= parameters.maxValueBytes;
  const fitsOneOutput = (utxos: readonly Utxo[]): boolean =>
    utxos.length === 1 || [...totalValue(utxos).values()].every((amount) => amount <= MOST_TOKEN_AMOUNT);
  const covers = (utxos: readonly Utxo[]): boolean =>
    utxos.every(mayBeReturned) && fitsOneOutput(utxos) && lovelaceOf(totalValue(utxos)) >= neededWith(utxos);
  // Its tokens are repeated in the return, so few are better; and a key that signs anyway saves a signature.
  const signsAnyway = new Set(inputs.map(({ address }) => address));
  const weight = (utxo: Utxo): number => utxo.value.size + (signsAnyway.has(utxo.address) ? 0 : 2);

  const from = (utxos: readonly Utxo[]): Collateral | undefined => {
    const single = utxos
      .filter(mayCover)
      .sort((a, b) => weight(a) - weight(b))
      .slice(0, MOST_SIZED)
      .find((utxo) => covers([utxo]));
    if (single) return { inputs: [single], lovelace };
    const several = utxos
      .toSorted((a, b) => freeLovelace(b) - freeLovelace(a))
      .slice(0, parameters.maxCollateralInputs);
    if (covers(several)) return { inputs: several, lovelace };
    const whole = utxos.find(({ value }) => value.size === 1 && lovelaceOf(value) >= lovelace);
    return whole && { inputs: [whole], lovelace: lovelaceOf(whole.value) };
  };
  const offered = funds.collateral ?? [];
  const all = distinct([...offered, ...funds.utxos]);
  const reported = all.filter(({ ref }) => !funds.unreported?.has(ref));
  return (
    from(offered) ??
    (reported.length < all.length ? from(reported) : undefined) ??
    from(all) ?? { refused: "no-collateral", neededLovelace: leastLovelace }
  );
}
