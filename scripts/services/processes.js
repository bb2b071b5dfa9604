import { spawn, spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const LOOPBACK = "127.0.0.1";

const POLL_MILLISECONDS = 200;
const START_SECONDS_MAX = 170;
const STOP_SECONDS_MAX = 120;

/** A server's process, found again by any later process through the id file in its folder. */
export class ServerProcess {
  constructor(name, folder) {
    this.name = name;
    this.folder = folder;
    this.idFile = join(folder, "server.pid");
    this.logFile = join(folder, "server.log");
  }

  /** Null unless it runs. Process ids are reused, so the command line must also name this folder. */
  get id() {
    if (!existsSync(this.idFile)) return null;
    const id = Number(readFileSync(this.idFile, "utf8"));
    return commandLineOf(id).includes(this.folder) ? id : null;
  }

  /** Resolves once `probe` does. `options` are those of `spawn`. */
  async start(command, args, options, probe) {
    if (this.id === null) await this.#spawn(command, args, options);
    const deadline = Date.now() + START_SECONDS_MAX * 1000;
    for (;;) {
      try {
        return await probe();
      } catch (error) {
        if (this.id === null || Date.now() > deadline) {
          const lastLines = readFileSync(this.logFile, "utf8").slice(-2000);
          throw new Error(`${this.name} did not start (${error.message}). ${this.logFile} ends:\n${lastLines}`);
        }
      }
      await sleep(POLL_MILLISECONDS);
    }
  }

  async stop(signal) {
    this.signal(signal);
    const deadline = Date.now() + STOP_SECONDS_MAX * 1000;
    while (this.id !== null) {
      if (Date.now() > deadline) throw new Error(`${this.name} (process ${this.id}) did not stop`);
      await sleep(POLL_MILLISECONDS);
    }
    rmSync(this.idFile, { force: true });
  }

  signal(signal) {
    const { id } = this;
    if (id !== null) process.kill(id, signal);
  }

  async #spawn(command, args, options) {
    const log = openSync(this.logFile, "a");
    const child = spawn(command, args, { ...options, cwd: this.folder, stdio: ["ignore", log, log] });
    await new Promise((resolve, reject) => child.on("spawn", resolve).on("error", reject));
    closeSync(log);
    child.unref();
    writeFileSync(this.idFile, String(child.pid));
  }
}

function commandLineOf(id) {
  if (!existsSync("/proc/self")) return outputOf("ps", ["-ww", "-o", "args=", "-p", String(id)]) ?? "";
  try {
    return readFileSync(`/proc/${id}/cmdline`, "utf8");
  } catch {
    return "";
  }
}

/** All that a command prints, or null when it is absent or fails. */
export function outputOf(command, args) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8" });
  return status === 0 ? (stdout + stderr).trim() : null;
}

export function runOrThrow(command, args, options) {
  const { status, error, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", ...options });
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? (stdout + stderr).slice(-2000)}`);
}

/** Different ports on which nothing listens now. */
export async function freePorts(count) {
  const listeners = Array.from({ length: count }, () => createServer());
  await Promise.all(listeners.map((listener) => new Promise((resolve) => listener.listen(0, LOOPBACK, resolve))));
  const ports = listeners.map((listener) => listener.address().port);
  await Promise.all(listeners.map((listener) => new Promise((resolve) => listener.close(resolve))));
  return ports;
}
