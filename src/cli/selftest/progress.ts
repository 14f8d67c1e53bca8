import { type Intent, isSent } from "../../store/intents.js";
import { ada, duration } from "../../words/format-amounts-and-names.js";
import type { Terminal } from "../play/terminal.js";

const TITLE_WIDTH = 22;
const FEE_WIDTH = 14;

function titleOf({ action, isFlown, tx }: Intent): string {
  if (action.type === "deploy") return tx?.cost.potLovelace ? "Open the round" : "Found the round";
  if (action.type === "close") return "Close the round";
  if (action.type === "create") return action.autopilot ? "Create, with autopilot" : "Create";
  const name = action.type.charAt(0).toUpperCase() + action.type.slice(1);
  return `${name} ${isFlown ? "on autopilot" : "by hand"}`;
}

/** Transactions go to standard output, and waits and warnings to standard error. Nothing is said twice in a row. */
export class Progress {
  /** Whether each transaction that was shown counted as sent. */
  readonly #shown = new Map<number, boolean>();
  #warning = "";

  constructor(
    private readonly terminal: Terminal,
    /** Removes secrets. */
    private readonly scrub: (text: string) => string,
  ) {}

  /** Shows those that are new, and those that are lost. */
  transactions(signed: readonly Intent[]): void {
    for (const intent of signed) {
      const { id, tx, failure } = intent;
      if (!tx || this.#shown.get(id) === isSent(intent)) continue;
      this.#shown.set(id, isSent(intent));
      const title = titleOf(intent);
      if (isSent(intent))
        this.result(`${title.padEnd(TITLE_WIDTH)}${ada(tx.cost.feeLovelace).padStart(FEE_WIDTH)}  ${tx.hash}`);
      else this.result(`${title} did not land (${failure}) and cost nothing: ${tx.hash}`);
    }
  }

  waiting(what: string, leftMs = 0): void {
    this.terminal.progress(`Waiting for ${what}${leftMs > 0 ? `, in ${duration(leftMs)}` : ""}.`, what);
  }

  warn(text: string): void {
    if (text !== this.#warning) this.terminal.note(this.scrub(text));
    this.#warning = text;
  }

  result(text: string): void {
    this.terminal.finish({ text: this.scrub(text), json: undefined });
  }
}
