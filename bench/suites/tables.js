// Reading an export, which takes three passes, against the same rows as a plain table, which takes one.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { measureNode, measureSetoff, median, scratchFolder } from "../support/measure.js";

const READER = fileURLToPath(new URL("../support/read-table.js", import.meta.url));
const ROWS = 300_000;
const ROUNDS = 3;

export function run(scorecard) {
  const folder = scratchFolder();
  const [plain, exported] = ["plain.csv", "export.csv"].map((name) => join(folder, name));
  measureSetoff(["generate", "--invoices", String(ROWS), "--seed", "1", "--out", plain]);
  writeFileSync(exported, readFileSync(plain, "utf8").replace(/.*/, "Invoice No,Customer,Supplier,Amount"));
  const ratios = Array.from({ length: ROUNDS }, () => cpuSecondsToRead(exported) / cpuSecondsToRead(plain));
  scorecard.atMost("reading 300,000 rows of an export over a plain table, CPU time, median", median(ratios), 4);
}

function cpuSecondsToRead(path) {
  const { stdout, cpuSeconds } = measureNode([READER, path]);
  if (Number(stdout) !== ROWS) throw new Error(`read ${stdout.trim()} debts of ${ROWS}`);
  return cpuSeconds;
}
