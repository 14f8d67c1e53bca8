// Outputs, their values and the references to them, in CBOR.
// Sizing and evaluation write outputs here and not with Mesh, which would parse each datum again.
import { addressHex, addressText } from "./address-text.js";
import { type Item, ifReadable, MAJOR, MAX_DEPTH, malformed, readCbor, readUntrusted, TAG } from "./cbor-reader.js";
import { bytes, integer, list, map, record, tagged } from "./cbor-writer.js";
import { LANGUAGE, scriptHashOf } from "./crypto.js";
import { type Output, refOf, splitRef, type Utxo } from "./utxo.js";
import { LOVELACE, lovelaceOf, nameHexOf, policyOf, type Value, valueFrom } from "./value.js";

/** The numbers of an output's fields in the ledger's CDDL. */
const OUTPUT = { address: 0, value: 1, datum: 2, script: 3 } as const;
const INLINE_DATUM = 1;
const MAX_NAME_HEX = 64;
/** All the ADA that there will ever be. */
const MAX_LOVELACE = 45_000_000_000_000_000n;

export function writeRef(ref: string): string {
  const { txHash, index } = splitRef(ref);
  return list([bytes(txHash), integer(index)]);
}

export function readRef(input: Item): string {
  return refOf(input.at(0).hex(32), input.at(1).number());
}

/** The value's tokens by policy, or nothing if it has none. */
export function writeTokens(value: Value): string | undefined {
  const policies = new Map<string, [string, string][]>();
  for (const [unit, amount] of value) {
    if (unit === LOVELACE) continue;
    const names = policies.get(policyOf(unit)) ?? [];
    names.push([bytes(nameHexOf(unit)), integer(amount)]);
    policies.set(policyOf(unit), names);
  }
  return policies.size > 0 ? map([...policies].map(([policy, names]) => [bytes(policy), map(names)])) : undefined;
}

export function readTokens(tokens: Item): [string, bigint][] {
  return tokens.entries().flatMap(([policy, names]) =>
    names.entries().map(([name, amount]): [string, bigint] => {
      const nameHex = name.hex();
      if (nameHex.length > MAX_NAME_HEX || amount.major > MAJOR.negative) malformed();
      return [policy.hex(28) + nameHex, amount.integer()];
    }),
  );
}

export function readLovelace(coin: Item): bigint {
  return coin.major === MAJOR.uint ? coin.integer() : malformed();
}

function readValue(value: Item): Value {
  const hasTokens = value.major === MAJOR.list;
  const tokens = hasTokens ? readTokens(value.at(1)) : [];
  if (tokens.some(([, amount]) => amount < 0n)) malformed();
  return valueFrom([[LOVELACE, readLovelace(hasTokens ? value.at(0) : value)], ...tokens]);
}

const embedded = (cbor: string): string => tagged(TAG.embedded, bytes(cbor));

/** With no datum and no script it takes the older form, which is two bytes shorter. */
export function writeOutput({ address, value, datum, script }: Output): string {
  const [lovelace, tokens] = [integer(lovelaceOf(value)), writeTokens(value)];
  const [addressCbor, valueCbor] = [bytes(addressHex(address)), tokens ? list([lovelace, tokens]) : lovelace];
  if (!datum && !script) return list([addressCbor, valueCbor]);
  return record([
    [OUTPUT.address, addressCbor],
    [OUTPUT.value, valueCbor],
    [OUTPUT.datum, datum ? list([integer(INLINE_DATUM), embedded(datum)]) : undefined],
    [OUTPUT.script, script && embedded(list([integer(LANGUAGE.plutusV3), bytes(script.code)]))],
  ]);
}

function partsOf(output: Item) {
  const fields = output.major === MAJOR.map ? output.fields() : new Map(output.list().slice(0, 2).entries());
  const datum = fields.get(OUTPUT.datum);
  return {
    address: (fields.get(OUTPUT.address) ?? malformed()).hex(),
    value: fields.get(OUTPUT.value) ?? malformed(),
    datum: datum?.at(0).number() === INLINE_DATUM ? datum.at(1).untagged(TAG.embedded) : undefined,
    script: fields.get(OUTPUT.script)?.untagged(TAG.embedded),
  };
}

function readScript(reference: Item | undefined): Pick<Output, "scriptHash" | "script" | "otherScriptBytes"> {
  if (!reference) return { scriptHash: undefined, script: undefined };
  const pair = readCbor(reference.bytes());
  const language = pair.at(0).number();
  if (language > LANGUAGE.plutusV3) malformed();
  const code = language === LANGUAGE.native ? pair.at(1).cbor : pair.at(1).hex();
  const hash = scriptHashOf(language, code);
  if (language === LANGUAGE.plutusV3) return { scriptHash: hash, script: { hash, code } };
  return { scriptHash: hash, script: undefined, otherScriptBytes: code.length / 2 };
}

/** Throws `CborError` if it is no output. */
export function readOutput(output: Item): Output {
  const { address, value, datum, script } = partsOf(output);
  return { address: addressText(address), value: readValue(value), datum: datum?.hex(), ...readScript(script) };
}

/** Applies the depth limit to an untrusted output's datum and script, which are embedded in it as byte strings. */
export function checkEmbedded(output: Item): void {
  const { datum, script } = partsOf(output);
  for (const part of [datum, script]) if (part) readCbor(part.bytes(), MAX_DEPTH);
}

export function addressHexIn(output: Item): string {
  return partsOf(output).address;
}

/** As CIP-30's `getUtxos` lists it. */
export function encodeUtxo(utxo: Utxo): string {
  return list([writeRef(utxo.ref), writeOutput(utxo)]);
}

/** Reads an item of CIP-30's `getUtxos`. */
export function decodeUtxo(cbor: string): Utxo | undefined {
  return ifReadable(() => {
    const pair = readUntrusted(cbor);
    checkEmbedded(pair.at(1));
    const output = readOutput(pair.at(1));
    return lovelaceOf(output.value) > MAX_LOVELACE ? malformed() : { ref: readRef(pair.at(0)), ...output };
  });
}
