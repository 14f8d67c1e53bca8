import { isDeepStrictEqual } from "node:util";
import type { cst } from "@meshsdk/core";
import { addressHex, addressText } from "./address-text.js";
import { mesh } from "./load-mesh.js";
import type { Network } from "./networks-and-slots.js";
import { constr, type Data, type Decoded, fieldsOf } from "./plutus-data.js";

interface Credential {
  readonly isScript: boolean;
  readonly hash: string;
}

interface AddressParts {
  readonly hex: string;
  readonly networkId: number;
  /** Missing in a reward address. */
  readonly payment?: Credential;
  readonly stake?: Credential;
}

/** An address of 29 to 59 bytes, in lower case, that does not start as a Byron address does. */
const SHELLEY_HEX = /^(?!8)(?:[0-9a-f]{2}){29,59}$/;

/** Nothing for a Byron address, or for bytes that Mesh would write differently in a transaction. */
function partsOfHex(hex: string): AddressParts | undefined {
  if (!SHELLEY_HEX.test(hex)) return undefined;
  const { Address, CredentialType, HexBlob } = mesh().cst;
  let address: cst.Address;
  try {
    address = Address.fromBytes(HexBlob(hex));
  } catch {
    return undefined;
  }
  if (address.toBytes() !== hex) return undefined;
  const { paymentPart, delegationPart } = address.getProps();
  const [first, second] = [paymentPart, delegationPart].map(
    (part) => part && { isScript: part.type === CredentialType.ScriptHash, hash: part.hash },
  );
  const common = { hex, networkId: address.getNetworkId() };
  // Mesh calls a reward address's only credential its payment part.
  return address.asReward() ? { ...common, stake: first } : { ...common, payment: first, stake: second };
}

/** The parts of an address in bech32, or nothing if the text is not one. */
export function parseAddress(text: string): AddressParts | undefined {
  try {
    return partsOfHex(addressHex(text));
  } catch {
    return undefined;
  }
}

function inMeshForm({ isScript, hash }: Credential): cst.Cardano.Credential {
  const { CredentialType, Hash28ByteBase16 } = mesh().cst;
  return { type: isScript ? CredentialType.ScriptHash : CredentialType.KeyHash, hash: Hash28ByteBase16(hash) };
}

/** A base address with a stake part, and an enterprise address without. */
function addressFrom(networkId: number, payment: Credential, stake?: Credential): string {
  const { BaseAddress, EnterpriseAddress } = mesh().cst;
  const address = stake
    ? BaseAddress.fromCredentials(networkId, inMeshForm(payment), inMeshForm(stake))
    : EnterpriseAddress.fromCredentials(networkId, inMeshForm(payment));
  return addressText(address.toAddress().toBytes());
}

/** The address of a script's outputs. Game objects have no stake part. */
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

/** The stake address, which a wallet's addresses share. Nothing for an address with no stake part. */
export function stakeAddressOf(bech32: string): string | undefined {
  const parts = parseAddress(bech32);
  if (!parts?.payment || !parts.stake) return undefined;
  const address = mesh().cst.RewardAddress.fromCredentials(parts.networkId, inMeshForm(parts.stake));
  return addressText(address.toAddress().toBytes());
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
  const stakeHash = [stakeKey, stakeScript].find(isHash);
  const stakePart = stakeHash === undefined ? undefined : { isScript: stakeHash !== stakeKey, hash: stakeHash };
  const address = parseKeyAddress(addressFrom(network.id, { isScript: false, hash: key }, stakePart));
  return address && { ...address, isExact: isDeepStrictEqual(addressData(address.bech32), data) };
}

/**
 * Whether two addresses look like one wallet's: they share a payment key or a stake part. Anyone can make an address
 * with another's stake part, so this proves nothing.
 */
export function isSameWallet(a: string, b: string | undefined): boolean {
  if (b === undefined) return false;
  const [key, stake] = [parseKeyAddress(a)?.paymentKey, stakeAddressOf(a)];
  return (
    (key !== undefined && key === parseKeyAddress(b)?.paymentKey) ||
    (stake !== undefined && stake === stakeAddressOf(b))
  );
}
