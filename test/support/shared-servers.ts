import { announceTestServers, testServers } from "../../scripts/services/scratch-ledger.js";
import { missingPrerequisites, ServerPair } from "../../scripts/services/server-pair.js";

/** Starts one pair of servers for the whole test run, unless the SETOFF_TEST_ variables name some. */
export default async function setup() {
  if (testServers()) return undefined;
  const missing = missingPrerequisites();
  if (missing.length === 0) {
    const pair = await ServerPair.startTemporary();
    announceTestServers(pair.access);
    return () => pair.destroy();
  }
  const notice = `The suites on real Postgres and Neo4j need ${missing.join(" and ")}.`;
  if (process.env.CI === "true") throw new Error(`${notice} With CI=true they may not be skipped.`);
  return () => console.error(`${notice} They were skipped, as named above.`);
}
