// The drawing process. studio.ts starts it.
import { setFlagsFromString } from "node:v8";
import { Desk } from "./desk.js";
import type { Order } from "./orders.js";

// Garbage goes sooner, and at once. These are set here because Node refuses to start with a flag that V8 has dropped.
setFlagsFromString("--heap-growing-percent=25");
setFlagsFromString("--no-concurrent-array-buffer-sweeping");

const leave = (): never => process.exit(0);
const desk = new Desk((delivery) => process.send?.(delivery, undefined, {}, (error) => error && leave()));

process.on("message", (order: Order) => desk.take(order));
process.on("disconnect", leave);
if (!process.connected) leave();
// A terminal or systemd signals the bot and this process at once, and the bot may still have posts to finish.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
