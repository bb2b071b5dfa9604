import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { referenceData, scratchFolder } from "./measure.js";
import { percent } from "./reference-rows.js";

const centsOf = (amount) => Math.round(100 * amount);
const invoicesIn = (file) => parse(readFileSync(file), { columns: true });

/** The rows of the table of tight limits and small budgets, each with the flags that pose it. */
export function hardRows(scorecard, suite) {
  const table = referenceData("networks/hard.csv", scorecard, suite);
  if (!table) return [];
  return parse(readFileSync(table), { columns: true }).map((row) => {
    const file = join(dirname(table), `${row.network}.csv`);
    const limitsFile = row.limits ? writeShares(file, row.limits, "limit") : null;
    const flags = ["--budget", budgetFor(file, row.budget), ...(limitsFile ? ["--limits", limitsFile] : [])];
    const terms = row.limits ? `limits ${row.limits}` : `budget ${percent(row.budget, 3)}`;
    const invoices = invoicesIn(file).length;
    return { ...row, file, invoices, flags, terms, name: `${row.network} with ${terms}` };
  });
}

/** A share of the network's debt, as --budget takes it. */
export function budgetFor(file, share) {
  const total = invoicesIn(file).reduce((sum, { amount }) => sum + centsOf(amount), 0);
  return (Math.floor(share * total) / 100).toFixed(2);
}

/** Writes a table that gives each debtor a share of its `payables` or its `receivables`, as in `payables:0.05`. */
export function writeShares(file, rule, column) {
  const [basis, share] = rule.split(":");
  const invoices = invoicesIn(file);
  const sums = new Map(invoices.map(({ debtor }) => [debtor, 0]));
  for (const { debtor, creditor, amount } of invoices) {
    const company = basis === "payables" ? debtor : creditor;
    if (sums.has(company)) sums.set(company, sums.get(company) + centsOf(amount));
  }
  const rows = [...sums].map(([company, cents]) => `${company},${((cents * share) / 100).toFixed(2)}`);
  const path = join(scratchFolder(), `${column}.csv`);
  writeFileSync(path, `company,${column}\n${rows.join("\n")}\n`);
  return path;
}
