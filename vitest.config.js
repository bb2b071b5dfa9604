import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const DIST = fileURLToPath(new URL("./dist/", import.meta.url)).replaceAll("\\", "/");

export default defineConfig(({ mode }) => ({
  // Tests name modules by their source, and get the built ones: those that commands and threads run, at full speed.
  resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: DIST }] },
  test: {
    include: ["test/**/*.test.ts"],
    // Whole use cases open a ledger for every test, which is most of a run's time.
    exclude: mode === "quick" ? ["test/{app,cli,released,server}/**", "test/feeds/invoicetronic*"] : [],
    globalSetup: ["test/support/whole-run.ts"],
    setupFiles: ["test/support/each-file.ts"],
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
    // A worker keeps its modules and its embedded database from one file to the next.
    isolate: false,
    unstubEnvs: true,
    // Most tests wait on a server or a command, so the default of one worker on two cores leaves a core idle.
    maxWorkers: Math.min(4, availableParallelism()),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    tags: [{ name: "slow", description: "Takes more than about three seconds on an idle machine.", timeout: 600_000 }],
    provide: { isQuick: mode === "quick" },
    tagsFilter: mode === "quick" ? ["!slow"] : undefined,
  },
}));
