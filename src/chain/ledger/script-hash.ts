import { blake2b } from "./crypto.js";

/** The byte that the ledger puts before a script to hash it. */
export const LANGUAGE = { native: 0, plutusV3: 3 } as const;

/** `code` is a native script's CBOR, or a Plutus program wrapped once, in hex. */
export function scriptHashOf(language: number, code: string): string {
  return blake2b(Buffer.from(`0${language}${code}`, "hex"), 28);
}
