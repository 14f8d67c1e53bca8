#!/usr/bin/env node
// The installed command. It reports a broken install clearly, before main.ts would fail with an obscure error.

// Nothing else is imported here, because an older Node must get as far as this message.
const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`asteria-bot needs Node 20.19 or newer, and this is ${process.versions.node}.`);
  process.exit(1);
}

const { sqliteFault } = await import("./check-sqlite-binary.js");
const fault = sqliteFault();
if (fault) {
  console.error(fault);
  // The bot cannot start, but many commands need no database.
  if (process.argv.length <= 2) process.exit(1);
}

await import("./main.js");
