import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { cleanEnvironment } from "../../scripts/clean-environment.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const REPORT_USAGE = new URL("./report-usage.js", import.meta.url).href;

/** Runs the built command with --json, as a user would, and gives its result and what it cost. */
export function measureSetoff(args, env = {}) {
  const { stdout, ...cost } = measureNode([MAIN, ...args, "--json"], env);
  return { result: JSON.parse(stdout), ...cost };
}

/** Runs Node and gives what it printed, its wall time, its CPU time and its peak memory. */
export function measureNode(args, env = {}) {
  const started = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--import", REPORT_USAGE, ...args], {
    cwd: tmpdir(),
    env: cleanEnvironment(env),
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`node ${args.join(" ")} exited with ${status}: ${output[2]}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  return { stdout: output[1], seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

export function median(values) {
  return values.toSorted((one, other) => one - other)[Math.floor(values.length / 2)];
}

const scratchFolders = [];
process.on("exit", () => {
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

/** A folder that is removed when the benchmark ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "setoff-bench-"));
  scratchFolders.push(folder);
  return folder;
}

/** A path under SETOFF_REFERENCE_DATA, or null, recorded as a skip, when that data is not at hand. */
export function referenceData(path, scorecard, suite) {
  const root = process.env.SETOFF_REFERENCE_DATA;
  if (root && existsSync(resolve(root, path))) return resolve(root, path);
  scorecard.skip(suite, `set SETOFF_REFERENCE_DATA to a folder that holds ${path}`);
  return null;
}
