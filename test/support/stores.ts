import { inject, onTestFinished } from "vitest";
import { createScratchLedger, testServers } from "../../scripts/services/scratch-ledger.js";
import { environmentOf, missingPrerequisites, ServerPair } from "../../scripts/services/server-pair.js";
import { readStoreSettings } from "../../src/app/settings.js";
import { scratchFolder } from "./cli.js";
import { warmHome } from "./warm-homes.js";

export { runCypher } from "../../scripts/services/neo4j.js";
export { runSql } from "../../scripts/services/postgres.js";

const servers = inject("isQuick") ? null : testServers();

/** For `describe.skipIf(!hasServers)`. */
export const hasServers = servers !== null;

/** For `describe.each(BACK_ENDS)`. */
export const BACK_ENDS = hasServers ? ["embedded", "servers"] : ["embedded"];

/**
 * An empty ledger for the running test: `env` is for the command, `settings` for calls within this process.
 * On the servers its schema is in place, unless `migrated` is false.
 */
export async function freshStores(backEnd: string, { migrated = true } = {}) {
  if (backEnd === "embedded") return storesOf({}, await warmHome());
  const ledger = await createScratchLedger(servers, migrated ? inject("migratedDatabase") : null);
  onTestFinished(ledger.drop);
  return storesOf(ledger.env);
}

/** For `describe.skipIf(!canStartServers())`: servers named by the SETOFF_TEST_ variables are not ours to stop. */
export function canStartServers() {
  return !inject("isQuick") && missingPrerequisites().length === 0;
}

/** An empty ledger on the running test's own servers: `postgres` and `neo4j` can `stop()`, `crash()` and `start()`. */
export async function privateStores() {
  const pair = await ServerPair.startTemporary();
  onTestFinished(() => pair.destroy());
  return { ...storesOf(environmentOf(pair.access)), postgres: pair.postgres, neo4j: pair.neo4j };
}

export function storesOf(serverEnv, home = scratchFolder()) {
  const env = { ...serverEnv, SETOFF_HOME: home };
  return { env, settings: readStoreSettings(env) };
}
