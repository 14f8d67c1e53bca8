import { createInterface } from "node:readline";
import type { AsteriaError } from "../../client/core/error.js";
import { exitCodeOf } from "./exit-codes.js";

const CLEAR_LINE = "\r\x1b[2K";

/** Names and messages come from the bot. A control character in one could overwrite the preview of a transaction. */
const harmless = (text: string): string => text.replace(/(?!\n)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, " ");

/** For a name that someone else chose. */
export const printableLine = (text: string): string => text.replace(/\s+/g, " ");

/** A command's result. `json` is printed with --json, and `text` otherwise. */
export interface Result {
  readonly text: string;
  readonly json: unknown;
}

/** The result goes to standard output, and all else to standard error. */
export class Terminal {
  readonly #isLive = process.stderr.isTTY === true && process.env.TERM !== "dumb";
  #topic: string | undefined;

  constructor(private readonly asJson: boolean) {}

  get canAsk(): boolean {
    return process.stdin.isTTY === true && process.stderr.isTTY === true;
  }

  /** On a terminal it replaces the last one. Elsewhere it is a line of its own, once for each `topic`. */
  progress(text: string, topic = text): void {
    const line = harmless(printableLine(text));
    if (this.#isLive) process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    else if (topic !== this.#topic) process.stderr.write(`${line}\n`);
    this.#topic = topic;
  }

  note(text: string): void {
    this.#clear();
    process.stderr.write(`${harmless(text)}\n`);
  }

  /** In lower case. Ctrl+C, Ctrl+D and the signal give nothing. */
  ask(question: string, signal: AbortSignal): Promise<string> {
    this.#clear();
    const reader = createInterface({ input: process.stdin, output: process.stderr, signal });
    return new Promise((resolve) => {
      const leave = (): void => {
        process.stderr.write("\n");
        resolve("");
      };
      reader.once("close", leave).question(question, (answer) => {
        reader.off("close", leave).close();
        resolve(answer.trim().toLowerCase());
      });
    });
  }

  finish({ text, json }: Result): void {
    this.#clear();
    console.log(this.asJson ? JSON.stringify(json) : harmless(text));
  }

  /** Gives the exit code. */
  fail(error: AsteriaError, hint?: string): number {
    const { code, message, status, details, retryAfterMs } = error;
    const exitCode = exitCodeOf(error);
    if (this.asJson) {
      this.finish({ text: "", json: { error: { code, message, hint, status, details, retryAfterMs, exitCode } } });
    } else this.note([message, hint].filter(Boolean).join("\n"));
    return exitCode;
  }

  #clear(): void {
    if (this.#isLive && this.#topic !== undefined) process.stderr.write(CLEAR_LINE);
    this.#topic = undefined;
  }
}
