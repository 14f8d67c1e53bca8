import { defineConfig } from "vitest/config";

// Apart from `npm test`, because it needs the npm registry.
export default defineConfig({
  test: {
    include: ["test/install/*.check.ts"],
    reporters: ["verbose"],
    // With no binary to download, each install compiles SQLite, and the one from git does so twice.
    hookTimeout: 1_800_000,
    testTimeout: 600_000,
    expect: { poll: { timeout: 90_000, interval: 50 } },
  },
});
