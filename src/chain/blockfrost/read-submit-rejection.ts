import type { BlockfrostServerError } from "@blockfrost/blockfrost-js/lib/utils/errors.js";

/** The node's answer to a transaction that it will not take. */
export interface Rejection {
  /** `unexplained`: the API gave no reason, as Dolos never does. */
  readonly rejected: "inputs-spent" | "out-of-time" | "old-parameters" | "invalid" | "unexplained";
  readonly detail: string;
}

/** Whether the error came in Blockfrost's own format. For any other body, the SDK makes up a message from the status. */
export function hasBlockfrostBody({ status_code, error, message }: BlockfrostServerError): boolean {
  return message !== `${status_code}: ${error}`;
}

export function readRejection(error: BlockfrostServerError): Rejection {
  const { message, body } = error;
  if (!hasBlockfrostBody(error) && !body) return { rejected: "unexplained", detail: "The node gave no reason." };
  const detail = !body ? message : typeof body === "string" ? body : JSON.stringify(body);
  if (/All inputs are spent|BadInputsUTxO/.test(detail)) return { rejected: "inputs-spent", detail };
  if (/ScriptIntegrityHashMismatch|PPViewHashesDontMatch/.test(detail)) return { rejected: "old-parameters", detail };
  return { rejected: /OutsideValidityIntervalUTxO/.test(detail) ? "out-of-time" : "invalid", detail };
}

/** Whether the node may lack an input. A rival may have spent it, or this very transaction, or its parent is missing. */
export function mayLackInputs(rejection: Rejection | undefined): boolean {
  return rejection?.rejected === "inputs-spent" || rejection?.rejected === "unexplained";
}
