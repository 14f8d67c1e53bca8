import { cst } from "@meshsdk/core";
import type { Network } from "./network.js";

/** Where a script's outputs lie. Game objects have no stake part. */
export function scriptAddress(network: Network, scriptHash: string): string {
  return cst.scriptHashToBech32(scriptHash, undefined, network.id);
}

export interface KeyAddress {
  readonly bech32: string;
  readonly hex: string;
  readonly networkId: number;
  /** The hash of the key that can spend from it. */
  readonly paymentKey: string;
}

/** Reads bech32, or hex as CIP-30 wallets give it. Script, reward and Byron addresses give nothing. */
export function parseKeyAddress(text: string): KeyAddress | undefined {
  try {
    const address = /^[0-9a-f]+$/i.test(text) ? cst.Address.fromBytes(cst.HexBlob(text)) : cst.Address.fromBech32(text);
    const { paymentPart, type } = address.getProps();
    // CIP-19 numbers the payment addresses 0 to 7, and the even ones are spent by a key.
    if (!paymentPart || type > 7 || type % 2 !== 0) return undefined;
    return {
      bech32: address.toBech32(),
      hex: address.toBytes(),
      networkId: address.getNetworkId(),
      paymentKey: paymentPart.hash,
    };
  } catch {
    return undefined;
  }
}
