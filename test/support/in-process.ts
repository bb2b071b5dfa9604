import { Readable, Writable } from "node:stream";
import { cleanEnvironment, isSetting } from "../../scripts/clean-environment.js";

/** These go on after their action has returned, or start processes and handle signals. */
const NEED_A_PROCESS = ["generate", "schedule", "serve"];

let isRunning = false;

/** A command takes over the process's environment, folder and streams, so only one runs here at a time. */
export function canRunInProcess(args, env) {
  return !isRunning && !NEED_A_PROCESS.includes(args[0]) && Object.keys(env).every(isSetting);
}

/** Runs the built program within this process, which spares it the start of Node and of the embedded database. */
export async function runInProcess(args, { env, cwd, input }) {
  isRunning = true;
  const [stdout, stderr] = [[], []];
  const before = { cwd: process.cwd(), interrupts: process.listeners("SIGINT") };
  const restore = replaceInProcess({
    env: Object.fromEntries(Object.entries(cleanEnvironment(env)).filter(([, value]) => value !== undefined)),
    stdin: Readable.from([Buffer.from(input)], { objectMode: false }),
    stdout: collectInto(stdout),
    stderr: collectInto(stderr),
  });
  try {
    process.chdir(cwd);
    const { runProgram } = await import("../../dist/cli/program.js");
    await runProgram(args.map(String));
    const [code, text] = [process.exitCode ?? 0, (chunks) => Buffer.concat(chunks).toString()];
    return { code, signal: null, stdout: text(stdout), stderr: text(stderr) };
  } finally {
    restore();
    process.exitCode = undefined;
    process.chdir(before.cwd);
    for (const listener of process.listeners("SIGINT")) {
      if (!before.interrupts.includes(listener)) process.off("SIGINT", listener);
    }
    isRunning = false;
  }
}

function replaceInProcess(values) {
  const originals = Object.keys(values).map((name) => [name, Object.getOwnPropertyDescriptor(process, name)]);
  for (const [name, value] of Object.entries(values)) Object.defineProperty(process, name, { value });
  return () => Object.defineProperties(process, Object.fromEntries(originals));
}

function collectInto(chunks) {
  return new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  });
}
