import type { Rejection } from "../../chain/blockfrost/read-submit-rejection.js";
import type { CborRefusal } from "../../chain/ledger/untrusted-tx.js";
import type { BoardRefusal } from "../../game/csv/refusal.js";
import type { Planned } from "../../game/route-planner.js";
import type { Refusal } from "../core/refusal.js";
import type { LoginRefusal } from "./logins.js";

/** The reasons for a no that only a caller of the HTTP API can meet. */
export type ApiRefusal =
  | LoginRefusal
  | CborRefusal
  | { readonly refused: "round-needed" }
  | { readonly refused: "bad-cursor" }
  | { readonly refused: "no-adventure" }
  | { readonly refused: "not-your-cockpit" }
  | { readonly refused: "no-route"; readonly why: Exclude<Planned["found"], "route"> }
  | { readonly refused: "no-draft" | "not-your-draft" | "draft-cancelled" }
  | { readonly refused: "too-many-drafts"; readonly most: number }
  /** An action in a round can become another in that round, and a transfer another transfer. */
  | { readonly refused: "other-kind" }
  /** `index` is its place in `utxos`, `requiredInputs`, `collateral` or `usedAddresses`, from 0. */
  | {
      readonly refused: "bad-utxo" | "bad-required-input" | "bad-collateral" | "bad-used-address";
      readonly index: number;
    }
  /** The outputs that were looked up do not suffice, and the wallet may have more. */
  | { readonly refused: "wallet-too-large"; readonly outputsRead: number }
  /** Its body names metadata that is not attached, and this bot does not hold it. */
  | { readonly refused: "metadata-missing" }
  /** Of a transaction that this bot does not hold. `detail` is the node's own text. */
  | ({ readonly refused: "node-refused" } & Rejection)
  | { readonly refused: "unknown-transaction" }
  | { readonly refused: "api-key-needed" | "token-needed" }
  | { readonly refused: "too-fast"; readonly who: "key" | "user"; readonly waitMs: number }
  | { readonly refused: "too-many-streams"; readonly most: number }
  | { readonly refused: "starting" }
  | { readonly refused: "bad-board"; readonly fault: BoardRefusal }
  | { readonly refused: "too-many-lookups"; readonly waitMs: number }
  | { readonly refused: "too-many-tracked"; readonly most: number };

export type ClientRefusal = Refusal | ApiRefusal;
