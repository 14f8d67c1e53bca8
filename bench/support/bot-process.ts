import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { PACKAGE_ROOT } from "../../src/files/package-files.js";

const PROFILES = process.env.BENCH_PROFILES && resolve(process.env.BENCH_PROFILES);

/** Samples the resident memory of a process and its children every second. A shell does it, so this process never forks. */
function watchMemory(pid: number) {
  const shell = spawn("sh", ["-c", "while ps -A -o pid=,ppid=,rss= && echo; do sleep 1; done"]);
  const samples = [];
  let [botMb, childrenMb] = [0, 0];
  createInterface(shell.stdout).on("line", (line) => {
    const [own, parent, kib] = line.trim().split(/\s+/).map(Number);
    if (own === pid) botMb = (kib * 1024) / 1e6;
    if (parent === pid) childrenMb += (kib * 1024) / 1e6;
    if (line !== "") return;
    samples.push({ atMs: performance.now(), botMb, childrenMb, mb: botMb + childrenMb });
    [botMb, childrenMb] = [0, 0];
  });
  return { samples, stop: () => shell.kill() };
}

/** Starts the built bot, and resolves once it is ready. `complaints` gets all that it logs as a warning or worse. */
export async function startBotProcess(folder: string, settings: Record<string, string>, complaints: string[]) {
  const startedMs = performance.now();
  const flags = PROFILES ? ["--import", new URL("profiler.mjs", import.meta.url).href] : [];
  const child = spawn(process.execPath, [...flags, join(PACKAGE_ROOT, "dist/src/cli/main.js")], {
    cwd: folder,
    env: { PORT: "0", METRICS_PORT: "0", BIND_ADDRESS: "127.0.0.1", ...settings },
    stdio: ["ignore", "pipe", "inherit", ...(PROFILES ? ["ipc"] : [])],
  });
  const exited = once(child, "exit");
  const ports = {};
  await new Promise((ready, fail) => {
    exited.then(([code]) => fail(new Error(`The bot ended with ${code}. ${complaints.join("\n")}`)));
    createInterface(child.stdout).on("line", (line) => {
      const { level, msg, port } = line.startsWith("{") ? JSON.parse(line) : {};
      if (level >= 40) complaints.push(line);
      if (port) ports[msg] = port;
      if (msg === "Ready") ready(undefined);
    });
  });
  const readyMs = performance.now() - startedMs;
  const memory = watchMemory(child.pid);

  const tellProfiler = (message) => child.send(message) && once(child, "message");
  return {
    url: `http://127.0.0.1:${ports.Listening}`,
    readyMs,
    memorySince: (sinceMs: number) => memory.samples.filter(({ atMs }) => atMs >= sinceMs),
    async metric(name: string) {
      const text = await (await fetch(`http://127.0.0.1:${ports["Serving metrics"]}/metrics`)).text();
      const line = text.split("\n").find((one) => one.startsWith(`${name} `));
      if (!line) throw new Error(`The bot has no metric ${name}.`);
      return Number(line.slice(name.length));
    },
    /** With BENCH_PROFILES set to a folder, writes there what the bot's processor did during the work. */
    async profiled(name: string, work) {
      if (!PROFILES) return work();
      mkdirSync(PROFILES, { recursive: true });
      await tellProfiler({});
      return work().finally(() => tellProfiler({ file: join(PROFILES, `${name}.cpuprofile`) }));
    },
    async stop(signal = "SIGTERM") {
      memory.stop();
      child.kill(signal);
      await exited;
    },
  };
}
