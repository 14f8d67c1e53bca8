// The datum and transactions of an adventure (the first flight), as onchain/README.md describes them.
import { type AdventureChoice, isEnding } from "../../game/adventure-rules.js";
import { addressData, addressFromData, type KeyAddress, parseKeyAddress, scriptAddress } from "../ledger/address.js";
import type { Network } from "../ledger/networks-and-slots.js";
import { constr, decodeFields, encodeData } from "../ledger/plutus-data.js";
import { minLovelace, type Parameters } from "../ledger/protocol-parameters.js";
import type { Script } from "../ledger/script.js";
import type { Output, Utxo } from "../ledger/utxo.js";
import { coin, lovelaceOf } from "../ledger/value.js";
import type { ActionPlan } from "./build-context.js";

/** Rounded from a plain wallet's transactions on the devnet. A test holds them near what is really built. */
export const TYPICAL_LOVELACE = { startFee: 170_000n, stepFee: 240_000n, deposit: 1_280_000n } as const;

export interface AdventureState {
  readonly position: number;
  /** The number of steps so far. The adventure's latest output has the highest. */
  readonly steps: number;
  readonly starter: KeyAddress;
  readonly isShared: boolean;
}

/** An adventure's state, with the output that holds it. */
export interface Track extends AdventureState {
  readonly utxo: Utxo;
}

function encode({ position, steps, starter, isShared }: AdventureState): string {
  return encodeData(constr(0, position, steps, addressData(starter.bech32), constr(isShared ? 1 : 0)));
}

/** Nothing if the output is no adventure. */
export function readTrack(network: Network, utxo: Utxo | undefined): Track | undefined {
  const [position, steps, starterData, shared] = decodeFields(utxo?.datum);
  const starter = addressFromData(network, starterData);
  if (!utxo || !starter || typeof position !== "bigint" || typeof steps !== "bigint" || typeof shared !== "object")
    return undefined;
  return { utxo, position: Number(position), steps: Number(steps), starter, isShared: shared.tag === 1 };
}

export function planStart(
  context: { network: Network; parameters: Parameters; script: Script; upperSlot: number },
  starterAddress: string,
  isShared: boolean,
): ActionPlan {
  const starter = parseKeyAddress(starterAddress);
  if (!starter) throw new Error("Only a key's address can start an adventure.");
  const after = (steps: number, lovelace: bigint): Output => ({
    address: scriptAddress(context.network, context.script.hash),
    value: coin(lovelace),
    datum: encode({ position: 0, steps, starter, isShared }),
  });
  // The value never changes, so it must be enough for the datum at its largest.
  const depositLovelace = minLovelace(context.parameters, after(2 ** 32 - 1, 0n));
  return {
    payments: { depositLovelace },
    plan: {
      outputs: [after(0, depositLovelace)],
      upperSlot: context.upperSlot,
      exitFeeLovelace: TYPICAL_LOVELACE.stepFee,
    },
  };
}

/** Any step but the start. The script travels in the transaction, so that nobody has to deploy it. */
export function planAdventureAction(
  { script, upperSlot }: { script: Script; upperSlot: number },
  track: Track,
  step: Exclude<AdventureChoice, "start">,
  isStarter: boolean,
): ActionPlan {
  const { utxo, starter } = track;
  const { address, value } = utxo;
  const shared = { upperSlot, signers: track.isShared && step !== "leave" ? [] : [starter.paymentKey] };
  if (isEnding(step)) {
    return {
      payments: { depositLovelace: isStarter ? -lovelaceOf(value) : 0n },
      plan: {
        ...shared,
        spends: [{ utxo, source: { script }, redeemer: constr(1) }],
        outputs: [{ address: starter.bech32, value }],
      },
    };
  }
  const by = step === "left" ? -1 : 1;
  const datum = encode({ ...track, position: track.position + by, steps: track.steps + 1 });
  return {
    payments: {},
    plan: {
      ...shared,
      spends: [{ utxo, source: { script }, redeemer: constr(0, by) }],
      outputs: [{ address, value, datum }],
      exitFeeLovelace: isStarter ? TYPICAL_LOVELACE.stepFee : undefined,
    },
  };
}
