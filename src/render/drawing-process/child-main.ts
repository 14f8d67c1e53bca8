// The entry point of the child process, which `DrawingProcess` starts.
import { setFlagsFromString } from "node:v8";
import { JobQueue } from "./job-queue.js";
import type { DrawJob } from "./process-message-types.js";

// These free memory sooner. They are set here because Node refuses to start with a flag that V8 has dropped.
setFlagsFromString("--heap-growing-percent=25");
setFlagsFromString("--no-concurrent-array-buffer-sweeping");

const leave = (): never => process.exit(0);
const jobQueue = new JobQueue((result) => process.send?.(result, undefined, {}, (error) => error && leave()));

process.on("message", (job: DrawJob) => jobQueue.add(job));
process.on("disconnect", leave);
if (!process.connected) leave();
// A terminal or systemd signals the bot and this process at once, and the bot may still have posts to finish.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
