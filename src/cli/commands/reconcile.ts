import type { Command } from "commander";
import { groupThousands } from "../../domain/money.js";
import type { Agreement, Reconciliation } from "../../domain/reconciliation.js";
import { reconcile } from "../../operations/definitions/invoices.js";
import { checkWritable, writeWhole } from "../../report/files/write-whole.js";
import { examples, formatTable, printable, printResult } from "../output.js";
import { perform } from "../perform.js";

const ROWS_SHOWN_MAX = 50;
const WORDS: Record<Agreement, string> = {
  different: "different",
  seller_only: "seller only",
  buyer_only: "buyer only",
  matched: "matched",
  no_side: "side unknown",
};

export function register(program: Command): void {
  program
    .command("reconcile")
    .description("show which invoices seller and buyer agree on, which only one of them has, and where they differ")
    .option("--company <company>", "only this company's invoices")
    .option("--out <file>", "also save every row, as a workbook if the name ends in .xlsx and otherwise as CSV")
    .addHelpText(
      "after",
      examples("setoff reconcile", "setoff reconcile --company IT01234567897 --out differences.xlsx"),
    )
    .action(async ({ out }: { out?: string }, command: Command) => {
      if (out !== undefined) await checkWritable(out);
      const result = await perform(command, reconcile);
      if (out !== undefined) {
        const { reconciliationCsv, reconciliationWorkbook } = await import("../../report/reconciliation-files.js");
        const write = /\.xlsx$/i.test(out) ? reconciliationWorkbook : reconciliationCsv;
        await writeWhole(out, await write(result.invoices));
      }
      const wrote = out === undefined ? [] : [`Wrote ${printable(out)}.`];
      printResult(command, { ...result, file: out ?? null }, () => [...paragraphsOf(result), ...wrote].join("\n\n"));
    });
}

function paragraphsOf({ totals, invoices }: Reconciliation): string[] {
  if (totals.length === 0) return ["No invoice is open."];
  const sums = totals.map(({ status, invoices, open_amount, currency }) => [
    WORDS[status],
    invoices.toLocaleString("en"),
    `${groupThousands(open_amount)} ${currency}`,
  ]);
  const summary = formatTable(["Status", "Invoices", "Open"], sums);
  if (invoices.length === 0)
    return [summary, "A side is known from ingest --receivables-of or --payables-of, or an AP/AR column."];
  const unmatched = invoices.filter(({ status }) => status !== "matched");
  if (unmatched.length === 0) return [summary];
  const rows = unmatched
    .slice(0, ROWS_SHOWN_MAX)
    .map((row) => [
      ...[WORDS[row.status], row.number, row.debtor, row.creditor, row.currency],
      ...[row.seller_amount, row.buyer_amount, row.open_amount].map((amount) => groupThousands(amount ?? "-")),
      row.likely_pair_number ?? "",
    ]);
  const more = unmatched.length - rows.length;
  const table = formatTable(
    ["Status", "Number", "Debtor", "Creditor", "Currency", "Seller says", "Buyer says", "Open", "Likely pair"],
    rows,
  );
  return [summary, more > 0 ? `${table}\nand ${more.toLocaleString("en")} more: --out saves them all` : table];
}
