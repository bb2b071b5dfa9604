// Compiles src/ into a fresh dist/, so that a deleted source leaves no stale module behind.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
rmSync(`${root}dist`, { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [`${root}node_modules/typescript/bin/tsc`], {
  cwd: root,
  stdio: "inherit",
});
if (status !== 0) process.exit(status ?? 1);
cpSync(`${root}src/report/assets`, `${root}dist/report/assets`, { recursive: true });
const vocabulary = "feeds/tables/vocabulary";
cpSync(`${root}src/${vocabulary}`, `${root}dist/${vocabulary}`, {
  recursive: true,
  filter: (path) => !path.endsWith(".ts"),
});
// Libraries of many small files are slow to load, so the module that exports each is made into one file.
for (const [library, module] of Object.entries({ zod: "app/zod.js", kysely: "ledger/kysely.js" })) {
  const outfile = `${root}dist/${module}`;
  const licence = readFileSync(`${root}node_modules/${library}/LICENSE`, "utf8");
  buildSync({
    ...{ entryPoints: [outfile], outfile, allowOverwrite: true, bundle: true, format: "esm", platform: "node" },
    ...{ minifyWhitespace: true, banner: { js: `/*! ${library}\n${licence}*/` } },
  });
}
chmodSync(`${root}dist/cli/main.js`, 0o755);

// It uses the code that was just compiled.
await (await import("./blank-database.js")).addBlankDatabase();
