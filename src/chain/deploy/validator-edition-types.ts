import type { Placement } from "../../game/board-types.js";
import type { Rules, Terms } from "../../game/rules.js";
import type { TxPlan } from "../build/tx-plan.js";
import type { Network } from "../ledger/networks-and-slots.js";
import type { Script } from "../ledger/script.js";
import type { Utxo } from "../ledger/utxo.js";
import type { Manifest } from "../manifest.js";

export interface RoundSetup {
  readonly name: string;
  readonly network: Network;
  readonly rules: Rules;
  /** On a whole second, and late enough for every pellet to be placed before it. */
  readonly startMs: number;
  readonly endMs: number;
  readonly tournament?: Terms["tournament"];
  readonly potLovelace: bigint;
  readonly pellets: readonly Placement[];
  /** The key hash that places the pellets and closes the round. */
  readonly moderator: string;
  /** An output of the moderator's. Spending it makes the round unique. */
  readonly seed: Utxo;
}

/** The part of a setup from which a round's scripts and its manifest follow. */
export type RoundIdentity = Omit<RoundSetup, "potLovelace" | "pellets" | "seed"> & { readonly seed: Pick<Utxo, "ref"> };

/** One family of validators, with its parameters applied for one round. */
export interface Edition {
  readonly name: Manifest["edition"];
  readonly pot: Script;
  readonly ship: Script;
  readonly pellet: Script;
  /** In a tournament. */
  readonly registration?: Script | undefined;
  /** Holds the reference scripts. */
  readonly vault: Script;
  /** Which script is also the fuel's policy. The ship script is always the ships'. */
  readonly fuelPolicy: "ship" | "pellet";
  readonly markers: Manifest["markers"];
  /** How the founding transaction mints the pot's marker. */
  readonly founding: Pick<TxPlan, "mints" | "nativeMint">;
}
