// Loaded into the bot when BENCH_PROFILES is set. One message starts a profile, and the next names its file.
import { writeFileSync } from "node:fs";
import { Session } from "node:inspector/promises";

const session = new Session();
session.connect();
await session.post("Profiler.enable");
process.on("message", async ({ file }) => {
  if (file) writeFileSync(file, JSON.stringify((await session.post("Profiler.stop")).profile));
  else await session.post("Profiler.start");
  process.send("done");
});
