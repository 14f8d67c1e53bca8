// The drawing process. studio.ts starts it.
import { Desk } from "./desk.js";
import type { Order } from "./orders.js";

const leave = (): never => process.exit(0);
const desk = new Desk((delivery) => process.send?.(delivery, undefined, {}, (error) => error && leave()));

process.on("message", (order: Order) => desk.take(order));
process.on("disconnect", leave);
if (!process.connected) leave();
// A terminal or systemd signals the bot and this process at once, and the bot may still have posts to finish.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
