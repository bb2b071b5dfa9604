import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { measureSetoff, referenceData } from "./measure.js";

/** The rows of the reference table, each with its network's file and size; none when that data is not at hand. */
export function referenceRows(scorecard, suite) {
  const table = referenceData("networks/reference.csv", scorecard, suite);
  if (!table) return [];
  return parse(readFileSync(table), { columns: true }).map((row) => {
    const file = join(dirname(table), `${row.network}.csv`);
    const invoices = readFileSync(file, "utf8").trim().split("\n").length - 1;
    return { ...row, file, invoices, name: `${row.network} at ${row.inclusion}` };
  });
}

/** Solves a file with the whole command. `share` is the financing as a share of all debt. */
export function measureSolve(file, ...flags) {
  const { result, ...cost } = measureSetoff(["solve", file, ...flags]);
  const [proposal] = result.proposals;
  return { ...proposal, share: proposal.financing / proposal.total, ...cost };
}

export function percent(share, decimals = 2) {
  return `${(100 * share).toFixed(decimals)}%`;
}
