// npm run check:image: builds the Dockerfile from the files that .dockerignore lets through, with no Docker, in a
// temporary folder. Then it clears a ledger with the result, and starts its CMD.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";
import { buildImage } from "./image/build-image.js";
import { freePorts } from "./services/processes.js";

const LOOPBACK = "127.0.0.1";
const START_SECONDS_MAX = 120;

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => readFileSync(join(root, path), "utf8");
const { app } = parse(read("docker-compose.yml")).services;

function checkClearing(image) {
  const [program, ...first] = image.entrypoint;
  const home = image.variables.SETOFF_HOME ?? "";
  const mounted = app.volumes.map((volume) => volume.split(":")[1]).filter((path) => image.volumes.includes(path));
  assert.ok(
    mounted.some((path) => `${home}/`.startsWith(`${path}/`)),
    "SETOFF_HOME is on no volume that Compose mounts",
  );
  assert.ok(existsSync(image.pathOf("/app/node_modules/pg")), "the image has no packages in /app");
  assert.ok(!existsSync(image.pathOf("/app/node_modules/vitest")), "the image has development packages");

  const setoff = (args, input) =>
    JSON.parse(
      execFileSync(program, [...first, ...args, "--json"], { ...image.processOptions(), input, stdio: "pipe" }),
    );
  setoff(["ingest", "-"], read("examples/three-companies.csv"));
  assert.equal(setoff(["run", "--budget", "200"]).proposals[0].settlement, "2700.00");
  assert.ok(existsSync(image.pathOf(`${home}/ledger/PG_VERSION`)), "the ledger is not under SETOFF_HOME");
}

/** Whatever host and port the image or Compose sets, it listens here on loopback and on a free port. */
function listeningSettings(image, port) {
  const names = Object.keys({ ...image.variables, ...app.environment });
  const setting = (pattern, value) => names.filter((name) => pattern.test(name)).map((name) => [name, value]);
  return Object.fromEntries([...setting(/^SETOFF.*_HOST$/, LOOPBACK), ...setting(/^SETOFF.*_PORT$/, String(port))]);
}

async function checkCommand(image) {
  const [port] = await freePorts(1);
  const [program, ...args] = [...image.entrypoint, ...image.command].map((word) => word.replace("0.0.0.0", LOOPBACK));
  const options = image.processOptions({ ...listeningSettings(image, port), SETOFF_HURDLE: "2.5" });
  const child = spawn(program, args, { ...options, stdio: ["ignore", "ignore", "pipe"] });
  const closed = once(child, "close");
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  const status = await firstStatus(`http://${LOOPBACK}:${port}/healthz`, child);
  child.kill("SIGTERM");
  const [code] = await closed;
  assert.deepEqual({ status, code }, { status: 200, code: 0 }, `/healthz gave ${status}, CMD exited ${code}:\n${log}`);
}

/** Null if the process ends or never answers. */
async function firstStatus(url, child) {
  const signal = AbortSignal.timeout(1000 * START_SECONDS_MAX);
  while (child.exitCode === null && !signal.aborted) {
    const answer = await fetch(url, { signal }).catch(() => null);
    if (answer) return answer.status;
    await pause(200);
  }
  return null;
}

const scratch = mkdtempSync(join(tmpdir(), "setoff-image-"));
try {
  const image = buildImage(root, scratch);
  checkClearing(image);
  await checkCommand(image);
  console.log(`The image's files build, clear a ledger, and answer /healthz under "${image.command.join(" ")}".`);
} catch (error) {
  console.error([error.message, error.stdout].filter(Boolean).join("\n"));
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
