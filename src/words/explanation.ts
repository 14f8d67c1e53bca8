import type { CommandButton } from "../service/core/command-button.js";
import type { Text } from "../text/text.js";

/** A refusal in words, with buttons for what to do instead. */
export interface Explanation {
  readonly text: Text;
  readonly steps?: readonly CommandButton[];
  /** Set when asking again later will do: from this time on, or 0 for "in a moment". */
  readonly retryAtMs?: number;
}
