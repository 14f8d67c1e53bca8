import { defineConfig } from "vitest/config";

// Each file measures something with the tests' servers and prints a table. One runs at a time, to have the machine.
export default defineConfig({
  test: {
    include: ["bench/*.bench.ts"],
    testTimeout: 3_600_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000, interval: 25 } },
    maxWorkers: 1,
    disableConsoleIntercept: true,
  },
});
