import { isDeepStrictEqual } from "node:util";
import { cst } from "@meshsdk/core";
import { constr, type Data, type Decoded, fieldsOf } from "./data.js";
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

/** What a wallet's addresses have in common. Nothing for one with no stake part. */
export function stakeAddressOf(bech32: string): string | undefined {
  const address = cst.Address.isValidBech32(bech32) ? cst.Address.fromBech32(bech32) : undefined;
  const stake = address?.asBase()?.getStakeCredential();
  return address && stake && cst.RewardAddress.fromCredentials(address.getNetworkId(), stake).toAddress().toBech32();
}

const NO_STAKE = constr(1);

/** A key address as scripts see it. A pointer to a stake registration is dropped. */
export function addressData(bech32: string): Data {
  const { paymentPart, delegationPart } = cst.Address.fromBech32(bech32).getProps();
  const credential = ({ type, hash }: NonNullable<typeof paymentPart>): Data => constr(type, hash);
  if (!paymentPart) throw new Error("Only a payment address can be paid to.");
  return constr(
    0,
    credential(paymentPart),
    delegationPart ? constr(0, constr(0, credential(delegationPart))) : NO_STAKE,
  );
}

const isHash = (data: Decoded): data is string => typeof data === "string" && data.length === 56;

/** The reverse of `addressData`. With a stake part that cannot be read, it gives the key's own address, not `isExact`. */
export function addressFromData(network: Network, data: Decoded): (KeyAddress & { isExact: boolean }) | undefined {
  const [payment, stake] = fieldsOf(data);
  const [key] = fieldsOf(payment);
  if (!isHash(key)) return undefined;
  const [credential] = fieldsOf(fieldsOf(stake)[0]);
  const [[stakeKey], [stakeScript]] = [fieldsOf(credential, 0), fieldsOf(credential, 1)];
  // CIP-19's headers: 0 with a stake key, 2 with a stake script, 6 with no stake part.
  const [header, stakeHash] = isHash(stakeKey) ? [0, stakeKey] : isHash(stakeScript) ? [2, stakeScript] : [6, ""];
  const address = parseKeyAddress(`${header}${network.id}${key}${stakeHash}`);
  return address && { ...address, isExact: isDeepStrictEqual(addressData(address.bech32), data) };
}
