import { setFlagsFromString } from "node:v8";

/**
 * V8 is set up for a machine with memory to spare, and a program that `npx` starts cannot be given flags. Call this
 * before the bot's modules are loaded.
 */
export function keepMemoryLow(): void {
  // Garbage would grow to several times the live heap before it is collected.
  setFlagsFromString("--heap-growing-percent=15");
  setFlagsFromString("--semi-space-growth-factor=1");
  // Optimising the script evaluator and the HTTP parsers takes tens of megabytes that the process never gives back.
  setFlagsFromString("--no-wasm-dynamic-tiering");
  setFlagsFromString("--no-wasm-tier-up");
}
