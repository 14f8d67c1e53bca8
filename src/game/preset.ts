import type { Shape } from "./generate.js";
import type { Rules } from "./rules.js";

/** A ready-made kind of round. All of it is a default that the moderator may override. */
export interface Preset {
  readonly name: string;
  readonly description: string;
  readonly rules: Rules;
  readonly lastsMs: number;
  readonly potLovelace: bigint;
  /** What to generate when the moderator brings no board. */
  readonly board: { readonly shape: Shape; readonly pellets: number };
}
