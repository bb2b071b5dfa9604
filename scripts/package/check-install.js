import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cleanEnvironment } from "../clean-environment.js";

const REFUSE_DRIVERS = new URL("./refuse-drivers.js", import.meta.url).href;
const LIBRARY_USER = `
import { readDocuments, solve, verify } from "setoff";

type IsAny<Value> = 0 extends 1 & Value ? true : false;
export const untyped: IsAny<typeof solve | typeof verify | typeof readDocuments> = false;
console.log(typeof solve, typeof verify, typeof readDocuments);
`;

/** Throws unless the setoff installed in `folder` works. `source` is the checkout that it was made from. */
export function checkInstall(folder, source) {
  const run = (command, args, env = {}) =>
    execFileSync(command, args, {
      cwd: folder,
      env: cleanEnvironment({ SETOFF_HOME: join(folder, "home"), ...env }),
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe"],
    });
  const setoff = (args, env) => run(join(folder, "node_modules/.bin/setoff"), args, env);

  for (const data of ["cypher", "migrations", "jobs"]) {
    assert.deepEqual(readdirSync(join(folder, "node_modules/setoff", data)), readdirSync(join(source, data)));
  }

  assert.ok(readdirSync(join(folder, "node_modules/setoff/dist")).includes("blank-database.br"));

  // The demo migrates a ledger and solves in worker threads.
  const { proposals } = JSON.parse(setoff(["demo", "--json"]));
  assert.ok(Number(proposals[0].settlement) > 0, "the demo settles nothing");
  // This one reads the job's definition and starts a process of its own.
  setoff(["schedule", "--once", "--inclusion", "0.35"]);

  const withoutDrivers = { NODE_OPTIONS: `--import=${REFUSE_DRIVERS}` };
  assert.match(setoff(["--help"], withoutDrivers), /Examples:/);
  assert.throws(() => setoff(["migrate"], withoutDrivers), /loaded a database driver/);

  writeFileSync(join(folder, "user.ts"), LIBRARY_USER);
  const nodeTypes = ["--types", "node", "--typeRoots", join(source, "node_modules/@types")];
  run(join(source, "node_modules/.bin/tsc"), ["--strict", "--module", "nodenext", ...nodeTypes, "user.ts"]);
  assert.equal(run(process.execPath, ["user.js"]).trim(), "function function function");
}
