import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const REPORT_MEMORY = new URL("./report-memory.js", import.meta.url).href;

/** Runs the built command with --json, as a user would, and gives its result, wall time and peak memory. */
export function measureSetoff(args, env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(SETOFF_|NEO4J_|DATABASE_URL$)/.test(name));
  const started = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, MAIN, ...args, "--json"], {
    cwd: tmpdir(),
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`setoff ${args.join(" ")} exited with ${status}: ${output[2]}`);
  return { result: JSON.parse(output[1]), seconds, megabytes: Number(output[3]) / 1024 };
}

/** A folder that is removed when the benchmark ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "setoff-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A path under SETOFF_REFERENCE_DATA, or null, recorded as a skip, when that data is not at hand. */
export function referenceData(path, scorecard, suite) {
  const root = process.env.SETOFF_REFERENCE_DATA;
  if (root && existsSync(resolve(root, path))) return resolve(root, path);
  scorecard.skip(suite, `set SETOFF_REFERENCE_DATA to a folder that holds ${path}`);
  return null;
}
