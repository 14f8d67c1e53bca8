import type { ActionRequest } from "../../schemas/api-actions.js";
import type { BuildAnswer } from "../../schemas/login-draft-and-tx-answers.js";
import { AsteriaError } from "./error.js";

/** A transaction that `act` is about to have signed. */
export interface Proposal {
  /** The round and the action, as you asked for them. */
  readonly round: string | undefined;
  readonly action: ActionRequest;
  /** What the bot built. Its `action` and `cost` are the bot's word, and `complete` is what gets signed. */
  readonly build: BuildAnswer;
  /** Earlier builds of this very step that were signed, and that the bot then turned away. */
  readonly replaces: readonly BuildAnswer[];
  /** Of a moderator's action: the steps that have been sent. */
  readonly follows: readonly BuildAnswer[];
}

/** The part of CIP-30 that the client needs. */
export interface SigningWallet {
  /** In hex or bech32. */
  getChangeAddress(): Promise<string>;
  /** Without it, the bot looks up what lies at the change address. */
  getUtxos?(): Promise<string[] | null | undefined>;
  signData(address: string, payloadHex: string): Promise<{ signature: string; key: string }>;
  /** Gives a witness set in hex, and not the whole transaction. */
  signTx(txHex: string, partialSign: boolean): Promise<string>;
  /** Not of CIP-30. No person is asked, so `act` allows less time for signing, and a moved ship is ready sooner. */
  readonly signsAtOnce?: boolean;
}

/** A CIP-30 wallet throws `{code, info}`, which is no `Error`. */
export async function askWallet<T>(question: () => Promise<T>): Promise<T> {
  try {
    return await question();
  } catch (cause) {
    if (cause instanceof AsteriaError) throw cause;
    const info = typeof cause === "object" && cause !== null && "info" in cause ? cause.info : cause;
    const said = info instanceof Error ? info.message : String(info);
    throw new AsteriaError("wallet-refused", `The wallet refused: ${said}`, { cause });
  }
}
