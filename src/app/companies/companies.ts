import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { CompanyRow } from "../../domain/admission/import-rows.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { TableSource } from "../../feeds/tables/read-table.js";
import { rejectRows } from "../../ledger/admission/admit-documents.js";
import { inBatch } from "../../ledger/batches/in-batch.js";
import { storeCompanies } from "../../ledger/companies/import-companies.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import { type ImportTable, readRows } from "../read-rows.js";
import { COMPANY_COLUMNS, companyOf } from "./company-row.js";

export function readCompanies(source: TableSource, options: TableOptions): Promise<ImportTable<CompanyRow>> {
  return readRows(source, COMPANY_COLUMNS, options, (row) => companyOf(row, options.currency));
}

export function importCompanies(
  context: Context,
  { label, rows, rejected }: ImportTable<CompanyRow>,
): Promise<BatchSummary> {
  return change(context, { action: "import companies", touchesInvoices: false }, (change) =>
    inBatch(change, "companies", label, async (batch) => {
      await rejectRows(batch, rejected);
      await storeCompanies(batch, rows);
    }),
  );
}
