import type { Funds } from "../../chain/build/tx-plan.js";
import { type KeyAddress, parseKeyAddress } from "../../chain/ledger/address.js";
import type { Network } from "../../chain/ledger/networks-and-slots.js";
import { decodeUtxo } from "../../chain/ledger/output-cbor.js";
import { isRefusal } from "../../game/refusal.js";
import type { Refusal } from "./refusal.js";

/** An address as a wallet reports it, which must be spent by a key and be of this network. */
export function readAddress(network: Network, text: string): KeyAddress | Refusal {
  const address = parseKeyAddress(text);
  if (!address) return { refused: "bad-wallet" };
  return address.networkId === network.id ? address : { refused: "wrong-network", network: network.name };
}

/** What CIP-30's `getChangeAddress` and `getUtxos` gave. A false report harms only its sender: the ledger checks. */
export function readFunds(network: Network, changeAddress: string, utxoCbors: readonly string[]): Funds | Refusal {
  const address = readAddress(network, changeAddress);
  if (isRefusal(address)) return address;
  const utxos = utxoCbors.flatMap((cbor) => decodeUtxo(cbor) ?? []);
  return utxos.length < utxoCbors.length ? { refused: "bad-wallet" } : { changeAddress: address.bech32, utxos };
}

/** The part of a large wallet that was left out of its report. */
export interface OmittedOutputs {
  readonly outputs: number;
  readonly lovelace: bigint;
  /** Whether any of them holds a token that the action needs. */
  readonly hasNeededTokens: boolean;
}

/** Corrects a build's refusal that is true only of the reported part of a wallet. */
export function forWholeWallet(refusal: Refusal, { utxos }: Funds, omitted: OmittedOutputs): Refusal {
  const readOutputs = utxos.length;
  const tooMany = { refused: "too-many-outputs", outputs: readOutputs + omitted.outputs, readOutputs } as const;
  if (refusal.refused === "missing-token" && omitted.hasNeededTokens) return tooMany;
  if (refusal.refused !== "too-little-ada") return refusal;
  const hasLovelace = refusal.hasLovelace + omitted.lovelace;
  return hasLovelace < refusal.neededLovelace ? { ...refusal, hasLovelace } : tooMany;
}
