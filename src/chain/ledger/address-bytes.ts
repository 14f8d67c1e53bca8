// An address as people write it, and as the ledger does (CIP-19). The first byte holds its kind and its network.
import { base58, bech32 } from "@scure/base";
import { Recent } from "../../game/recent.js";
import { malformed, readCbor, TAG } from "./cbor-reader.js";

const KIND = { base: 0, pointer: 4, enterprise: 6, byron: 8, reward: 14 } as const;

const HASH_HEX = 56;
const BYRON_NETWORK_FIELD = 2;
/** More than the longest address of any era, so that base58, whose time is quadratic, stays quick. */
const MAX_CHARACTERS = 1023;
/** Three numbers, in each of which every byte but the last has its top bit set. */
const POINTER = /^(?:(?:[89a-f].){0,9}[0-7].){3}$/;

export interface Credential {
  readonly isScript: boolean;
  readonly hash: string;
}

export interface AddressParts {
  readonly hex: string;
  readonly networkId: number;
  /** Missing in a reward address. */
  readonly payment?: Credential;
  readonly stake?: Credential;
}

// The same few addresses come again and again, and their checksums are most of the work of reading an output.
const KEPT_ADDRESSES = 2000;
const [texts, hexes] = [new Recent<string>(KEPT_ADDRESSES), new Recent<string>(KEPT_ADDRESSES)];

const kindOf = (hex: string): number => Number.parseInt(hex.charAt(0), 16);

function prefixOf(hex: string): string {
  return (kindOf(hex) >= KIND.reward ? "stake" : "addr") + (hex.charAt(1) === "0" ? "_test" : "");
}

/** Bech32, or base58 for a Byron address. Throws `CborError` for bytes that are no address. */
export function addressText(hex: string): string {
  if (hex.length < 2 + HASH_HEX || hex.length > MAX_CHARACTERS) malformed();
  return texts.of(hex, () => {
    const bytes = Buffer.from(hex, "hex");
    return kindOf(hex) === KIND.byron
      ? base58.encode(bytes)
      : bech32.encode(prefixOf(hex), bech32.toWords(bytes), false);
  });
}

/** The reverse of `addressText`. Throws for any other text. */
export function addressHex(text: string): string {
  return hexes.of(text, () => {
    const isBech32 = /^(addr|stake)/i.test(text);
    if (text.length <= MAX_CHARACTERS) {
      const hex = Buffer.from(isBech32 ? bech32.decodeToBytes(text, false).bytes : base58.decode(text)).toString("hex");
      if (isBech32 ? text.toLowerCase().startsWith(`${prefixOf(hex)}1`) : kindOf(hex) === KIND.byron) return hex;
    }
    throw new Error("This is not a Cardano address.");
  });
}

/** Throws `CborError` for a Byron address that cannot be read. */
export function networkIdOf(hex: string): number {
  if (kindOf(hex) !== KIND.byron) return Number.parseInt(hex.charAt(1), 16);
  const attributes = readCbor(readCbor(hex).at(0).untagged(TAG.embedded).bytes()).at(1).fields();
  return attributes.has(BYRON_NETWORK_FIELD) ? 0 : 1;
}

/** Nothing for a Byron address, or for bytes too few or too many for their kind. */
export function partsOfHex(hex: string): AddressParts | undefined {
  if (!/^(?:[0-9a-f]{2}){29,59}$/.test(hex)) return undefined;
  const [kind, rest] = [kindOf(hex), hex.slice(2 + HASH_HEX)];
  if (kind >= KIND.byron && kind < KIND.reward) return undefined;
  const first = { isScript: kind % 2 === 1, hash: hex.slice(2, 2 + HASH_HEX) };
  const common = { hex, networkId: networkIdOf(hex) };
  if (kind < KIND.pointer) {
    const stake = { isScript: kind >= 2, hash: rest };
    return rest.length === HASH_HEX ? { ...common, payment: first, stake } : undefined;
  }
  if (kind < KIND.enterprise ? !POINTER.test(rest) : rest !== "") return undefined;
  return kind >= KIND.reward ? { ...common, stake: first } : { ...common, payment: first };
}

/** The parts of an address in bech32, or nothing if the text is not one. */
export function parseAddress(text: string): AddressParts | undefined {
  try {
    return partsOfHex(addressHex(text));
  } catch {
    return undefined;
  }
}

/** A base, enterprise or reward address in bech32, by which of the parts are given. */
export function addressFrom(networkId: number, payment: Credential | undefined, stake?: Credential): string {
  const [isPaymentScript, isStakeScript] = [Number(payment?.isScript ?? 0), Number(stake?.isScript ?? 0)];
  let kind = KIND.reward + isStakeScript;
  if (payment) kind = isPaymentScript + (stake ? KIND.base + 2 * isStakeScript : KIND.enterprise);
  return addressText(kind.toString(16) + networkId.toString(16) + (payment?.hash ?? "") + (stake?.hash ?? ""));
}
