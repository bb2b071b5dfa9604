// Ingest into Postgres and Neo4j: against a bare load of the same rows, and at ten times the size.
import { join } from "node:path";
import { bareCopySeconds, bareUnwindSeconds } from "../support/bare-load.js";
import { measureSetoff, median, referenceData, scratchFolder } from "../support/measure.js";
import { withServers } from "../support/servers.js";

const ROUNDS = 3;
const SMALL = 150_000;
const LARGE = 1_500_000;

const inSeconds = (seconds) => `${seconds.toFixed(2)} s`;

export function run(scorecard) {
  return withServers(scorecard, "ingest", async (freshLedger) => {
    await compareWithBareLoad(scorecard, freshLedger);
    await compareSizes(scorecard, freshLedger);
  });
}

/** The whole command, from the start of its process, into an empty ledger whose schema is in place. */
async function measureIngest(freshLedger, path, invoices) {
  const { env } = await freshLedger();
  measureSetoff(["migrate"], env);
  const measured = measureSetoff(["ingest", path], env);
  if (measured.result.added !== invoices) throw new Error(`ingest added ${measured.result.added} of ${invoices}`);
  return measured;
}

async function compareWithBareLoad(scorecard, freshLedger) {
  const path = referenceData("networks/trade-145540.csv", scorecard, "ingest against a bare load");
  if (!path) return;
  const rounds = [];
  // The first round only warms Neo4j's compiler, for both sides alike.
  for (let round = 0; round <= ROUNDS; round++) {
    const { access } = await freshLedger();
    const copy = await bareCopySeconds(access.databaseUrl, path);
    const unwind = await bareUnwindSeconds(access.neo4j, path);
    const { seconds } = await measureIngest(freshLedger, path, 145_540);
    if (round > 0) rounds.push({ copy, unwind, seconds, ratio: seconds / (copy + unwind) });
  }
  scorecard.table(
    rounds.map(({ copy, unwind, seconds, ratio }) => ({
      "bare COPY": inSeconds(copy),
      "bare UNWIND": inSeconds(unwind),
      "setoff ingest": inSeconds(seconds),
      ratio: ratio.toFixed(2),
    })),
  );
  scorecard.atMost(
    "ingest of trade-145540 over bare COPY plus UNWIND, median",
    median(rounds.map(({ ratio }) => ratio)),
    1.5,
  );
}

async function compareSizes(scorecard, freshLedger) {
  const folder = scratchFolder();
  const measured = [];
  for (const invoices of [SMALL, LARGE]) {
    const path = join(folder, `${invoices}.csv`);
    measureSetoff(["generate", "--invoices", String(invoices), "--seed", "1", "--out", path]);
    measured.push({ invoices, ...(await measureIngest(freshLedger, path, invoices)) });
  }
  scorecard.table(
    measured.map(({ invoices, seconds, megabytes }) => ({
      rows: invoices.toLocaleString("en"),
      ingest: inSeconds(seconds),
      "Node's peak memory": `${megabytes.toFixed(0)} MB`,
    })),
  );
  const [small, large] = measured;
  scorecard.atMost("ingest of 1.5 million rows, MB of Node memory", large.megabytes, 500);
  scorecard.atMost("ingest of 1.5 million rows over 150,000, time", large.seconds / small.seconds, 12);
}
