// For `node --import`: appends each module that the process loads, by import or by require, to the file MODULE_LOG.
import { appendFileSync } from "node:fs";
import { createRequire, register } from "node:module";
import { isMainThread } from "node:worker_threads";

const record = (name) => appendFileSync(`${process.env.MODULE_LOG}`, `${name}\n`);

/** Node calls this on its own thread, where it loads this file again. */
export function load(url, context, next) {
  record(url);
  return next(url, context);
}

if (isMainThread) {
  register(import.meta.url);
  process.on("exit", () => record(Object.keys(createRequire(import.meta.url).cache).join("\n")));
}
