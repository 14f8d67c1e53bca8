import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Animation, History } from "../replay/history.js";
import type { Picture } from "../scene.js";
import type { Delivery, Drawing, Lane, Order, Work } from "./orders.js";
import { packHistory } from "./packed-history.js";
import type { PackedScene } from "./packed-scene.js";

export interface StudioOptions {
  /** The drawing process's main file. */
  readonly program: string;
  /** Of each lane. One more is refused. */
  readonly mostWaiting: number;
  /** A process that holds more is replaced. It never gives back the memory of the fonts that it has read. */
  readonly mostResidentBytes: number;
  /** It is kept for this many orders all the same, or names that need every font would have them read each time. */
  readonly leastDeliveries: number;
  /** A process that has work and delivers nothing for this long counts as crashed. */
  readonly patienceMs: number;
}

const USUAL: StudioOptions = {
  program: fileURLToPath(new URL(`main${extname(fileURLToPath(import.meta.url))}`, import.meta.url)),
  mostWaiting: 200,
  mostResidentBytes: 185_000_000,
  leastDeliveries: 50,
  patienceMs: 60_000,
};

/** An order that was waiting during this many crashes may be their cause, and fails. */
const MOST_CRASHES = 2;

const NODE_FLAGS = ["--expose-gc", "--max-semi-space-size=4", "--v8-pool-size=1"];
/** Otherwise Skia reads every font of the host, and glibc keeps a heap for each thread. */
const LEAN_ENV = { DISABLE_SYSTEM_FONTS_LOAD: "1", MALLOC_ARENA_MAX: "1" };

interface Waiting {
  readonly order: Order;
  readonly resolve: (drawing: Drawing) => void;
  readonly reject: (error: Error) => void;
  crashes: number;
}

/**
 * Has pictures drawn by another process, which starts with the first order and keeps this one alive only while it has
 * work. It is no thread, since a fault in a canvas's native code would then end the bot, and node-canvas shares its
 * fonts between threads without a lock.
 */
export class Studio {
  readonly #options: StudioOptions;
  readonly #waiting = new Map<number, Waiting>();
  #child: ChildProcess | undefined;
  #watchdog: NodeJS.Timeout | undefined;
  #orders = 0;
  #deliveries = 0;

  constructor(options: Partial<StudioOptions> = {}) {
    this.#options = { ...USUAL, ...options };
  }

  /** Of the drawing process, while there is one. */
  get pid(): number | undefined {
    return this.#child?.pid;
  }

  async picture(scene: PackedScene, lane: Lane): Promise<Picture> {
    const { bytes, alt } = await this.#order({ lane, scene });
    return { png: bytes, alt };
  }

  async replay(history: History): Promise<Animation> {
    const { bytes, alt } = await this.#order({ lane: "replay", history: await packHistory(history) });
    return { gif: bytes, alt };
  }

  /** Ends the process now. Another starts as soon as there is work, and takes over what was waiting. */
  restart(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
    this.#deliveries = 0;
    clearTimeout(this.#watchdog);
    this.#watchdog = undefined;
    for (const { order } of this.#waiting.values()) this.#send(order);
  }

  #order(work: Work): Promise<Drawing> {
    return new Promise((resolve, reject) => {
      const { mostWaiting } = this.#options;
      if (this.#waitingIn(work.lane) >= mostWaiting) {
        throw new Error(`${mostWaiting} pictures are waiting to be drawn already, which is the most that may.`);
      }
      const order = { ...work, id: this.#orders++ };
      this.#send(order);
      this.#waiting.set(order.id, { order, resolve, reject, crashes: 0 });
    });
  }

  #waitingIn(lane: Order["lane"]): number {
    return [...this.#waiting.values()].filter(({ order }) => order.lane === lane).length;
  }

  #send(order: Order): void {
    // This timer is also what keeps the bot alive while it waits.
    this.#watchdog ??= setTimeout(() => this.#crashed(this.#child, "it did not answer"), this.#options.patienceMs);
    this.#child ??= this.#start();
    // If it cannot be reached, it is about to report an error or its exit.
    if (this.#child?.connected) this.#child.send(order, () => undefined);
  }

  #start(): ChildProcess | undefined {
    const { program } = this.#options;
    // Only the tests run from the sources.
    const loader = () => pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
    try {
      const child = fork(program, {
        execArgv: [...NODE_FLAGS, ...(extname(program) === ".ts" ? ["--import", loader()] : [])],
        env: { ...process.env, ...LEAN_ENV },
        serialization: "advanced",
        stdio: ["ignore", "ignore", "inherit", "ipc"],
      });
      child.on("message", (delivery: Delivery) => child === this.#child && this.#receive(delivery));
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

  #receive(delivery: Delivery): void {
    const waiting = this.#waiting.get(delivery.id);
    this.#waiting.delete(delivery.id);
    if ("drawing" in delivery) waiting?.resolve(delivery.drawing);
    else waiting?.reject(new Error(`The picture could not be drawn: ${delivery.failure}`));

    // A replay that was begun again whenever it took much memory would never end.
    const isBetweenReplays = waiting?.order.lane === "replay" || this.#waitingIn("replay") === 0;
    const { leastDeliveries, mostResidentBytes } = this.#options;
    if (++this.#deliveries >= leastDeliveries && delivery.residentBytes > mostResidentBytes && isBetweenReplays) {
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

// It holds nothing of any bot's, and a second process would only double the memory.
let shared: Studio | undefined;

/** The studio that pictures are ordered from unless the caller brings one. */
export function defaultStudio(): Studio {
  shared ??= new Studio();
  return shared;
}
