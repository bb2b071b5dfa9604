import { createScratchLedger, testServers } from "../../scripts/services/scratch-ledger.js";
import { missingPrerequisites, ServerPair } from "../../scripts/services/server-pair.js";

export { runCypher } from "../../scripts/services/neo4j.js";
export { runSql } from "../../scripts/services/postgres.js";

/**
 * Runs `work(freshLedger)` on a temporary pair of servers, or on those that the SETOFF_TEST_ variables name.
 * `await freshLedger()` gives an empty ledger: `env` for the command, and `access` as `{databaseUrl, neo4j}`.
 */
export async function withServers(scorecard, suite, work) {
  const named = testServers();
  const missing = named ? [] : missingPrerequisites();
  if (missing.length > 0) return scorecard.skip(suite, `install ${missing.join(" and ")}`);
  const pair = named ? null : await ServerPair.startTemporary({ brief: false });
  const ledgers = [];
  try {
    return await work(async () => {
      ledgers.push(await createScratchLedger(named ?? pair.access));
      return ledgers.at(-1);
    });
  } finally {
    if (pair) await pair.destroy();
    else for (const ledger of ledgers) await ledger.drop();
  }
}
