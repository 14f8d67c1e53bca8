// Which of a wallet's outputs a transaction may spend, and what a wallet is told when they are not enough.
import { parseKeyAddress } from "../ledger/address.js";
import { ifReadable, readUntrusted } from "../ledger/cbor-reader.js";
import { distinct, type Utxo } from "../ledger/utxo.js";
import { lovelaceOf } from "../ledger/value.js";
import type { BuildRefusal, Funds } from "./tx-plan.js";

const outputsOf = ({ utxos, required = [] }: Funds): Utxo[] => distinct([...utxos, ...required]);
const lovelaceIn = (utxos: readonly Utxo[]): bigint =>
  utxos.reduce((total, { value }) => total + lovelaceOf(value), 0n);

/**
 * The outputs that a key unlocks, without two sorts that anyone can send to a wallet: those with a datum too deep to
 * evaluate, and those with a reference script whose fee is unknown, because Blockfrost lists only its hash.
 */
export function spendable(funds: Funds): Funds {
  const isKeyAddress = new Map<string, boolean>();
  const isSpendable = ({ address, scriptHash, script, otherScriptBytes, datum }: Utxo): boolean => {
    if (!isKeyAddress.has(address)) isKeyAddress.set(address, parseKeyAddress(address) !== undefined);
    const isPriced = !scriptHash || script !== undefined || otherScriptBytes !== undefined;
    return Boolean(isKeyAddress.get(address) && isPriced && (!datum || ifReadable(() => readUntrusted(datum))));
  };
  const utxos = outputsOf(funds).filter(isSpendable);
  return { ...funds, utxos, collateral: funds.collateral && distinct(funds.collateral).filter(isSpendable) };
}

export function spendableLovelace(wallet: Funds): bigint {
  return lovelaceIn(spendable(wallet).utxos);
}

/** The refusal also names the ADA that cannot be spent, so that its figures add up to the balance that a wallet shows. */
export function tooLittleAda(wallet: Funds, neededLovelace: bigint): BuildRefusal {
  const hasLovelace = spendableLovelace(wallet);
  const unusableLovelace = lovelaceIn(outputsOf(wallet)) - hasLovelace || undefined;
  return { refused: "too-little-ada", hasLovelace, neededLovelace, unusableLovelace };
}
