import { relative } from "node:path";
import { expect, onTestFinished } from "vitest";
import { createScratchLedger, testServers } from "../../scripts/services/scratch-ledger.js";
import { environmentOf, missingPrerequisites, ServerPair } from "../../scripts/services/server-pair.js";
import { readStoreSettings } from "../../src/app/settings.js";
import { scratchFolder } from "./cli.js";

export { runCypher } from "../../scripts/services/neo4j.js";
export { runSql } from "../../scripts/services/postgres.js";

/** For `describe.skipIf(!hasServers)`. */
export const hasServers = testServers() !== null;

/** For `describe.each(BACK_ENDS)`. */
export const BACK_ENDS = hasServers ? ["embedded", "servers"] : ["embedded"];

if (!hasServers) {
  const file = relative(process.cwd(), expect.getState().testPath ?? "");
  process.stderr.write(`Skipped on Postgres and Neo4j: ${file}\n`);
}

/** An empty ledger for the running test: `env` is for the command, `settings` for calls within this process. */
export async function freshStores(backEnd: string) {
  if (backEnd === "embedded") return storesOf({});
  const ledger = await createScratchLedger(testServers());
  onTestFinished(ledger.drop);
  return storesOf(ledger.env);
}

/** For `describe.skipIf(!canStartServers())`: servers named by the SETOFF_TEST_ variables are not ours to stop. */
export function canStartServers() {
  return missingPrerequisites().length === 0;
}

/** An empty ledger on the running test's own servers: `postgres` and `neo4j` can `stop()`, `crash()` and `start()`. */
export async function privateStores() {
  const pair = await ServerPair.startTemporary();
  onTestFinished(() => pair.destroy());
  return { ...storesOf(environmentOf(pair.access)), postgres: pair.postgres, neo4j: pair.neo4j };
}

function storesOf(servers) {
  const env = { ...servers, SETOFF_HOME: scratchFolder() };
  return { env, settings: readStoreSettings(env) };
}
