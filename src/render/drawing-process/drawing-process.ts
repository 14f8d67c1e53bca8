import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Animation, ReplayHistory } from "../replay/history.js";
import type { Picture } from "../scene-types.js";
import { packHistory } from "./packed-history.js";
import type { PackedScene } from "./packed-scene.js";
import type { Drawing, DrawJob, DrawRequest, DrawResult, PictureQueue } from "./process-message-types.js";

export interface DrawingProcessOptions {
  /** The drawing process's main file. */
  readonly mainFile: string;
  /** The most pictures that may wait in one queue. Further requests are refused. */
  readonly mostWaiting: number;
  /** A process that holds more is replaced. It never gives back the memory of the fonts that it has read. */
  readonly mostResidentBytes: number;
  /** A process does at least this many jobs first, or names that need every font would restart it for each picture. */
  readonly leastJobs: number;
  /** A process that has work and returns nothing for this long counts as crashed. */
  readonly timeoutMs: number;
}

const DEFAULT_OPTIONS: DrawingProcessOptions = {
  mainFile: fileURLToPath(new URL(`child-main${extname(fileURLToPath(import.meta.url))}`, import.meta.url)),
  mostWaiting: 200,
  mostResidentBytes: 185_000_000,
  leastJobs: 50,
  timeoutMs: 60_000,
};

/** A job that was waiting during this many crashes may be their cause, and fails. */
const MOST_CRASHES = 2;

const NODE_FLAGS = ["--expose-gc", "--max-semi-space-size=4", "--v8-pool-size=1"];
/** Otherwise Skia reads every font of the host, and glibc keeps a heap for each thread. */
const LEAN_ENV = { DISABLE_SYSTEM_FONTS_LOAD: "1", MALLOC_ARENA_MAX: "1" };

interface Waiting {
  readonly job: DrawJob;
  readonly resolve: (drawing: Drawing) => void;
  readonly reject: (error: Error) => void;
  crashes: number;
}

/**
 * Has pictures drawn by another process, which starts with the first job and keeps this one alive only while it has
 * work. It is not a thread, because a fault in a canvas's native code would then end the bot, and node-canvas shares its
 * fonts between threads without a lock.
 */
export class DrawingProcess {
  readonly #options: DrawingProcessOptions;
  readonly #waiting = new Map<number, Waiting>();
  #child: ChildProcess | undefined;
  #watchdog: NodeJS.Timeout | undefined;
  #nextJobId = 0;
  #jobsDone = 0;

  constructor(options: Partial<DrawingProcessOptions> = {}) {
    this.#options = { ...DEFAULT_OPTIONS, ...options };
  }

  /** The child's process id, while there is a child. */
  get pid(): number | undefined {
    return this.#child?.pid;
  }

  async picture(scene: PackedScene, queue: PictureQueue): Promise<Picture> {
    const { bytes, alt } = await this.#submit({ queue, scene });
    return { png: bytes, alt };
  }

  async replay(history: ReplayHistory): Promise<Animation> {
    const { bytes, alt } = await this.#submit({ queue: "replay", history: await packHistory(history) });
    return { gif: bytes, alt };
  }

  /** Ends the process now. Another starts as soon as there is work, and takes over what was waiting. */
  restart(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
    this.#jobsDone = 0;
    clearTimeout(this.#watchdog);
    this.#watchdog = undefined;
    for (const { job } of this.#waiting.values()) this.#send(job);
  }

  #submit(work: DrawRequest): Promise<Drawing> {
    return new Promise((resolve, reject) => {
      const { mostWaiting } = this.#options;
      if (this.#waitingIn(work.queue) >= mostWaiting) {
        throw new Error(`${mostWaiting} pictures are waiting to be drawn already, which is the most that may.`);
      }
      const job = { ...work, id: this.#nextJobId++ };
      this.#send(job);
      this.#waiting.set(job.id, { job, resolve, reject, crashes: 0 });
    });
  }

  #waitingIn(queue: DrawJob["queue"]): number {
    return [...this.#waiting.values()].filter(({ job }) => job.queue === queue).length;
  }

  #send(job: DrawJob): void {
    // This timer is also what keeps the bot alive while it waits.
    this.#watchdog ??= setTimeout(() => this.#crashed(this.#child, "it did not answer"), this.#options.timeoutMs);
    this.#child ??= this.#start();
    // If it cannot be reached, it is about to report an error or its exit.
    if (this.#child?.connected) this.#child.send(job, () => undefined);
  }

  #start(): ChildProcess | undefined {
    const { mainFile } = this.#options;
    // Only the tests run from the sources.
    const loader = () => pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
    try {
      const child = fork(mainFile, {
        execArgv: [...NODE_FLAGS, ...(extname(mainFile) === ".ts" ? ["--import", loader()] : [])],
        env: { ...process.env, ...LEAN_ENV },
        serialization: "advanced",
        stdio: ["ignore", "ignore", "inherit", "ipc"],
      });
      child.on("message", (result: DrawResult) => child === this.#child && this.#receive(result));
      child.on("error", ({ message }) => this.#crashed(child, message));
      child.on("exit", (code, signal) => this.#crashed(child, signal ?? `exit code ${code}`));
      child.unref();
      child.channel?.unref();
      return child;
    } catch (error) {
      // Some failures to start are thrown and others are emitted.
      setImmediate(() => this.#crashed(undefined, String(error)));
      return undefined;
    }
  }

  #receive(result: DrawResult): void {
    const waiting = this.#waiting.get(result.id);
    this.#waiting.delete(result.id);
    if ("drawing" in result) waiting?.resolve(result.drawing);
    else waiting?.reject(new Error(`The picture could not be drawn: ${result.failure}`));

    // A replay that was begun again whenever it took much memory would never end.
    const isBetweenReplays = waiting?.job.queue === "replay" || this.#waitingIn("replay") === 0;
    const { leastJobs, mostResidentBytes } = this.#options;
    if (++this.#jobsDone >= leastJobs && result.residentBytes > mostResidentBytes && isBetweenReplays) {
      this.restart();
    } else if (this.#waiting.size > 0) {
      this.#watchdog?.refresh();
    } else {
      clearTimeout(this.#watchdog);
      this.#watchdog = undefined;
    }
  }

  #crashed(child: ChildProcess | undefined, cause: string): void {
    if (child !== this.#child) return;
    for (const [id, waiting] of this.#waiting) {
      if (++waiting.crashes < MOST_CRASHES) continue;
      this.#waiting.delete(id);
      waiting.reject(new Error(`The process that draws pictures failed ${MOST_CRASHES} times: ${cause}.`));
    }
    this.restart();
  }
}

// The process holds no state, so all bots in this process share it. A second would only double the memory.
let shared: DrawingProcess | undefined;

/** The drawing process that is used unless the caller passes its own. */
export function defaultDrawingProcess(): DrawingProcess {
  shared ??= new DrawingProcess();
  return shared;
}
