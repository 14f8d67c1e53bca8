// Preloaded into the bot and the processes that it starts, to note each native module that loads.
const { appendFileSync } = require("node:fs");

const { dlopen } = process;
process.dlopen = (module, path, ...flags) => {
  dlopen(module, path, ...flags);
  appendFileSync(process.env.ADDON_RECORD, `${path}\n`);
};
