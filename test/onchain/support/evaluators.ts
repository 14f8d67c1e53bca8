// The two independent judges of a transaction: the Scalus ledger and Aiken's machine.
import scalus from "scalus";
import { evaluate, ScriptFailure } from "../../../src/chain/build/evaluate-scripts.js";
import { readCbor } from "../../../src/chain/ledger/cbor-reader.js";
import { map } from "../../../src/chain/ledger/cbor-writer.js";
import { slotConfigOf } from "../../../src/chain/ledger/networks-and-slots.js";
import { writeOutput, writeRef } from "../../../src/chain/ledger/output-cbor.js";
import { readBody, splitTx } from "../../../src/chain/ledger/tx-cbor.js";
import { txHashOf } from "../../../src/chain/ledger/tx-hash-and-effects.js";
import type { Utxo } from "../../../src/chain/ledger/utxo.js";
import { addWitnesses, witnessSetOf } from "../../../src/chain/ledger/witnesses.js";
import { PARAMETERS } from "../../../src/devnet/protocol-parameters.js";
import type { Snapshot } from "./ledger-snapshot.js";
import { DELEGATE, NETWORK, REWARDS_LOVELACE, WALLETS, type Wallet } from "./round-scripts.js";

/** A signed transaction, and the snapshot in whose slot it is to enter a block. */
export interface Attempt {
  readonly snapshot: Snapshot;
  readonly cbor: string;
}

export const ACCEPTED = "accepted";
export const REFUSED = "refused by a script";

/** Signs with the payer's key, and with that of every wallet that the transaction names as a signer. */
export function signed(snapshot: Snapshot, cbor: string, payer: Wallet, signers: readonly string[] = []): Attempt {
  const keys = WALLETS.filter((wallet) => wallet === payer || signers.includes(wallet.key.hash)).map(({ key }) => key);
  const hash = txHashOf(cbor);
  const result = addWitnesses({ cbor, hash, signers: keys.map((key) => key.hash) }, witnessSetOf(hash, keys));
  if ("refused" in result) throw new Error(`Cannot sign: ${result.refused}.`);
  return { snapshot, cbor: result.signed };
}

function utxosNamedBy({ snapshot, cbor }: Attempt): Utxo[] {
  const { spent, references, collateral } = readBody(splitTx(readCbor(cbor)).body);
  const refs = [...spent, ...references, ...collateral];
  return snapshot.utxos.filter(({ ref }) => refs.includes(ref));
}

/** A ledger that holds only the outputs that the transaction names. */
export function ledgerFor(attempt: Attempt): scalus.Emulator {
  const utxos = Buffer.from(map(utxosNamedBy(attempt).map((utxo) => [writeRef(utxo.ref), writeOutput(utxo)])), "hex");
  // Anyone may register a script as a stake credential, without running it.
  const { pot, pellet, ship, registration, adventure, cockpit } = attempt.snapshot.round;
  const stakeRegistrations = [pot, pellet, ship, registration, adventure, cockpit].map(
    ({ hash }): scalus.StakeRegistration => ({ credentialType: "script", credentialHash: hash, rewards: 0n }),
  );
  stakeRegistrations.push({ credentialType: "key", credentialHash: DELEGATE.key.hash, rewards: REWARDS_LOVELACE });
  const { zeroTime, zeroSlot, slotLength } = slotConfigOf(NETWORK);
  const slots = new scalus.SlotConfig(zeroTime, zeroSlot, slotLength);
  const emulator = scalus.Emulator.withState({ utxos, stakeRegistrations }, slots);
  emulator.setSlot(attempt.snapshot.slot);
  return emulator;
}

/** `ACCEPTED`, `REFUSED`, or the ledger's own complaint, which means that the transaction proves nothing of a script. */
export function onScalus(attempt: Attempt, ledger = ledgerFor(attempt)): string {
  const { isSuccess, error = "" } = ledger.submitTx(Buffer.from(attempt.cbor, "hex"));
  if (isSuccess) return ACCEPTED;
  return error.startsWith("Plutus script validation failed") ? REFUSED : error;
}

/** As `onScalus`, but this runs the scripts alone. It tells a refusal from a budget that ran out. */
export function onAiken(attempt: Attempt): string {
  try {
    evaluate(NETWORK, PARAMETERS, attempt.cbor, utxosNamedBy(attempt));
    return ACCEPTED;
  } catch (error) {
    if (!(error instanceof ScriptFailure)) throw error;
    return /failed script execution/.test(error.message) && !/over budget/.test(error.message)
      ? REFUSED
      : error.message;
  }
}
