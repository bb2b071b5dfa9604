import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { cleanEnvironment } from "../../scripts/clean-environment.js";
import { canRunInProcess, runInProcess } from "./in-process.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** A folder that is removed when the running test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "setoff-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the built command as a process of its own, blind to the developer's own settings and `.env`. */
export function startSetoff(args, { env = {}, cwd = tmpdir(), input = "" as string | Uint8Array } = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env: cleanEnvironment(env) });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  child.stdin.on("error", () => {}).end(input);
  const finished = new Promise<{ code; signal; stdout: string; stderr: string; json }>((resolve) =>
    child.on("close", (code, signal) => resolve({ code, signal, ...output, json: () => JSON.parse(output.stdout) })),
  );
  return { child, output, finished };
}

/** Runs the built command to its end, within this process where that makes no difference. See also `startSetoff`. */
export async function setoff(args, { env = {}, cwd = tmpdir(), input = "" as string | Uint8Array } = {}) {
  if (!canRunInProcess(args, env)) return startSetoff(args, { env, cwd, input }).finished;
  const result = await runInProcess(args, { env, cwd, input });
  return { ...result, json: () => JSON.parse(result.stdout) };
}
