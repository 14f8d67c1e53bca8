import { isDeepStrictEqual } from "node:util";
import { addressFrom, addressText, type Credential, parseAddress, partsOfHex } from "./address-bytes.js";
import { constr, type Data, type Decoded, fieldsOf } from "./data.js";
import type { Network } from "./network.js";

/** Where a script's outputs lie. Game objects have no stake part. */
export function scriptAddress(network: Network, scriptHash: string): string {
  return addressFrom(network.id, { isScript: true, hash: scriptHash });
}

/** The address that a key spends from: a base address with a stake key, and an enterprise address without. */
export function keyAddress(network: Network, keyHash: string, stakeKeyHash?: string): string {
  const stake = stakeKeyHash === undefined ? undefined : { isScript: false, hash: stakeKeyHash };
  return addressFrom(network.id, { isScript: false, hash: keyHash }, stake);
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
  const isHex = /^[0-9a-f]+$/i.test(text);
  const parts = isHex ? partsOfHex(text.toLowerCase()) : parseAddress(text);
  if (!parts?.payment || parts.payment.isScript) return undefined;
  const { hex, networkId, payment } = parts;
  return { bech32: isHex ? addressText(hex) : text.toLowerCase(), hex, networkId, paymentKey: payment.hash };
}

/** What a wallet's addresses have in common. Nothing for one with no stake part. */
export function stakeAddressOf(bech32: string): string | undefined {
  const parts = parseAddress(bech32);
  return parts?.payment && parts.stake && addressFrom(parts.networkId, undefined, parts.stake);
}

const NO_STAKE = constr(1);

/** A key address as scripts see it. A pointer to a stake registration is dropped. */
export function addressData(bech32: string): Data {
  const { payment, stake } = parseAddress(bech32) ?? {};
  const credential = ({ isScript, hash }: Credential): Data => constr(Number(isScript), hash);
  if (!payment) throw new Error("Only a payment address can be paid to.");
  return constr(0, credential(payment), stake ? constr(0, constr(0, credential(stake))) : NO_STAKE);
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
