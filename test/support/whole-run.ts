// What all test files share: a current build, a scratch folder, and the servers with a migrated database to copy.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { announceTestServers, createScratchLedger, testServers } from "../../scripts/services/scratch-ledger.js";
import { missingPrerequisites, ServerPair } from "../../scripts/services/server-pair.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export default async function setup(project) {
  buildIfStale();
  const scratchRoot = mkdtempSync(join(tmpdir(), "setoff-test-"));
  process.once("exit", () => rmSync(scratchRoot, { recursive: true, force: true }));
  project.provide("scratchRoot", scratchRoot);
  if (project.getProvidedContext().isQuick) {
    return () =>
      console.error("Left to npm test: servers, the browser, reference data, whole use cases and tests tagged slow.");
  }
  const missing = testServers() ? [] : missingPrerequisites();
  if (missing.length === 0) return shareServers(project);
  const notice = `The suites on real Postgres and Neo4j need ${missing.join(" and ")}.`;
  if (process.env.CI === "true") throw new Error(`${notice} With CI=true they may not be skipped.`);
  return () => console.error(`${notice} They were skipped, as named above.`);
}

/** A folder's time changes when a file in it is removed. The build writes the blank database last. */
function buildIfStale() {
  const changedAt = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = readdirSync(join(ROOT, "src"), { recursive: true }).map((path) => join("src", path));
  const builtAt = changedAt("dist/blank-database.br");
  if ([...sources, "src", "tsconfig.json", "package-lock.json"].some((path) => changedAt(path) >= builtAt)) {
    execFileSync(process.execPath, [join(ROOT, "scripts/build.js")], { stdio: "inherit" });
  }
}

/** Starts one pair of servers, unless the SETOFF_TEST_ variables name some. */
async function shareServers(project) {
  const pair = testServers() ? null : await ServerPair.startTemporary();
  if (pair) announceTestServers(pair.access);
  const template = await createScratchLedger(testServers());
  const { withLedger } = await import("../../dist/ledger/ledger.js");
  await withLedger(template.access, async () => {});
  project.provide("migratedDatabase", template.name);
  return () => (pair ? pair.destroy() : template.drop());
}
