import type { CommandButton } from "../service/core/command-button.js";
import type { Refusal } from "../service/core/refusal.js";
import type { Text } from "../text/formatted-text.js";

/** A refusal in words, with buttons for what to do instead. */
export interface Explanation {
  readonly text: Text;
  readonly buttons?: readonly CommandButton[];
  /** Set when asking again later will do: from this time on, or 0 for "in a moment". */
  readonly retryAtMs?: number;
}

/** A bare text is an explanation with no buttons. */
export type Wording = Text | Explanation;

export type Explainer<Given> = Wording | ((refusal: Given, nowMs: number) => Wording);

export type RefusalByCode = { [Code in Refusal["refused"]]: Refusal & { readonly refused: Code } };

/** The wording of every refusal, by its code. */
export type Explainers = { readonly [Code in keyof RefusalByCode]: Explainer<RefusalByCode[Code]> };
