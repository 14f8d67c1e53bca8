// Reads what a wallet's output holds. The page is served without a bundler, so it cannot load a CBOR library.
import { WalletError } from "./cip30-wallet-connection.js";

const MAJOR = { bytes: 2, text: 3, list: 4, map: 5, tag: 6 } as const;
const INDEFINITE = 31;
const BREAK = "ff";
/** An output's datum and script are byte strings, so nothing in it lies deeper. */
const MAX_DEPTH = 10;

/** A number, bytes in hex, a list, or a map. */
type Item = bigint | string | Item[] | Map<Item, Item>;

export interface OutputValue {
  readonly lovelace: bigint;
  /** By policy id and name, in hex. */
  readonly tokens: ReadonlyMap<string, bigint>;
}

function unreadable(): never {
  throw new WalletError("unreadable");
}

function decode(hex: string): Item {
  let at = 0;
  function take(bytes: number): string {
    const start = at;
    at += 2 * bytes;
    return at <= hex.length ? hex.slice(start, at) : unreadable();
  }
  function read(depth: number): Item {
    if (depth > MAX_DEPTH) unreadable();
    const head = Number.parseInt(take(1), 16);
    const [major, size] = [head >> 5, head & 31];
    const isOpen = size === INDEFINITE;
    const argument = size < 24 || isOpen ? BigInt(size) : BigInt(`0x${take(2 ** (size - 24))}`);
    const repeat = <T>(readOne: () => T): T[] => {
      const items: T[] = [];
      while (isOpen ? !hex.startsWith(BREAK, at) : items.length < argument) items.push(readOne());
      if (isOpen) take(1);
      return items;
    };
    const inner = (): Item => read(depth + 1);
    if (major === MAJOR.bytes || major === MAJOR.text) return isOpen ? repeat(inner).join("") : take(Number(argument));
    if (major === MAJOR.list) return repeat(inner);
    if (major === MAJOR.map) return new Map(repeat(() => [inner(), inner()] as const));
    return major === MAJOR.tag ? inner() : argument;
  }
  return /^[0-9a-f]*$/.test(hex) ? read(0) : unreadable();
}

const secondOf = (item: Item | undefined): Item | undefined =>
  item instanceof Map ? item.get(1n) : Array.isArray(item) ? item[1] : undefined;
const entriesOf = (item: Item | undefined): [Item, Item][] => (item instanceof Map ? [...item] : unreadable());
const amountOf = (item: Item | undefined): bigint => (typeof item === "bigint" ? item : unreadable());

/** `utxo` is an item of CIP-30's `getUtxos`. Throws `WalletError` if it is none. */
export function valueOfOutput(utxo: string): OutputValue {
  const value = secondOf(secondOf(decode(utxo.toLowerCase())));
  if (!Array.isArray(value)) return { lovelace: amountOf(value), tokens: new Map() };
  const tokens = entriesOf(value[1]).flatMap(([policy, names]) =>
    entriesOf(names).map(([name, amount]) => [`${policy}${name}`, amountOf(amount)] as const),
  );
  return { lovelace: amountOf(value[0]), tokens: new Map(tokens) };
}
