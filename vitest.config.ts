import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Generous, because these only catch a hang: no test judges speed.
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000, interval: 25 } },
    // Loading and warming up Mesh and Scalus takes seconds, so each worker does it once for all its files.
    isolate: false,
    restoreMocks: true,
    maxWorkers: 3,
  },
});
