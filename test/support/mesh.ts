import { bytes } from "../../src/chain/ledger/cbor-writer.js";

/** A script in the form that Mesh's builder takes. */
export const doubleWrapped = ({ code }: { code: string }): string => bytes(code);
