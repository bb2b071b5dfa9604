// Matching the buyers' books against the sellers', where every invoice comes twice under another spelling.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { measureSetoff, scratchFolder } from "../support/measure.js";
import { runSql, withServers } from "../support/servers.js";

/** Rows of both sides together. */
const SIZES = [150_000, 1_500_000];

export function run(scorecard) {
  return withServers(scorecard, "matching", async (freshLedger) => {
    const folder = scratchFolder();
    const measured = [];
    for (const rows of SIZES) {
      const { env, access } = await freshLedger();
      const [sellers, buyers] = books(folder, rows / 2);
      const withoutGraph = { ...env, NEO4J_URI: "" };
      measureSetoff(["ingest", sellers], withoutGraph);
      const { seconds, megabytes } = measureSetoff(["ingest", buyers], withoutGraph);
      const started = performance.now();
      const statuses = await runSql(
        access.databaseUrl,
        "select status, count(*) from setoff.reconciliation group by 1",
      );
      if (statuses.length !== 1 || statuses[0].status !== "matched" || Number(statuses[0].count) !== rows / 2) {
        throw new Error(`not every invoice was matched once: ${JSON.stringify(statuses)}`);
      }
      measured.push({ rows, seconds, megabytes, view: (performance.now() - started) / 1000 });
    }
    scorecard.table(
      measured.map(({ rows, seconds, megabytes, view }) => ({
        rows: rows.toLocaleString("en"),
        "ingest of the buyers' side": `${seconds.toFixed(1)} s`,
        "Node's peak memory": `${megabytes.toFixed(0)} MB`,
        "setoff.reconciliation": `${view.toFixed(1)} s`,
      })),
    );
    const [small, large] = measured.map(({ seconds, view }) => seconds + view);
    scorecard.atMost("matching 1.5 million rows over 150,000, time", large / small, 12);
  });
}

function books(folder, invoices) {
  const path = join(folder, "network.csv");
  measureSetoff(["generate", "--invoices", String(invoices), "--out", path]);
  const rows = readFileSync(path, "utf8")
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
  const sides = {
    AR: ([id, debtor, creditor, amount]) => [id, creditor, debtor, "AR", amount],
    AP: ([id, debtor, creditor, amount]) => [id.toLowerCase().replace("-", "/00"), debtor, creditor, "AP", amount],
  };
  return Object.entries(sides).map(([side, rowOf]) => {
    const file = join(folder, `${side}.csv`);
    writeFileSync(
      file,
      `Invoice,Entity,Counterparty,AP/AR,Amount\n${rows.map((row) => rowOf(row).join()).join("\n")}\n`,
    );
    return file;
  });
}
