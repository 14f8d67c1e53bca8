import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

/** Starts chain-process.ts. `call` runs one of its commands. */
export async function startChain() {
  const child = fork(fileURLToPath(new URL("chain-process.ts", import.meta.url)), {
    execArgv: ["--import", "tsx"],
    serialization: "advanced",
  });
  const ended = once(child, "exit").then(([code]) => Promise.reject(new Error(`The devnet ended with ${code}.`)));
  await Promise.race([once(child, "message"), ended]);

  const waiting = new Map();
  let calls = 0;
  child.on("message", ({ id, result }) => {
    waiting.get(id)(result);
    waiting.delete(id);
  });
  function call(name: string, ...args: unknown[]) {
    const id = calls++;
    child.send({ id, name, args });
    return Promise.race([new Promise((resolve) => waiting.set(id, resolve)), ended]);
  }
  return { url: await call("url"), call, stop: () => child.kill("SIGKILL") };
}
