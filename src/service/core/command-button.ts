import type { Precondition } from "../../game/button-precondition.js";
import type { Press } from "../../store/buttons.js";

/** Choices that only a button can make, because nobody can type them. */
export type Chosen = NonNullable<Extract<Press, { line: string }>["chosen"]>;

/** A button that runs a command line. */
export interface CommandButton {
  readonly label: string;
  readonly line: string;
  /** The round that it means, if that is not the round of its message. */
  readonly roundId?: string | undefined;
  /** The line is run only while this holds. */
  readonly premise?: Precondition | undefined;
  readonly chosen?: Chosen | undefined;
}
