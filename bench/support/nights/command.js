import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));
const HOOK = new URL("./signal-at-write.js", import.meta.url).href;

/**
 * Starts the built command. With `{write, signal}` it signals itself after that many writes to its stores, or to the
 * server on `port`. If it ends by itself, `finished` tells how many `writes` it made.
 */
export function startCommand(args, env, signalAtWrite = {}) {
  const child = spawn(process.execPath, ["--import", HOOK, MAIN, ...args.map(String), "--json"], {
    cwd: env.SETOFF_HOME,
    env: { ...env, SIGNAL_AT_WRITE: JSON.stringify(signalAtWrite) },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const reports = child.stdio[3].setEncoding("utf8");
  let lastReport = "";
  reports.on("data", (report) => {
    lastReport = report;
  });
  const finished = Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]).then(
    ([[code, signal], stdout, stderr]) => ({ code, signal, stdout, stderr, writes: Number(lastReport) }),
  );
  return { child, finished, signalled: once(reports, "data") };
}
