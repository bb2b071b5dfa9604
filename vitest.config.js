import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/shared-servers.ts"],
    // Most tests wait on a server or a command, so the default of one worker on two cores leaves a core idle.
    maxWorkers: Math.min(4, availableParallelism()),
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
